/** The option `examples`. */
import type { Alphabet } from '../automata/alphabet.js';
import type { Word } from '../automata/table.js';
import { refuseArgument, StateglassError } from '../errors.js';

const MAX_LENGTH = 1000;
const MAX_INPUTS = 1_000_000;

export interface ExampleOptions<I> {
  /**
   * Words that are known to matter, such as `[['open', 'approve', 'merge']]`. They are run first, and tests are made
   * from their pieces and near misses. A text stands for its characters. Default: none.
   */
  examples?: readonly (readonly I[] | string)[] | undefined;
}

export function encodeExamples<I>({ examples = [] }: ExampleOptions<I>, inputs: Alphabet<I>): Word[] {
  const isWord = (example: unknown): boolean => typeof example === 'string' || Array.isArray(example);
  const all: unknown = examples;
  if (!Array.isArray(all) || !all.every(isWord))
    refuseArgument("examples must be an array of words, such as [['open', 'close']].");
  if (examples.reduce((sum, { length }) => sum + length, 0) > MAX_INPUTS)
    throw new StateglassError('LIMIT_EXCEEDED', 'The examples have more than a million inputs in all.');
  return examples.map((example, index) => {
    if (example.length > MAX_LENGTH)
      throw new StateglassError('LIMIT_EXCEEDED', `Example ${index + 1} has more than ${MAX_LENGTH} inputs.`);
    try {
      return inputs.encode([...example] as I[]);
    } catch (error) {
      if (!(error instanceof StateglassError)) throw error;
      const hint =
        typeof example === 'string' ? ' A text stands for its characters; write other words as arrays.' : '';
      throw new StateglassError(error.code, `In example ${index + 1}: ${error.message}${hint}`);
    }
  });
}
