import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDot, toMermaid } from '../../src/formats/index.js';
import { awkwardText, modelsOver } from './labelled.js';

test('transitions between the same states share an arrow, and loops stand in their state', () => {
  const model = parseDot('digraph { a -> b [label="x / Ok (1)\\ny / <b>"]; b -> b [label="x / \\"#\\""] }');
  expect(toMermaid(model)).toBe(`flowchart LR
  start[ ]:::hidden
  s0("0")
  s1("1<br>x / #34;#35;#34;")
  start --> s0
  s0 -->|"x / Ok (1)<br>y / #60;b#62;"| s1
  classDef hidden fill:none,stroke:none
`);
});

test('accepting states have a double outline', () => {
  expect(toMermaid(parseDot('digraph { a [shape=doublecircle]; a -> a [label=x] }'))).toContain(
    's0((("0")))',
  );
});

test('no label leaves its quotes', () => {
  fc.assert(
    fc.property(modelsOver(awkwardText), (model) => {
      const bare = toMermaid(model).replace(/"(?:[^"\n<>&`]|<br>)+"/g, '');
      for (const line of bare.split('\n').slice(2, -2)) {
        expect(line).toMatch(/^ {2}(?:s\d+[()[\]]+|start --> s\d+|s\d+ -->\|\| s\d+)$/);
      }
    }),
  );
});
