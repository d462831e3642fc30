/** What the commands that work with a model give back. */
import { encodeValue } from '../automata/values.js';
import { writeWhole } from '../formats/write-file.js';
import type { Printer } from './printer.js';

/** Where a result holds the user's inputs and outputs. */
const VALUES = new Set([
  'input',
  'output',
  'actual',
  'expected',
  'word',
  'test',
  'inputs',
  'inputsOnlyIn',
  'idleInputs',
  'untestedInputs',
  'content',
]);

/** A result for `--json`: the user's values as a model in JSON has them, and `null` for what is not there. */
export function plain(result: object): object {
  const convert = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(convert);
    if (typeof value !== 'object' || value === null) return value ?? null;
    const entries = Object.entries(value).map(([key, part]) => [
      key,
      (VALUES.has(key) ? encodeValue : convert)(part),
    ]);
    return Object.fromEntries(entries);
  };
  return convert(result) as object;
}

export async function writeResult(printer: Printer, file: string, content: string): Promise<void> {
  await writeWhole(file, content);
  printer.say(`Written: ${file}`);
}
