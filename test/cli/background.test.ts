import { readFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { scratch, stateglass } from '../support/cli.js';

/** `fault` runs at the third "up" of a run. */
const moduleWith = (fault: string) => `
let count;
export const inputs = ['up', 'look'];
export const system = {
  reset() { count = 0; },
  step(input) {
    if (input === 'up' && ++count === 3) { ${fault} }
    return input === 'up' ? 'ok' : count % 2;
  },
};`;
const TIMER = 'setTimeout(() => { throw new Error("late"); })';
const REJECTION = 'Promise.reject(new Error("late"))';
const THIRD_UP = /background: late\n.*s\.mjs.*\n.*end of the word: (?:(?:look, )*up(?:, |\n)){3}$/;

describe('an error in the background', { tags: ['slow'] }, () => {
  it.each([
    ['a timer', TIMER, []],
    ['a promise', REJECTION, []],
    ['a timer on a thread', TIMER, ['--threads', '2']],
  ])('of %s names its word, and the model and the journal are kept', async (_, fault, flags) => {
    const cwd = await scratch({
      's.mjs': moduleWith(`if ((globalThis.runs = (globalThis.runs ?? 0) + 1) > 20) ${fault}`),
    });
    const args = ['learn', 's.mjs', '-o', 'm.dot', '--journal', 'j', '--patience', 'infinity', ...flags];
    const { code, stderr } = await stateglass(args, { cwd });
    expect([code, stderr]).toEqual([3, expect.stringMatching(THIRD_UP)]);
    expect(await readFile(`${cwd}/m.partial.dot`, 'utf8')).toContain('look');
    expect(await readFile(`${cwd}/j`, 'utf8')).toContain('look');
  });

  it('is not lost when a run or a test is over before it shows', async () => {
    const cwd = await scratch({ 's.mjs': moduleWith(REJECTION), 'good.mjs': moduleWith('') });
    const [ran] = await Promise.all([
      stateglass(['run', 's.mjs', 'up,up,up,look'], { cwd }),
      stateglass(['learn', 'good.mjs', '-o', 'm.dot'], { cwd }),
    ]);
    expect(ran).toMatchObject({ code: 3, stderr: expect.stringMatching(/word: up, up, up\n$/) });
    const tested = await stateglass(['test', 's.mjs', '--model', 'm.dot', '--extra-states', '2', '--json'], {
      cwd,
    });
    expect(JSON.parse(tested.stdout)).toMatchObject({ error: { code: 'SYSTEM_ERROR' } });
    expect(tested).toMatchObject({ code: 3, stderr: expect.stringMatching(THIRD_UP) });
  });

  it("of a project's own action names its word", async () => {
    const cwd = await scratch({
      'a.mjs': `export const actions = { arm() { ${TIMER}; } };`,
      'p.yaml': 'version: 1\nmodules: [./a.mjs]\nsymbols: { idle: [], arm: [arm], rest: [wait: 1m] }',
    });
    expect(await stateglass(['run', 'p.yaml', 'idle,arm,rest'], { cwd })).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/late\n.*\n.*word: idle, arm\n$/),
    });
  });
});

it('a word that throws on a thread is shrunk', { tags: ['slow'] }, async () => {
  const cwd = await scratch({ 's.mjs': moduleWith('throw new Error("boom")') });
  expect(await stateglass(['learn', 's.mjs', '--threads', '2'], { cwd })).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/\(boom\)\n.*causes it: up, up, up\n$/),
  });
});
