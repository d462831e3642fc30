import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../support/cli.js';
import { testExamples } from '../../support/doc-examples.js';
import { describeWith } from '../../support/programs.js';
import { ask, projectOf } from '../../support/projects.js';
import { driverContract, yamlOf } from '../contract.js';
import { fileContract } from '../file-contract.js';
import { isRunning, runContract } from '../run-contract.js';
import { inOrder, said } from '../steps.js';

const url = 'folder:${tmpDir}/my work';
const at = (settings = {}) => ({ endpoints: { here: { url, ...settings } } });

driverContract('files', {
  project: at,
  put: [{ write: { path: 'deep/box', body: '${value}' } }],
  take: (wait) => [{ read: { path: 'deep/box', wait } }],
  limits: { 'a large file': [{ run: 'truncate -s 17M big' }, { read: 'big' }] },
});

driverContract('programs that run to their end', {
  project: at,
  put: [{ run: `sh -c 'printf %s "$1" > box' sh \${value}` }],
  take: () => [{ run: 'cat box' }],
  limits: { 'endless output': [{ run: 'yes' }] },
});

const ECHO =
  'while IFS= read -r l; do case $l in bye) exit 3;; flood) yes;; long) cat /dev/zero;; *) printf "%s\\n" "$l";; esac; done';

driverContract('a long-lived program', {
  project: () => at({ program: ['sh', '-c', ECHO] }),
  put: [{ send: '${value}' }],
  take: (timeout) => [{ receive: { timeout } }],
  receive: (args) => ({ receive: args }),
  lineBreaks: 'refused',
  hangUp: [{ send: 'bye' }],
  limits: {
    'a flood': [{ send: 'flood' }, { receive: { until: { text: 'never' }, timeout: '60s' } }],
    'a line that never ends': [{ send: 'long' }, { receive: { timeout: '60s' } }],
  },
});

fileContract('a local folder', () => url, 'ENOENT');
runContract('a local program', () => url);

it('never empties a folder that held files at first', async () => {
  const folder = await scratch({ 'thesis.txt': 'years of work' });
  const look = [said({ list: {} }, '${text}')];
  await expect(inOrder(at({ url: `folder:${folder}` }), look)).rejects.toThrow(/holds files.*fresh: false/);
  expect(await inOrder(at({ url: `folder://${folder}`, fresh: false }), look)).toEqual(['thesis.txt']);
  expect(readdirSync(folder)).toEqual(['thesis.txt']);
});

it('does not empty another folder when a program has put a link in the place of its own', async () => {
  const other = await scratch({ 'thesis.txt': 'years of work' });
  const swap = { run: ['sh', '-c', 'rmdir "$PWD" && ln -s "$1" "$PWD"', 'sh', other] };
  await expect(inOrder(at(), [[swap]])).rejects.toThrow(/another folder, so it is not emptied/);
  expect(readdirSync(other)).toEqual(['thesis.txt']);
});

it('starts each query from the template, and leaves the folder empty for the next run', async () => {
  const [template, folder] = [await scratch({ seed: 'a' }), await scratch()];
  const symbols = {
    grow: [{ write: { path: 'seed', body: 'b', append: true } }],
    read: said({ read: 'seed' }, '${text}'),
  };
  const project = await projectOf(yamlOf({ ...at({ url: `folder:${folder}`, template }), symbols }));
  expect(await ask(project, ['grow', 'read'], ['read'])).toEqual([['Ok', 'ab'], ['a']]);
  expect(readdirSync(folder)).toEqual([]);
});

it('lets no path lead out of the folder, but deletes a link that does', async () => {
  const [folder, outside] = [await scratch(), await scratch({ kept: 'a' })];
  symlinkSync(outside, join(folder, 'link'));
  symlinkSync(join(outside, 'new'), join(folder, 'dangling'));
  const keys = at({ url: `folder:${folder}`, fresh: false });
  const paths = [join(outside, 'new'), join('..', outside.split('/').at(-1)!, 'new'), 'link/new', 'dangling'];
  const steps = [
    ...paths.map((path) => ({ write: { path } })),
    { delete: 'link/kept' },
    { delete: '/' },
    { read: 'link/kept' },
  ];
  for (const step of steps) await expect(inOrder(keys, [[step]])).rejects.toThrow(/does not lie inside/);
  expect(await inOrder(keys, [[{ delete: 'link' }]])).toEqual(['Ok']);
  expect(readdirSync(outside)).toEqual(['kept']);
});

it('takes a star in a value for a star', async () => {
  const symbols = [
    [{ write: { path: 'a*' } }, { write: { path: 'ab' } }],
    said({ list: { match: '*${v}' } }, '${text}'),
  ];
  expect(await inOrder({ ...at(), variables: { v: 'a*' } }, symbols)).toEqual(['Ok', 'a*']);
});

it('tells a program that is not installed, and shell syntax', async () => {
  await expect(inOrder(at(), [[{ run: 'no-such-program' }]])).rejects.toMatchObject({
    code: 'MISSING_DEPENDENCY',
  });
  await expect(inOrder(at(), [[{ run: 'ls | wc' }]])).rejects.toThrow(/p\.yaml:\d+.*No shell/);
});

it('tells the streams and the exit code of a long-lived program, and ends one that stays', async () => {
  const keys = (script: string) => at({ program: ['sh', '-c', script], timeout: '60s' });
  const line = said({ receive: {} }, '${stream}: ${text}');
  expect(
    await inOrder(keys('cat >&2; printf last; exit 4'), [
      [{ send: 'a' }],
      line,
      said({ close: {} }),
      line,
      said({ send: 'b' }),
    ]),
  ).toEqual(['Ok', 'stderr: a', '4', 'stdout: last', 'Failed (closed)']);
  const [pid] = await inOrder(keys('echo $$; exec sleep 600'), [said({ receive: {} }, '${text}')]);
  expect([Number(pid) > 0, isRunning(pid)]).toEqual([true, false]);
});

testExamples('docs/drivers/files.md');
describeWith(['git', 'sqlite3'], 'real programs', () => testExamples('docs/drivers/programs.md'));
