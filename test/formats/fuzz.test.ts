import { expect, test, vi } from 'vitest';
import { StateglassError } from '../../src/errors.js';
import { parseDot, parseJson, toDot, toJson } from '../../src/formats/index.js';
import { list } from '../../src/formats/list.js';
import { Random } from '../../src/random.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 5000);

vi.spyOn(process, 'emitWarning').mockImplementation(() => {});

const DOT = [
  'digraph { root=q; p -> q [label="a,b | c"]; q -> p [label=Other]; q -> q [label="a"]; I -> p }',
  'digraph { s1 -> s0 [label="GET /a/200"]; s0 -> s1 [label="0/a, 1/b"]; s0 -> s0 [label="f(a,b)\\nc/d:0.5"] }',
  'digraph g { __start0 -> a; a -> b [label="x / 1\\ny / &#47;"]; b -> a [label=<x | y<br />2>] /* c */ }',
  'digraph { node [shape=doublecircle] p; subgraph s { q, r } p -> { q } -> r:n [label="a" + "b"]; }',
  'digraph { p [shape=record label="{p|0}"]; q [label="q / 1"]; p -> q [label=a]; stateglass_inputs="b, a" }',
  'digraph { p [label=L0 shape=doublecircle]; p -> p [label="r/(L0,c)\\ni"]; q -> p [label="r / pop(X)\\nd / push(X)"] }',
];

function mutate(text: string, random: Random): string {
  const at = random.below(text.length);
  const from = random.below(text.length);
  const inserted = random.pick([
    '',
    random.pick('"\\<>{}[]/|,:;=-+&#\n 019'),
    text.slice(from, from + random.below(30)),
  ]);
  return text.slice(0, at) + inserted + text.slice(at + random.below(4));
}

test.each([
  ['DOT', parseDot, toDot, DOT],
  ['JSON', parseJson, toJson, DOT.map((text) => toJson(parseDot(text)))],
])('damaged %s is refused in words, or reads as a model that can be written', (_, parse, write, samples) => {
  const random = new Random(Number(process.env.PROPERTY_SEED ?? 1));
  let refused = 0;
  for (let run = 0; run < RUNS; run++) {
    let text = random.pick(samples);
    do text = mutate(text, random);
    while (random.chance(0.5));
    let model;
    try {
      model = parse(text);
    } catch (error) {
      expect(error, text).toBeInstanceOf(StateglassError);
      refused++;
      continue;
    }
    expect(list(parse(write(model))), text).toEqual(list(model));
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(RUNS);
});
