import { realpath } from 'node:fs/promises';
import { StateglassError } from '../errors.js';
import { checkWritable } from '../formats/write-file.js';

/** Makes sure before long work that each of `outputs` can be written, and that none would replace one of `sources`. */
export async function checkOutputs(outputs: readonly string[], sources: readonly string[]): Promise<void> {
  const real = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const taken = await Promise.all(sources.map(real));
  for (const file of outputs) {
    await checkWritable(file);
    const target = await real(file);
    if (target !== undefined && taken.includes(target)) {
      const message = 'This file is read by the same command. Write to another one.';
      throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
    }
  }
}
