/** The `moore` namespace. */
import { Mealy } from '../mealy.js';
import { toMealyTable } from '../moore-mealy.js';
import type { Moore } from '../moore.js';

export { mooreFrom as from } from '../definitions.js';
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

/** The Mealy machine with the same states and the same `run`. The output before any input is lost. */
export function toMealy<I, O>(machine: Moore<I, O>): Mealy<I, O> {
  return new Mealy(machine.alphabet, machine.outputs, toMealyTable(machine.table));
}
