import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { StateglassError } from '../errors.js';
import { checkWritable } from '../formats/write-file.js';

/** Makes sure before long work that each of `outputs` can be written, and that none would replace another or a source. */
export async function checkOutputs(outputs: readonly string[], sources: readonly string[]): Promise<void> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const taken = await Promise.all(sources.map(real));
  for (const file of outputs) {
    await checkWritable(file);
    const target = await real(file);
    if (taken.includes(target)) {
      const message = 'The command already uses this file. Write to another one.';
      throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
    }
    taken.push(target);
  }
}
