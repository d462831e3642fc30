import { converted, define, type Definition } from './definition.js';
import { lenient, wantingList } from './parameters.js';
import { regex } from './regex.js';
import { type } from './types.js';
import {
  compare,
  contains,
  folded,
  isNull,
  looselyEqual,
  refuse,
  show,
  toExactNumber,
  toList,
  toText,
} from './values.js';

const binary = (test: (left: unknown, right: unknown) => boolean): Definition<boolean> =>
  define([lenient, lenient], (left, right) => test(left, right));

const onText = (test: (left: string, right: string) => boolean): Definition<boolean> =>
  binary((left, right) => !isNull(left) && !isNull(right) && test(toText(left), toText(right)));

const range = converted((value) => {
  const ends = toText(value).split('..');
  return ends.length === 2 ? ends.map(toExactNumber) : refuse(`${show(value)} is not a range such as 1..9.`);
});

/** The comparisons. In each, what is missing is null. The parser reads `!` before one as its negation. */
export const operators: Readonly<Record<string, Definition<boolean>>> = {
  '==': binary(looselyEqual),
  '=~': binary((left, right) => looselyEqual(folded(left), folded(right))),
  '<': binary((left, right) => compare(left, right) < 0),
  '<=': binary((left, right) => compare(left, right) <= 0),
  '>': binary((left, right) => compare(left, right) > 0),
  '>=': binary((left, right) => compare(left, right) >= 0),
  contains: binary(contains),
  '~~': binary((left, right) => contains(folded(left), folded(right))),
  startsWith: onText((left, right) => left.startsWith(right)),
  endsWith: onText((left, right) => left.endsWith(right)),
  in: define([lenient, wantingList(lenient)], (left, right) => contains(toList(right), left)),
  regex: define([lenient, regex], (left, pattern) => !isNull(left) && pattern.matches(toText(left))),
  is: define([lenient, type], (left, wanted) => wanted.has(left)),
  range: define([lenient, range], (left, [from, to]) => compare(left, from) >= 0 && compare(left, to) <= 0),
};
