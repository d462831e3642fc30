/** One default run of `learnDfa` on one validator. */
import { separatingWord } from '../src/automata/separating-word.js';
import { learnDfa } from '../src/learning/learn-dfa.js';
import { dfaOf } from './families/regex.js';
import type { Validator } from './families/validators.js';

export interface ValidatorRun {
  /** Of the true DFA. */
  states: number;
  isExact: boolean;
  /** Whether the model has fewer than half of the states, and no caveat. */
  isSilentMiss: boolean;
  calls: number;
}

export async function learnValidator(
  { pattern, characters, examples }: Validator,
  seed: number,
): Promise<ValidatorRun> {
  const [inputs, expression] = [[...characters], new RegExp(`^(?:${pattern})$`)];
  const target = dfaOf(pattern, inputs);
  const accepts = (word: string[]): boolean => expression.test(word.join(''));
  const { model, stats, caveats } = await learnDfa({ inputs, accepts, examples, seed });
  return {
    states: target.size,
    isExact: !separatingWord(model.table, target),
    isSilentMiss: 2 * model.size < target.size && caveats.length === 0,
    calls: stats.resets,
  };
}
