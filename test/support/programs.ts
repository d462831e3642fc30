import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { describe, it } from 'vitest';

/** The path of a program that is given by its path, or lies on PATH or in an sbin folder. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  return folders
    .map((folder) => resolve(folder, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** A `describe` that needs system programs. Without them it is skipped with a notice, and fails under CI=true. */
export function describeWith(programs: string | string[], title: string, body: () => void): void {
  const missing = [programs].flat().filter((name) => findProgram(name) === undefined);
  if (missing.length === 0) return void describe(title, body);
  const notice = `${title}: needs ${missing.join(', ')}`;
  it(notice, (context) => {
    if (process.env.CI === 'true') throw new Error(`${notice}, and nothing may be skipped under CI=true.`);
    process.stderr.write(`Skipped ${notice}\n`);
    context.skip();
  });
}
