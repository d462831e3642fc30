import { StateglassError } from '../errors.js';

/** `state`, if it is one of the `size` that a machine has. */
export function checkState(state: number, size: number, noun: 'state' | 'location' = 'state'): number {
  if (Number.isInteger(state) && state >= 0 && state < size) return state;
  throw new StateglassError(
    'INVALID_ARGUMENT',
    `There is no ${noun} ${String(state)}: the ${noun}s are the integers from 0 to ${size - 1}.`,
  );
}
