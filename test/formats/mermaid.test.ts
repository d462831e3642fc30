import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mealy } from '../../src/automata/index.js';
import { parseDot, toMermaid } from '../../src/formats/index.js';
import { list } from '../../src/formats/list.js';
import { awkwardText, modelsOver } from './labelled.js';
import { read, rowsOf, useWarnings } from './reading.js';

const warnings = useWarnings();
const oneStep = (input: string, output: string, to = 'b') =>
  mealy.from({ inputs: [input], initial: 'a', states: { a: { [input]: { to, output } }, b: {} } });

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
      for (const line of bare.split('\n').slice(2, -1)) {
        expect(line).toMatch(
          /^ {2}(?:s\d+[()[\]]+|start --> s\d+|s\d+ -->\|\| s\d+|classDef .*|%% stateglass \w+: )$/,
        );
      }
    }),
  );
});

test.each([
  ['set direction LR', 'set direction#32;LR'],
  ['Direction  td', 'Direction#32; td'],
  ['www.example.com', 'www#46;example.com'],
  [' 1. first', ' 1#46; first'],
  ['    code', '#32;   code'],
  ['GET /a / b', 'GET /a #47; b'],
])('%j, which Mermaid or the reader would take for syntax, is escaped', (text, escaped) => {
  expect(toMermaid(oneStep(text, text))).toContain(`s0 -->|"${escaped} / ${escaped}"| s1`);
});

test.each(['fa:fa-car', '$$x$$', 'a\\nb'])('a loop with %j gets an arrow', (output) => {
  expect(toMermaid(oneStep('x', output, 'a'))).toMatch(/s0\("0"\)[^]*s0 -->\|"x \/ .*"\| s0/);
});

test('an empty output has no slash', () => {
  const text = toMermaid(
    parseDot('digraph { a -> b [label="x / "]; a -> a [label="y / "]; b -> a [label="x / 1"] }'),
  );
  expect(text).toContain('s0 -->|"x"| s1');
  expect(text).toContain('s0("0<br>y")');
});

test("there is a warning past Mermaid's limits, and none at them", () => {
  const chain = (arrows: number) =>
    parseDot(
      `digraph { __start0 -> 0; ${Array.from({ length: arrows - 1 }, (_, i) => `${i} -> ${i + 1} [label="x / y"]`).join(';')} }`,
    );
  const room = 50_000 - toMermaid(oneStep('x', 'y')).length;
  toMermaid(chain(500));
  toMermaid(oneStep('x', 'y'.repeat(room + 1)));
  expect(warnings).toEqual([]);
  toMermaid(chain(501));
  toMermaid(oneStep('x', 'y'.repeat(room + 2)));
  expect(warnings).toEqual([
    expect.stringContaining("501 arrows, and Mermaid's maxEdges is 500"),
    expect.stringContaining("50,001 characters, and Mermaid's maxTextSize is 50,000"),
  ]);
});

test('every kind of model reads back, with its whole alphabet', () => {
  const facts = (model: Parameters<typeof list>[0]) => {
    const { inputs, alphabet = {}, transitions, ...rest } = list(model);
    const sets = [inputs, ...Object.values(alphabet), transitions.map((one) => JSON.stringify(one))];
    return { ...rest, sets: sets.map((items) => new Set(items)) };
  };
  fc.assert(
    fc.property(modelsOver(awkwardText), (model) => {
      expect(facts(read(toMermaid(model)))).toEqual(facts(model));
    }),
  );
  expect(warnings).toEqual([]);
});

const chart = (...lines: string[]) =>
  ['flowchart TD', 'start[ ]:::hidden', 'start --> s0', ...lines].join('\n');

test('a flowchart with an escaped empty output or a bare slash in a name is read', () => {
  const model = read(chart('s0("0<br>x / #32;<br>y / a / b")', 'style s0 fill:red', '%% a remark'));
  expect(rowsOf(model)).toEqual(['0 x>0 ', '0 y>0 a / b']);
  expect(warnings).toEqual([expect.stringMatching(/^m:4:1: .*split at the first/)]);
});

test.each([
  ['graph LR\n  A --> B', /m:2:3: .*only as Stateglass writes it.*stateDiagram-v2/],
  [chart('s0("0")', 's0 -->|"x"| s1'), /m:5:1: No line declares the state "s1"/],
  [chart('s0("0")', 's0("0")'), /m:5:1: .*declared twice/],
  [chart('s0("0")', 's1(("1"))'), /m:5:1: .*different kinds/],
  [chart('s0("0<br>x / a<br>x / b")'), /m:4:1: .*not deterministic/],
])('a flowchart that holds no model is refused: %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
