import { expect, test } from 'vitest';
import { scratch, startStateglass, stateglass } from '../support/cli.js';
import { COUNTER_DOT, counterModule } from './systems.js';

async function run(name: string, content: string, ...args: string[]) {
  return stateglass(['run', name, ...args], { cwd: await scratch({ [name]: content }) });
}

test('shows each output, for inputs given apart or with commas', async () => {
  const result = await run('m.dot', COUNTER_DOT, 'up', 'up, down');
  expect(result).toEqual({ code: 0, stdout: 'up   / 1\nup   / 2\ndown / 1\n', stderr: '' });
});

test('without a word, lists the inputs', async () => {
  expect((await run('model', COUNTER_DOT)).stdout).toBe('up\ndown\n');
});

test('--json keeps the values of outputs', async () => {
  const { stdout } = await run('s.mjs', counterModule(), 'up', '--json');
  expect(JSON.parse(stdout)).toEqual({ steps: [{ input: 'up', output: 1 }] });
});

test('an acceptor gives its verdict', async () => {
  const dot = 'digraph { a -> b [label=x]; __start0 -> a; b [shape=doublecircle] }';
  const results = await Promise.all([
    run('m.dot', dot, 'x'),
    run('m.dot', dot, 'x', 'x'),
    run('m.dot', dot, ''),
  ]);
  expect(results.map(({ stdout }) => stdout)).toEqual(['accepted\n', 'rejected\n', 'rejected\n']);
});

test('a misspelt input gets the nearest name, as JSON too', async () => {
  const { code, stdout, stderr } = await run('m.dot', COUNTER_DOT, 'dwon', '--json');
  expect([code, stderr]).toEqual([2, '"dwon" is not an input. Did you mean "down"?\n']);
  expect(JSON.parse(stdout).error.code).toBe('UNKNOWN_INPUT');
});

test('an error keeps the outputs before it, and closes the system', async () => {
  const result = await run('s.mjs', counterModule('if (steps === 2) throw new Error("boom")'), 'up', 'up');
  expect(result).toEqual({ code: 3, stdout: 'up / 1\n', stderr: expect.stringMatching(/boom.*closed/s) });
});

test('an output cannot steer the terminal', async () => {
  expect((await run('s.mjs', counterModule('return "\\x1b[2J"'), 'up')).stdout).toBe('up / \\x1b[2J\n');
});

test('a second Ctrl-C leaves a system that hangs, and still closes it', async () => {
  const cwd = await scratch({
    's.mjs': counterModule('console.log("busy"); return new Promise((done) => setTimeout(done, 1e6))'),
  });
  const { child, said, ended } = startStateglass(['run', 's.mjs', 'up'], { cwd });
  await said(/busy/);
  const presses = setInterval(() => child.kill('SIGINT'), 100);
  const result = await ended.finally(() => clearInterval(presses));
  expect(result).toMatchObject({ code: 130, stderr: expect.stringContaining('closed') });
});
