/** Whether the tests that a model passed were enough to have found states that it lacks. */
import type { Caveat } from '../caveat.js';
import { count } from '../count.js';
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
  { tester = 'adaptive', patience }: TestingOptions,
  tested: Tested,
  usualPatience: number,
): Caveat<never>[] {
  const reaches = [tester].flat(Infinity).map(reachOf);
  if (reaches.includes('extra states')) return [];
  const caveat = (message: string): Caveat<never>[] => [{ code: 'WEAK_TESTING', message }];
  if (reaches.length > 0 && reaches.every((reach) => reach === 'known states')) {
    return caveat(
      `The model was tested only by ${tested.method}, which does not look for states that the model lacks. It ` +
        'may lack most of them. Leave out --tester (or tester), or add --tester adaptive after it.',
    );
  }
  // Tests that the tree already holds cost nothing, so on a tiny alphabet the full patience may take few inputs.
  if (isTestedLongEnough(tested, usualPatience) || (tester === 'adaptive' && patience === undefined))
    return [];
  const amount = tested.inputs === 0 ? 'no testing' : `only ${count(tested.inputs, 'input')} of testing`;
  const isImpatient = patience !== undefined && patience < usualPatience;
  return caveat(
    `The model was accepted after ${amount}, where the default is at least ${count(usualPatience, 'input')}. ` +
      'It may lack most of the states. ' +
      (isImpatient
        ? 'Raise --patience (or patience), or leave it out.'
        : 'The tester ran out of new tests, so add --tester adaptive after it.'),
  );
}

/** How far a tester looks. A known model or a function is the user's own judge, and is taken at its word. */
function reachOf(choice: unknown): 'known states' | 'extra states' | 'by patience' {
  if (typeof choice === 'function') return 'extra states';
  const settings = typeof choice === 'string' ? { name: choice } : choice;
  const { name = '', kind, extraStates } = settings as { name?: string; kind?: string; extraStates?: number };
  if (kind !== undefined) return 'extra states';
  if (isComplete(name)) return extraStates === 0 ? 'known states' : 'extra states';
  return name === 'tour' ? 'known states' : 'by patience';
}
