/** Files are written whole or not at all: into a neighbour first, which then takes the file's place in one step. */
import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { access, constants, mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from '../file-error.js';

/** Writes `content` to `path`, making its folder if need be. A link is followed, and a file keeps its permissions. */
export function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  return withDraft(path, async (draft, target, old) => {
    if (draft === undefined) return writeFile(path, content);
    const file = await open(draft, 'wx');
    try {
      if (old) await file.chmod(old.mode);
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  });
}

/** Throws what `writeWhole` would, but leaves the file as it is. For use before long work. */
export function checkWritable(path: string): Promise<void> {
  return withDraft(path, async (draft) => {
    if (draft !== undefined) await writeFile(draft, '', { flag: 'wx' });
  });
}

/** A pipe or a device gets no draft, for it must not be replaced. */
async function withDraft(
  path: string,
  action: (draft: string | undefined, target: string, old: Stats | undefined) => Promise<void>,
): Promise<void> {
  let draft: string | undefined;
  try {
    const old = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
      return undefined;
    });
    if (old?.isDirectory() || /(?:^|[/\\])$/.test(path))
      throw Object.assign(new Error(path), { code: 'EISDIR' });
    if (old) await access(path, constants.W_OK);
    else await mkdir(dirname(path), { recursive: true });
    const target = old?.isFile() ? await realpath(path) : path;
    if (!old || old.isFile()) draft = join(dirname(target), `.stateglass-${randomUUID()}.tmp`);
    await action(draft, target, old);
  } catch (cause) {
    throw fileError(path, 'written', cause);
  } finally {
    if (draft !== undefined) await rm(draft, { force: true }).catch(() => {});
  }
}
