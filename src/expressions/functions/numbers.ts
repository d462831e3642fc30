import { converted, define, rest, type Definition } from '../definition.js';
import { number, subjectNumber } from '../parameters.js';
import { refuse, toList, toNumber } from '../values.js';

const numbers = converted((value) => toList(value).map(toNumber));

const finite = (result: number): number =>
  Number.isFinite(result) ? result : refuse('The result is not a number.');
const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Takes numbers, and lists of them. */
const ofAll = (fold: (values: number[]) => number): Definition =>
  define([numbers, rest(numbers)], (first, others) => finite(fold([first, ...others].flat())));
const ofOne = (change: (value: number) => number): Definition =>
  define([subjectNumber], (value) => change(value) + 0);
const ofTwo = (combine: (a: number, b: number) => number): Definition =>
  define([number, number], (a, b) => finite(combine(a, b)));

export const numberFunctions: Record<string, Definition> = {
  sum: ofAll(total),
  average: ofAll((values) => total(values) / values.length),
  minimum: ofAll((values) => values.reduce((a, b) => Math.min(a, b), Infinity)),
  maximum: ofAll((values) => values.reduce((a, b) => Math.max(a, b), -Infinity)),
  absolute: ofOne(Math.abs),
  round: ofOne(Math.round),
  floor: ofOne(Math.floor),
  ceiling: ofOne(Math.ceil),
  subtract: ofTwo((a, b) => a - b),
  multiply: ofTwo((a, b) => a * b),
  divide: ofTwo((a, b) => a / b),
  remainder: ofTwo((a, b) => a % b),
};
