import { chmod, lstat, readdir, readFile, stat, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readText } from '../../src/formats/decode.js';
import { parseDot, readModel, writeModel } from '../../src/formats/index.js';
import { checkWritable, writeWhole } from '../../src/formats/write-file.js';
import { scratch } from '../support/cli.js';

const model = parseDot('digraph { a -> a [label="x / y"] }');

test.each(['m.dot', 'm.GV', 'new/folder/m.json'])('a model written to %s reads back', async (name) => {
  const path = join(await scratch(), name);
  await writeModel(path, model);
  expect((await readModel(path)).run('x')).toEqual(['y']);
});

test('an unknown ending is refused', async () => {
  await expect(writeModel(join(await scratch(), 'm.png'), model)).rejects.toThrow(
    /No model format ends in ".png"/,
  );
});

test('a write that fails leaves the old file, and nothing else', async () => {
  const folder = await scratch({ 'm.dot': 'old' });
  async function* failing() {
    yield 'half';
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  await expect(writeWhole(join(folder, 'm.dot'), failing() as never)).rejects.toThrow(/the disk is full/);
  expect(await readFile(join(folder, 'm.dot'), 'utf8')).toBe('old');
  expect(await readdir(folder)).toEqual(['m.dot']);
});

test('a link stays a link, and a file keeps its permissions', async () => {
  const folder = await scratch({ real: 'old' });
  const [real, link] = [join(folder, 'real'), join(folder, 'link')];
  await chmod(real, 0o600);
  await symlink(real, link);
  await writeWhole(link, 'new');
  expect((await lstat(link)).isSymbolicLink()).toBe(true);
  expect([await readFile(real, 'utf8'), (await stat(real)).mode & 0o777]).toEqual(['new', 0o600]);
});

test('checking a path writes no file', async () => {
  const folder = await scratch({ file: '' });
  await checkWritable(join(folder, 'm.dot'));
  await expect(checkWritable(folder)).rejects.toThrow(/it is a folder/);
  await expect(checkWritable(join(folder, 'file/m.dot'))).rejects.toThrow(/not a folder/);
  expect(await readdir(folder)).toEqual(['file']);
});

test('reading says what stands in the way', async () => {
  const folder = await scratch();
  await expect(readText(join(folder, 'none'))).rejects.toThrow(/none: .*does not exist/);
  await expect(readText(folder)).rejects.toThrow(/it is a folder/);
  await writeFile(join(folder, 'big'), Buffer.alloc(2 ** 20 + 1));
  await expect(readText(join(folder, 'big'), 2 ** 20)).rejects.toThrow(/limit of 1 MB/);
});

test.each(['version: 1\nsymbols:\n  a: []\n', '{ "version": 1, "symbols": {} }'])(
  'a project in place of a model is told apart: %j',
  async (project) => {
    await expect(readModel(join(await scratch({ project }), 'project'))).rejects.toThrow(/is a project/);
  },
);

test('a JSON file with too many values is refused before it is parsed', async () => {
  const folder = await scratch({ 'm.json': `[${'1,'.repeat(10_000_000)}` });
  await expect(readModel(join(folder, 'm.json'))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});
