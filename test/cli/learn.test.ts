import { readdir, readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { testEquivalence } from '../../src/automata/operations.js';
import { parseDot, parseJson, readModel } from '../../src/formats/index.js';
import { scratch, startStateglass, stateglass } from '../support/cli.js';
import { COUNTER_DOT, counterModule } from './systems.js';

const counter = parseDot(COUNTER_DOT);

/** Runs `stateglass learn` on the first of `files`, in a folder of their own. */
async function learn(files: Record<string, string>, ...flags: string[]) {
  const cwd = await scratch(files);
  return { cwd, ...(await stateglass(['learn', Object.keys(files)[0], ...flags], { cwd })) };
}

test('prints an equivalent model, the same bytes twice, and says how it was tested', async () => {
  const [first, second] = await Promise.all([
    learn({ 'm.dot': COUNTER_DOT }),
    learn({ 'm.gv': COUNTER_DOT }),
  ]);
  expect(first.code).toBe(0);
  expect(testEquivalence(parseDot(first.stdout), counter)).toBe(true);
  expect(second.stdout).toBe(first.stdout);
  expect(first.stderr).toMatch(
    /3 states and 2 inputs.*Cost: .*Tested: +by .*Stopped: testing found no more/s,
  );
});

test('writes each file in the format of its name, and closes the system once', async () => {
  const { cwd, stdout, stderr } = await learn(
    { 's.mjs': counterModule() },
    '-o',
    'm.dot',
    '-o',
    'out/m.json',
  );
  expect(testEquivalence(await readModel(`${cwd}/m.dot`), counter)).toBe(true);
  expect((await readModel(`${cwd}/out/m.json`)).run(['up', 'up'])).toEqual([1, 2]);
  expect([stdout, stderr.match(/closed/g)]).toEqual(['', ['closed']]);
});

test('--report writes a page with the growth of the model', async () => {
  const { cwd, code } = await learn({ 'm.dot': COUNTER_DOT }, '--report', 'm.html');
  expect([code, await readFile(`${cwd}/m.html`, 'utf8')]).toEqual([
    0,
    expect.stringMatching(/"curve":\[.*?"states":3/),
  ]);
});

test('--json prints one object, and flags win over the defaults of a module', async () => {
  const module = `${counterModule()} export const learn = { tester: 'random-walk', budget: { inputs: 1 } };`;
  const flags = [
    '--json',
    '--tester',
    'wp',
    '--extra-states',
    '1',
    '--max-inputs',
    '10_000',
    '--kind',
    'moore',
  ];
  const result = JSON.parse((await learn({ 's.mjs': module }, ...flags)).stdout);
  expect(result).toMatchObject({
    stopped: 'accepted',
    states: 3,
    tested: { method: expect.stringMatching(/Wp.*1/) },
  });
  expect(parseJson(JSON.stringify(result.model)).kind).toBe('moore');
});

test.each([
  ['DFA', 'digraph { a [shape=doublecircle]; a -> b [label=x]; b -> a [label=x] }'],
  [
    'Moore machine',
    'digraph { a [label="a / init"]; b [label="b / on"]; a -> b [label=x]; b -> b [label=x] }',
  ],
])('a %s in a file is learned as one', async (_, dot) => {
  const { stdout } = await learn({ 'm.dot': dot });
  expect(testEquivalence(parseDot(stdout), parseDot(dot))).toBe(true);
});

test('a module with inputs and accepts gives a DFA, even if it leaves a timer running', async () => {
  const module = `setInterval(() => {}, 1000); module.exports = { inputs: ['a'], accepts: (w) => w.length % 3 === 0 }`;
  const { stdout } = await learn({ 's.cjs': module }, '--format', 'json');
  expect(parseJson(stdout)).toMatchObject({ kind: 'dfa', size: 3 });
});

test('a module with an alphabet and accepts gives a 1-SEVPA, which is a system in its turn', async () => {
  const module = `export const alphabet = { call: ['('], return: [')'] };
    export const accepts = (word) => !word.join('').includes(')(');`;
  const { stdout } = await learn({ 's.mjs': module });
  expect(['((()))', '(()())', '('].map((word) => parseDot(stdout).accepts(word))).toEqual([
    true,
    false,
    false,
  ]);
  expect((await learn({ 'm.dot': stdout })).stdout).toBe(stdout);
});

describe('a run that is cut short', () => {
  test('by a budget writes the best model so far', async () => {
    const { code, stdout, stderr } = await learn({ 'm.dot': COUNTER_DOT }, '--max-inputs', '30');
    expect([code, parseDot(stdout).run(['up'])]).toEqual([4, ['1']]);
    expect(stderr).toContain('the budget for inputs (30) ran out');
  });

  test.each(['SIGINT', 'SIGTERM'] as const)('by %s does too, and closes the system', async (signal) => {
    const cwd = await scratch({ 's.mjs': counterModule('if (steps === 5000) console.log("busy")') });
    const run = startStateglass(['learn', 's.mjs', '--patience', 'infinity', '-o', 'm.dot'], { cwd });
    await run.said(/busy/);
    run.child.kill(signal);
    expect(await run.ended).toMatchObject({
      code: 130,
      stderr: expect.stringMatching(/closed.*interrupted/s),
    });
    expect(testEquivalence(await readModel(`${cwd}/m.dot`), counter)).toBe(true);
  });

  test('by an error leaves the old model alone, and puts its own beside it', async () => {
    const files = { 's.mjs': counterModule('if (steps === 500) throw new Error("boom")'), 'm.dot': 'old' };
    const { cwd, code, stderr } = await learn(files, '-o', 'm.dot', '--patience', 'infinity');
    expect([code, await readFile(`${cwd}/m.dot`, 'utf8')]).toEqual([3, 'old']);
    expect(stderr).toMatch(/closed.*boom/s);
    expect((await readModel(`${cwd}/m.partial.dot`)).size).toBe(3);
  });

  test.each([
    ['never answers', 'return new Promise(() => {})', /never settles/],
    [
      'throws in the background',
      'return new Promise(() => setTimeout(() => { throw new Error("late") }))',
      /late/,
    ],
  ])('by a system that %s still closes it', async (_, onStep, message) => {
    const { code, stderr } = await learn({ 's.mjs': counterModule(onStep) });
    expect([code, stderr]).toEqual([3, expect.stringMatching(message)]);
    expect(stderr).toContain('closed');
  });
});

test.each([
  ['s.mjs/m.dot', /not a folder/],
  ['.', /it is a folder/],
  ['m.png', /No model format/],
])('-o %s is refused before the system is touched', async (output, message) => {
  const { cwd, code, stderr } = await learn(
    { 's.mjs': counterModule('console.log("touched")') },
    '-o',
    output,
  );
  expect([code, stderr, await readdir(cwd)]).toEqual([2, expect.stringMatching(message), ['s.mjs']]);
  expect(stderr).not.toContain('touched');
});

test.each([
  ['m.dot', 'digraph { a -> a [label="x/1"]\na -> a [label="x/2"] }', [], /^m.dot:2:1: .*not deterministic/],
  ['m.dot', COUNTER_DOT, ['-o', './m.dot'], /already uses this file/],
  ['m.dot', COUNTER_DOT, ['-o', 'a.dot', '--report', 'a.dot'], /already uses this file/],
  ['m.dot', COUNTER_DOT, ['--algorithm', 'lstra'], /Did you mean "lstar"/],
  ['s.mjs', `export const inputs = [], system = {};`, [], /^s.mjs: There are no inputs/],
  ['s.mjs', `export const inputs = ['a', 'a'], system = {};`, [], /^s.mjs: .*"a" is listed twice/],
  ['s.mjs', `export const input = ['a'];`, [], /^s.mjs: .*This one exports input\./],
  ['s.mjs', `\nmissing();`, [], /^s.mjs:2:1: .*missing is not defined/],
])('bad input gets one message and exit code 2 (%#)', async (name, content, flags, message) => {
  const { code, stdout, stderr } = await learn({ [name]: content }, ...flags);
  expect([code, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
});
