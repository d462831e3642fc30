/** The methods of Java's `String`. Any other value takes part as its text. Positions count UTF-16 code units. */
import { define, optional, type Definition, type Parameter } from '../definition.js';
import { anything, count, integer, position, text } from '../parameters.js';
import { regex } from '../regex.js';
import { compare, folded, looselyEqual, refuse, toText, typeOf } from '../values.js';
import { part, type Method } from './method.js';
import { checkGrowth, replaceMatches, replacePlain } from './replace.js';

const onText =
  (run: (whole: string) => unknown): Method =>
  (value) =>
    run(toText(value));

const withNothing = (run: (whole: string) => unknown): Definition<Method> => define([], () => onText(run));

const withOne = <T>(
  parameter: Parameter<T>,
  run: (whole: string, argument: T) => unknown,
): Definition<Method> => define([parameter], (argument) => onText((whole) => run(whole, argument)));

/** The difference of the first code units that differ, or else of the lengths. */
function difference(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; at++)
    if (a[at] !== b[at]) return a.charCodeAt(at) - b.charCodeAt(at);
  return a.length - b.length;
}

function compareTo(value: unknown, other: unknown): number {
  if (typeOf(value) !== 'number') return difference(toText(value), toText(other));
  const order = Math.sign(compare(value, other));
  return Number.isNaN(order) ? refuse('A number can be compared only to a number.') : order;
}

export const textMethods = {
  toString: withNothing((whole) => whole),
  isBlank: withNothing((whole) => whole.trim() === ''),
  strip: withNothing((whole) => whole.trim()),
  stripLeading: withNothing((whole) => whole.trimStart()),
  stripTrailing: withNothing((whole) => whole.trimEnd()),
  substring: define([position, optional<number | undefined>(position, () => undefined)], (start, end) =>
    onText((whole) => part(whole, start, end)),
  ),
  charAt: withOne(position, (whole, at) => part(whole, at, at + 1)),
  concat: withOne(text, (whole, more) => whole + more),
  repeat: withOne(count, (whole, times) => {
    checkGrowth(whole.length * (times - 1));
    return whole.repeat(times);
  }),
  startsWith: define([text, optional(integer, () => 0)], (prefix, at) =>
    onText((whole) => at >= 0 && at <= whole.length && whole.startsWith(prefix, at)),
  ),
  endsWith: withOne(text, (whole, suffix) => whole.endsWith(suffix)),
  matches: withOne(regex, (whole, pattern) => pattern.matches(whole)),
  split: define([regex, optional(integer, () => 0)], (pattern, limit) =>
    onText((whole) => pattern.split(whole, limit)),
  ),
  replace: define([text, text], (from, to) => onText((whole) => replacePlain(whole, from, to))),
  replaceAll: replaceMatches(Infinity),
  replaceFirst: replaceMatches(1),
  equals: define([anything], (other) => (value: unknown) => looselyEqual(value, other)),
  equalsIgnoreCase: define(
    [anything],
    (other) => (value: unknown) => looselyEqual(folded(value), folded(other)),
  ),
  compareTo: define([anything], (other) => (value: unknown) => compareTo(value, other)),
  compareToIgnoreCase: withOne(text, (whole, other) => difference(whole.toLowerCase(), other.toLowerCase())),
} satisfies Record<string, Definition<Method>>;
