import { StateglassError } from '../errors.js';
import { didYouMean } from '../suggest.js';

/** Looks up the numbers of states that were written by name. `where` says who asks, for the message. */
export function numberNames(
  declared: object,
  noun: 'state' | 'location',
): (name: string, where: string) => number {
  const numbers = new Map(Object.keys(declared).map((name, index) => [name, index]));
  return (name, where) => {
    const number = numbers.get(String(name));
    if (number !== undefined) return number;
    const hint = didYouMean(String(name), numbers.keys());
    throw new StateglassError('INVALID_MODEL', `${where}: there is no ${noun} "${name}".${hint}`);
  };
}

/** `value`, if it has the shape that a definition needs at this place. */
export function checkPart<T>(value: T, shape: 'an array' | 'an object', what: string): T {
  if (shape === 'an array' ? Array.isArray(value) : typeof value === 'object' && value !== null) return value;
  throw new StateglassError('INVALID_MODEL', `${what} must be ${shape}.`);
}
