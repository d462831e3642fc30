import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findSeparatingWord, minimize } from '../../src/automata/operations.js';
import { readModel } from '../../src/formats/index.js';
import { Random } from '../../src/random.js';
import { checkModel, diffModels, testConformance } from '../../src/testing/index.js';
import { mutantsOf, simulated } from '../support/mutants.js';
import { published } from './data.js';

const read = (path: string) => readModel(published('models', path));
const MUTANTS = 200;

describe.each(readdirSync(published('models/bench')))('%s', (name) => {
  it('passes its own suite, which catches every mutant; diff names the change', async () => {
    const model = await read(`bench/${name}`);
    const own = await testConformance({ model, system: simulated(model) });
    expect(own.passed).toBe(true);
    const tally = { shortest: 0, single: 0, named: 0 };
    for (const { mutant, state, input } of mutantsOf(model, MUTANTS, new Random(1))) {
      const { failures } = await testConformance({ model, system: simulated(mutant) });
      expect(failures).toHaveLength(1);
      const excess = failures[0].word.length - findSeparatingWord(model, mutant).length;
      const site = { state: { a: state }, inputs: [input] };
      expect(diffModels(model, mutant).differences).toMatchObject([{ sites: [site] }]);

      // As if the mutant had been learned anew: with other numbers, and without the states it no longer needs.
      const { differences } = diffModels(model, minimize(mutant));
      const sites = differences.flatMap((difference) => difference.sites);
      tally.shortest += Number(excess === 0);
      tally.single += Number(sites.flatMap(({ inputs }) => inputs).length === 1);
      tally.named += Number(sites.some((one) => one.state.a === state && one.inputs.includes(input)));
    }
    console.log(name, JSON.stringify({ ...own.suite, ...tally }));
    expect(Math.min(tally.shortest, tally.single)).toBeGreaterThanOrEqual(0.95 * MUTANTS);
  });
});

it('finds the early ChangeCipherSpec of OpenSSL 1.0.1g, and its mend in 1.0.1j', async () => {
  const [g, j] = await Promise.all(
    ['bench/OpenSSL_1.0.1g_server_regular.dot', 'more/OpenSSL_1.0.1j_server_regular.dot'].map(read),
  );
  const never = '^ (!ClientKeyExchange)*, ChangeCipherSpec / Empty ... Finished / ChangeCipherSpec*';
  const word = checkModel(g, { never }).properties[0].witness.map(({ input }) => input);
  expect(word).toEqual(['ClientHelloRSA', 'ChangeCipherSpec', 'ClientKeyExchange', 'Finished']);
  expect(checkModel(j, { never }).holds).toBe(true);
  const { differences, statesOnlyIn } = diffModels(g, j);
  expect(differences.map(({ sites }) => sites[0].inputs)).toEqual([
    ['ChangeCipherSpec'],
    ['ChangeCipherSpec'],
  ]);
  expect(statesOnlyIn.a).toHaveLength(5);
});
