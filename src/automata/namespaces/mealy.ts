/** The `mealy` namespace. */
import { Interner } from '../interner.js';
import type { Mealy } from '../mealy.js';
import { toMooreTable } from '../moore-mealy.js';
import { Moore } from '../moore.js';

export { mealyFrom as from } from '../definitions.js';
export {
  canonicalize,
  computeAccessSequence,
  computeAccessSequences,
  computeStateCover,
  computeTransitionCover,
  findCharacterizingSet,
  findReachableStates,
  findSeparatingWord,
  findStateIdentifiers,
  minimize,
  testEquivalence,
} from '../operations.js';

/**
 * The Moore machine with the same `run`; minimal if `machine` is. Its initial state shows `initialOutput`, by
 * default an output that adds no state.
 */
export function toMoore<I, O>(machine: Mealy<I, O>, initialOutput?: O): Moore<I, O> {
  const outputs = new Interner<O>();
  for (const output of machine.outputs) outputs.intern(output);
  const label = initialOutput === undefined ? undefined : outputs.intern(initialOutput);
  return new Moore(machine.alphabet, outputs.values, toMooreTable(machine.table, label));
}
