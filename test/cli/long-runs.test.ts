import { execFile } from 'node:child_process';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, scratch, startStateglass, stateglass } from '../support/cli.js';

/** A counter modulo 4. With STALL it stops answering after so many inputs. */
const RING = `
let count, steps = 0;
export const inputs = ['up', 'zero'];
export const learn = { patience: 2000, tester: 'random-wp' };
export const system = {
  reset() { count = 0; },
  step(input) {
    if (++steps === Number(process.env.STALL)) return new Promise(() => setInterval(() => console.log('stalled'), 20));
    if (steps === Number(process.env.DIE)) process.exit(1);
    return input === 'up' ? (count = (count + 1) % 4, 'ok') : count === 0;
  },
};`;
const LEARN = ['learn', 'ring.mjs', '--journal', 'run.jsonl'];

describe('learn --journal', () => {
  it('is locked while it runs, and resumes at once after kill -9', async () => {
    const cwd = await scratch({ 'ring.mjs': RING });
    const first = startStateglass(LEARN, { cwd, env: { STALL: '1500' } });
    await first.said(/stalled/);
    expect(await stateglass(LEARN, { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`in use by process ${first.child.pid}`),
    });
    first.child.kill('SIGKILL');
    await first.ended;
    const [resumed, whole] = await Promise.all([
      stateglass(LEARN, { cwd }),
      stateglass(['learn', 'ring.mjs'], { cwd }),
    ]);
    expect(resumed).toMatchObject({ code: 0, stdout: whole.stdout });
    expect(resumed.stderr).toMatch(/Journal: \d+ resets and 1,[2-4]\d\d inputs were not paid for again/);
  });

  it('stops when the file cannot grow, and resumes when it can', async () => {
    const cwd = await scratch({ 'ring.mjs': RING });
    const args = [
      '-c',
      'ulimit -f 2; exec "$@"',
      'sh',
      process.execPath,
      join(ROOT, 'dist/cli/main.js'),
      ...LEARN,
    ];
    const stderr = await new Promise((resolve) =>
      execFile('sh', args, { cwd }, (...ended) => resolve(ended[2])),
    );
    expect(stderr).toMatch(/run.jsonl: The file cannot be written.*make room/);
    expect((await stat(join(cwd, 'run.jsonl'))).size).toBeGreaterThan(1000);
    expect(await stateglass(LEARN, { cwd })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/4 states[^]*Journal: /),
    });
  });

  it('is not overwritten by the model', async () => {
    const cwd = await scratch({ 'ring.mjs': RING, 'run.json': '' });
    expect(
      (await stateglass(['learn', 'ring.mjs', '--journal', 'run.json', '-o', 'run.json'], { cwd })).code,
    ).toBe(2);
    expect(await readFile(join(cwd, 'run.json'), 'utf8')).toBe('');
  });
});

describe('learn --threads', () => {
  it('gives each thread its own copy of a module', async () => {
    const cwd = await scratch({ 'ring.mjs': RING });
    const [threaded, plain] = await Promise.all(
      [['--threads', '2'], []].map((flags) => stateglass(['learn', 'ring.mjs', ...flags], { cwd })),
    );
    expect(threaded).toMatchObject({ code: 0, stdout: plain.stdout });
  });

  it('serves an acceptor', async () => {
    const cwd = await scratch({
      'odd.mjs': `export const inputs = [1, 2], accepts = (word) => word.length % 2 === 1;`,
    });
    const { stderr } = await stateglass(['learn', 'odd.mjs', '--threads', '2', '--patience', '100'], { cwd });
    expect(stderr).toContain('Learned a DFA with 2 states');
  });

  it('tells of a thread that dies', async () => {
    const cwd = await scratch({ 'ring.mjs': RING });
    const ended = await stateglass(['learn', 'ring.mjs', '--threads', '2'], { cwd, env: { DIE: '100' } });
    expect(ended).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/The thread of worker \d has died/),
    });
  });
});
