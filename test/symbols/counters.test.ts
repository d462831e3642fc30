import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Counters } from '../../src/symbols/counters.js';
import { ROOT, scratch } from '../support/cli.js';
import { projectOf } from '../support/projects.js';

const open = (folder: string, ...names: string[]) =>
  new Counters(folder, new Map(names.map((name) => [name, 0])));

it('never gives a value twice, to processes that race and are killed', async () => {
  const folder = await scratch();
  const script = `
    import { writeSync } from 'node:fs';
    import { Counters } from '${pathToFileURL(join(ROOT, 'dist/symbols/counters.js'))}';
    const counters = new Counters(process.argv[1], new Map([['n', 0]]));
    for (;;) writeSync(1, counters.update('n', (n) => n + 1) + ' ');`;
  const racers = [0, 1, 2].map(() => {
    const child = spawn(process.execPath, ['--input-type=module', '-e', script, folder]);
    const racer = { child, closed: once(child, 'close'), printed: '' };
    child.stdout.on('data', (chunk) => (racer.printed += chunk));
    onTestFinished(() => void child.kill('SIGKILL'));
    return racer;
  });
  await vi.waitUntil(() => racers.every(({ printed }) => printed.length > 3000), 100_000);
  for (const { child } of racers) child.kill('SIGKILL');
  await Promise.all(racers.map(({ closed }) => closed));
  const values = racers.flatMap(({ printed }) => printed.trim().split(' ').map(Number));
  expect(new Set(values).size).toBe(values.length);
  const stored = open(folder, 'n').read('n')!;
  expect(values.filter((value) => value > stored)).toEqual([]);
  expect(stored).toBeLessThanOrEqual(values.length + racers.length);
});

it('shows each query the value that it got, whatever another worker does', async () => {
  const project = await projectOf(
    "counters: { n: 10 }\nreset: [increment: n]\nsymbols: { a: { steps: [], output: '{{#n}}' } }",
  );
  const systems = await Promise.all([0, 1].map((worker) => project.system(worker)));
  for (const system of systems) await system.reset();
  expect(await Promise.all(systems.map((system) => system.step('a')))).toEqual(['11', '12']);
  for (const system of systems) await system.close();
});

it('keeps any names apart and inside its folder', async () => {
  const names = ['a', 'A', '../a', '.', '', 'é'];
  const counters = open(await scratch(), ...names);
  names.forEach((name, index) => counters.update(name, () => -index - 1));
  expect(names.map((name) => counters.read(name))).toEqual([-1, -2, -3, -4, -5, -6]);
});

it('refuses a damaged store rather than start again', async () => {
  const folder = await scratch({ 'n/v1_3': '' });
  await writeFile(join(folder, 'n/v1_9'), '');
  expect(() => open(folder, 'n').read('n')).toThrow(/should hold one file/);
});
