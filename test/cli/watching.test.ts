import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../src/formats/index.js';
import { scratch, startStateglass, stateglass } from '../support/cli.js';
import { RING } from '../support/ring-module.js';

const LEARN = ['learn', 'ring.mjs', '--journal', 'run.jsonl', '-o', 'm.dot', '--report', 'm.html'];

it('a long run keeps its model and report beside the named files, and show reads its journal meanwhile', async () => {
  const cwd = await scratch({ 'ring.mjs': RING, 'm.dot': 'earlier' });
  const read = (name: string) => readFile(join(cwd, name), 'utf8');
  const run = startStateglass(LEARN, { cwd, env: { STALL: '1500' } });
  await run.said(/The model so far is kept in m.partial.dot and m.partial.html/);
  expect([(await readModel(join(cwd, 'm.partial.dot'))).size, await read('m.dot')]).toEqual([4, 'earlier']);
  expect(await read('m.partial.html')).toContain('Not finished: the run was still going');

  const journal = await read('run.jsonl');
  const shown = await stateglass(['show', 'run.jsonl', '-o', 'now.dot', '-o', 'now.html', '--json'], { cwd });
  expect(JSON.parse(shown.stdout)).toMatchObject({ states: 4, finished: false });
  expect(shown.stderr).toContain('may be partial or wrong');
  expect(await read('now.html')).toContain('Not finished');
  expect([await read('now.dot'), await read('run.jsonl')]).toEqual([await read('m.partial.dot'), journal]);

  run.child.kill('SIGINT');
  expect((await run.ended).code).toBe(130);
  expect(await read('m.dot')).toBe(await read('now.dot'));
  expect((await readdir(cwd)).filter((name) => name.includes('partial'))).toEqual([]);
});

it('show repeats the caveats of a finished run, and a journal is named where a model is needed', async () => {
  const cwd = await scratch({ 'ring.mjs': RING });
  await stateglass(['learn', 'ring.mjs', '--journal', 'run.jsonl', '--patience', '1'], { cwd });
  expect((await stateglass(['show', 'run.jsonl'], { cwd })).stderr).toContain('Caveat (WEAK_TESTING)');
  expect(await readFile(join(cwd, 'run.html'), 'utf8')).toContain('WEAK_TESTING');
  expect(await stateglass(['check', 'run.jsonl'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('This is the journal of a run.'),
  });
});

it('a run that breaks off leaves a partial report too, and never replaces a file that it uses', async () => {
  const breaking = RING.replace('process.exit(1)', "throw new Error('down')");
  const cwd = await scratch({ 'ring.mjs': breaking });
  const args = ['learn', 'ring.mjs', '--journal', 'm.partial.json', '-o', 'm.json', '--report', 'm.html'];
  expect((await stateglass(args, { cwd, env: { DIE: '1500' } })).code).toBe(3);
  expect(await readFile(join(cwd, 'm.partial.html'), 'utf8')).toContain('the run broke off with an error');
  expect(await readFile(join(cwd, 'm.partial.json'), 'utf8')).toMatch(/^\{"stateglass":"journal"/);
});
