import { refuse } from '../values.js';

/** A method whose arguments are known. It takes the value that it is called on, which is never null. */
export type Method = (value: unknown) => unknown;

/** The part from `start` up to `end`. As in Java, both must lie within the whole, and in that order. */
export function part<T>(
  whole: { length: number; slice(a: number, b: number): T },
  start: number,
  end = whole.length,
): T {
  if (start > end || end > whole.length)
    refuse(`There is no part from ${start} to ${end} in a length of ${whole.length}.`);
  return whole.slice(start, end);
}
