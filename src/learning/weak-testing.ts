/** Whether the tests that a model passed were enough to have found states that it lacks. */
import type { Caveat } from '../caveat.js';
import { count } from '../count.js';
import { DEFAULT_TESTER } from '../equivalence/built-in.js';
import { isComplete } from '../equivalence/methods.js';
import type { Tested } from './result.js';

/** Testing is weak below this share of the default patience. */
const LEAST_SHARE = 0.2;

/** The options that say how to test. Each kind of model has its own type of `tester`. */
export interface TestingOptions {
  readonly tester?: unknown;
  readonly patience?: number | undefined;
}

/** `usualPatience` is the default patience for the model. */
export function isTestedLongEnough(tested: Tested, usualPatience: number): boolean {
  return tested.inputs >= LEAST_SHARE * usualPatience;
}

/** For a model that was accepted. */
export function weakTestingCaveats(
  options: TestingOptions,
  tested: Tested,
  usualPatience: number,
): Caveat<never>[] {
  const { tester = DEFAULT_TESTER, patience = usualPatience } = options;
  const reaches = [tester].flat(Infinity).map(reachOf);
  if (reaches.includes('extra states')) return [];
  const caveat = (message: string): Caveat<never>[] => [{ code: 'WEAK_TESTING', message }];
  if (reaches.length > 0 && reaches.every((reach) => reach === 'known states')) {
    return caveat(
      `The model was tested only by ${tested.method}, which does not look for states that the model lacks. It ` +
        'may lack most of them. Leave out --tester (or tester), or add --tester adaptive after it.',
    );
  }
  const accepted = (inputs: number): string =>
    `The model was accepted after ${inputs === 0 ? 'no' : `only ${count(inputs, 'input')} of`} testing, where the ` +
    `default is at least ${count(usualPatience, 'input')}. It may lack most of the states.`;
  if (patience < LEAST_SHARE * usualPatience) {
    return caveat(`${accepted(patience)} Raise --patience (or patience), or leave it out.`);
  }
  // Tests that the tree already holds cost nothing, so on a tiny alphabet the default tester may take few inputs.
  if (isTestedLongEnough(tested, usualPatience) || reaches.includes('default')) return [];
  return caveat(
    `${accepted(tested.inputs)} The tester ran out of new tests, so add --tester adaptive after it.`,
  );
}

/** How far a tester looks. A known model or a function is the user's own judge, and is taken at its word. */
function reachOf(choice: unknown): 'known states' | 'extra states' | 'default' | 'other' {
  if (typeof choice === 'function') return 'extra states';
  const settings = typeof choice === 'string' ? { name: choice } : choice;
  const { name = '', kind, extraStates } = settings as { name?: string; kind?: string; extraStates?: number };
  if (kind !== undefined) return 'extra states';
  if (isComplete(name)) return extraStates === 0 ? 'known states' : 'extra states';
  if (name === 'tour') return 'known states';
  return name === DEFAULT_TESTER ? 'default' : 'other';
}
