import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseDot, readModel, toDot } from '../../src/formats/index.js';
import { list } from '../../src/formats/list.js';
import { published } from './data.js';

const data = published();

describe('published models', () => {
  test('each has the size that an independent reader found, and survives being written', async () => {
    const rows = readFileSync(`${data}/models/sizes.tsv`, 'utf8').trim().split('\n').slice(1);
    expect(rows).not.toEqual([]);
    for (const [file, states, , inputs] of rows.map((row) => row.split('\t'))) {
      const model = await readModel(`${data}/models/${file}`);
      const isPartial = list(model).transitions.length < model.size * model.inputs.length;
      const size = isPartial ? ['partial'] : [model.size, model.inputs.length].map(String);
      expect(size, file).toEqual([states, inputs].filter(Boolean));
      const dot = toDot(model);
      expect(toDot(parseDot(dot)) === dot, file).toBe(true);
    }
  });

  test.each([
    ['dot-learnlib/dfa', 'dfa', 3],
    ['dot-learnlib/mealy', 'mealy', 3],
    ['dot-learnlib/graph_html', 'mealy', 15],
    ['dot-learnlib/moore', 'moore', 3],
    ['dot-aalpy/Angluin_Moore', 'moore', 4],
    ['dot-aalpy/coffee_moore', 'moore', 3],
    ['dot-aalpy/car_alarm', 'moore', 6],
    ['dot-aalpy/nRF52832', 'mealy', 5],
    ['dot-aalpy/tomita_3', 'dfa', 5],
    ['dot-aalpy/arithmetics', 'sevpa', 2],
    ['alex/v3.0.0/todomvc-react.model', 'mealy', 9],
  ])('%s is read', async (name, kind, size) => {
    expect(await readModel(`${data}/formats/${name}.dot`)).toMatchObject({ kind, size });
  });

  test.each([
    ['dot-learnlib/nfa', /not deterministic/],
    ['dot-learnlib/spa', /several automata/],
    ['dot-learnlib/cluster', /several automata/],
    ['dot-learnlib/empty', /no states/],
    ['dot-aalpy/onfsm_1', /not deterministic/],
    ['dot-aalpy/faulty_car_alarm', /stochastic/],
  ])('%s is refused', async (name, reason) => {
    await expect(readModel(`${data}/formats/${name}.dot`)).rejects.toThrow(reason);
  });
});
