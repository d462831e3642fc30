import { expect, it } from 'vitest';
import { ask, outputsOf, projectOf } from '../support/projects.js';

const run = async (symbol: string, more = '') =>
  (await outputsOf(`symbols:\n  a: ${symbol}\n${more}`, 'a'))[0];

it.each([
  ['[echo: x]', 'Ok'],
  ['[echo: x, fail, fail]', 'Failed (2)'],
  ['[{ fail: x, negated: true }]', 'Ok'],
  ['[{ echo: x, negated: true }]', 'Failed (1)'],
  ['[{ echo: x, negated: true, ignoreFailure: true }, fail]', 'Failed (2)'],
  ['[{ fail: x, disabled: true }, fail]', 'Failed (2)'],
  ['[{ fail: x, errorOutput: 007 }]', 'Failed (007)'],
  ['[{ fail: x, errorOutput: "${body.a}" }]', 'Failed (<missing>)'],
  ['{ steps: [], successOutput: x }', 'Ok (x)'],
  ['{ steps: [], output: x }', 'x'],
  ['{ steps: [fail], output: x }', 'Failed (1)'],
  ['[set: { x: "${body.id}" }]', 'Failed (1)'],
  ['[echo: x, sequence: [echo: x, echo: x, fail]]', 'Failed (2)'],
  ['[sequence: [{ fail: x, errorOutput: inner }]]', 'Failed (inner)'],
  ['[{ sequence: [{ fail: x, errorOutput: inner }], errorOutput: outer }]', 'Failed (outer)'],
  ['[{ sequence: [goto: end], negated: true }, fail, label: end]', 'Ok'],
  ['[repeat: { times: 9, steps: [goto: end] }, fail, label: end, fail]', 'Failed (4)'],
  ['[repeat: { times: 0, steps: [fail] }, repeat: { while: "1 == 2", steps: [fail] }]', 'Ok'],
  ['[repeat: { until: "1 == 1", steps: [fail] }]', 'Failed (1)'],
  ['[iterate: { over: "${worker}", steps: [] }]', 'Failed (1)'],
  ['[retry: { index: n, steps: [{ fail: x, errorOutput: "${n}" }] }]', 'Failed (3)'],
  ['[catch: { steps: [fail], then: [fail] }]', 'Failed (1)'],
  ['[catch: { steps: [], then: [fail] }]', 'Ok'],
  ['[assertFailure: [echo: x]]', 'Failed (1)'],
  ['[assertFailure: { reason: jam, steps: [fail: fire] }]', 'Failed (1)'],
])('%s gives %s', async (symbol, output) => {
  expect(await run(symbol)).toBe(output);
});

it.each([
  '{ set: { y: "${x}" }, negated: true, ignoreFailure: true }',
  'catch: { steps: [set: { y: "${x}" }] }',
  'retry: { steps: [set: { y: "${x}" }] }',
  'assertFailure: [set: { y: "${x}" }]',
  'parallel: [wait: 1h, set: { y: "${x}" }]',
  'async: [set: { y: "${x}" }], wait: 1',
])('lets an error through %s', async (step) => {
  await expect(run(`[${step}]`, '  b: [set: { x: 1 }]')).rejects.toThrow(/p\.yaml:2:\d+: .*"x"/);
});

it.each(['[label: top, goto: top]', '[repeat: { while: "1 == 1", steps: [] }]'])(
  'ends %s at the limit',
  async (symbol) => {
    await expect(run(symbol)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  },
);

it('keeps parameters and loop variables local, and other variables for one query', async () => {
  const project = await projectOf(`
variables: { x: global, seen: '' }
symbols:
  outer:
    steps:
      - iterate: { over: [1, 2], as: x, steps: [call: { symbol: shadow, with: { x: 'p\${x}' } }, call: plain] }
    output: \${x}:\${seen}
  shadow: { parameters: [x], steps: [set: { x: '\${x}!', seen: '\${seen} \${x}' }] }
  plain: { input: false, steps: [set: { seen: '\${seen} \${x}' }] }`);
  expect(project.inputs).toEqual(['outer']);
  const output = 'global: p1! global p2! global';
  expect(await ask(project, ['outer'], ['outer'])).toEqual([[output], [output]]);
});

it('expands each over all combinations, and over a list in a variable', async () => {
  const yaml =
    "variables: { all: [a, b] }\nsymbols: { go: { each: { to: '${all}', n: [1, 2] }, steps: [] } }";
  expect((await projectOf(yaml)).inputs).toEqual(['go_a_1', 'go_a_2', 'go_b_1', 'go_b_2']);
});

it('never evaluates a value that is given from outside', async () => {
  const yaml = "variables: { x: 1 }\nsymbols: { a: { steps: [set: { y: '${x}' }], output: '${y}' } }";
  expect(await ask(await projectOf(yaml, { variables: { x: '${env.HOME}' } }), ['a'])).toEqual([
    ['${env.HOME}'],
  ]);
});

it('takes random values from the seed, and others for each query', async () => {
  const draw = async (seed: number) =>
    (
      await ask(await projectOf("symbols: { a: { steps: [], output: '${uuid()}' } }", { seed }), ['a'], ['a'])
    ).flat();
  const first = await draw(1);
  expect(await draw(1)).toEqual(first);
  expect(new Set([...first, ...(await draw(2))]).size).toBe(4);
});

it.each([
  ['[parallel: [wait: { until: "${x} == 1", timeout: 1m }, set: { x: 1 }]]', 'Ok'],
  [
    '[parallel: [{ sequence: [wait: 20, fail], errorOutput: slow }, { fail: x, errorOutput: fast }]]',
    'Failed (slow)',
  ],
  ['[async: [fail], wait: 1]', 'Ok'],
  ['[async: { name: t, steps: [wait: 1h] }, cancel: t, await: t]', 'Ok'],
  ['[await: t, async: { name: t, steps: [] }]', 'Failed (1)'],
  [
    '[timer: { name: t, every: 1, times: 3, index: i, steps: [set: { x: "${i}" }] }, await: t, expect: "${x} == 3"]',
    'Ok',
  ],
  ['[timer: { name: t, every: 1, steps: [cancel: t] }, await: t]', 'Ok'],
  ['[timer: { every: 1h, steps: [] }, async: [wait: 1h]]', 'Ok'],
])('side by side, %s gives %s', async (symbol, output) => {
  expect(await run(symbol, 'variables: { x: 0 }')).toBe(output);
});
