import * as arithmetic from '../arithmetic.js';
import { converted, define, optional, rest, type Definition } from '../definition.js';
import { bodyOf, lastMessage } from '../message.js';
import { wantingList } from '../parameters.js';
import { compare, refuse, toExactNumber, toList } from '../values.js';

type Numeric = arithmetic.Numeric;

const number = converted(toExactNumber);
const numbers = wantingList(converted((value) => toList(value).map(toExactNumber)));
const subject = optional(number, (scope) => toExactNumber(bodyOf(lastMessage(scope))));

const total = (values: Numeric[]): Numeric => values.reduce(arithmetic.add, 0);

/** The least of the values if `sign` is -1, and the greatest if it is 1. */
const extreme =
  (sign: number) =>
  (values: Numeric[]): Numeric =>
    values.length > 0
      ? values.reduce((best, value) => (sign * compare(value, best) > 0 ? value : best))
      : refuse('The result is not a number.');

/** Takes numbers, and lists of them. */
const ofAll = (fold: (values: Numeric[]) => Numeric): Definition =>
  define([numbers, rest(numbers)], (first, others) => fold([first, ...others].flat()));
const ofOne = (change: (value: Numeric) => Numeric): Definition => define([subject], change);
const ofTwo = (combine: (a: Numeric, b: Numeric) => Numeric): Definition => define([number, number], combine);

export const numberFunctions: Record<string, Definition> = {
  sum: ofAll(total),
  average: ofAll((values) => arithmetic.divide(total(values), values.length)),
  minimum: ofAll(extreme(-1)),
  maximum: ofAll(extreme(1)),
  absolute: ofOne(arithmetic.absolute),
  round: ofOne(arithmetic.round),
  floor: ofOne(arithmetic.floor),
  ceiling: ofOne(arithmetic.ceiling),
  subtract: ofTwo(arithmetic.subtract),
  multiply: ofTwo(arithmetic.multiply),
  divide: ofTwo(arithmetic.divide),
  remainder: ofTwo(arithmetic.remainder),
};
