// Files that the first release read and wrote. They must open for ever, so they are never edited or made anew.
import { cp } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { readModel } from '../src/index.js';
import { ROOT, scratch } from './support/cli.js';
import { runCommands } from './support/doc-commands.js';

const STORED = `${ROOT}test/fixtures/version-1`;

async function json(...args: string[]) {
  const cwd = await scratch();
  await cp(STORED, cwd, { recursive: true });
  const [printed] = await runCommands([[...args, '--json']], cwd);
  return JSON.parse(printed);
}

it.each(['model.dot', 'model.json'])('%s opens', async (name) => {
  const model = await readModel(`${STORED}/${name}`);
  expect(model.run(['pull', 'push', 'push', 'pull'])).toEqual([
    'Failed (shut already)',
    'Ok',
    'Failed (1)',
    'Ok (false)',
  ]);
});

it('the project passes the suite', async () => {
  expect(await json('test', 'project.yaml', '--suite', 'suite.json')).toMatchObject({ failures: [] });
});

it('the journal still fits the project, and its answers are used', async () => {
  const { states, stats } = await json(
    'learn',
    'project.yaml',
    '--journal',
    'journal.jsonl',
    '--tester',
    'w',
  );
  expect(states).toBe(2);
  expect(stats.replayed.inputs).toBeGreaterThan(0);
});
