/** Type names, as JSON Schema spells them and as Java does. */
import { truncate } from './arithmetic.js';
import { converted } from './definition.js';
import { isExact } from './exact-number.js';
import { parseJson } from './json.js';
import { choose } from './parameters.js';
import { isRecord, refuse, show, toExactNumber, toList, toNumber, toText, typeOf } from './values.js';

interface Type {
  has(value: unknown): boolean;
  convert(value: unknown): unknown;
}

const kind = (name: string, convert: Type['convert']): Type => ({
  has: (value) => typeOf(value) === name,
  convert,
});
const parsed = (value: unknown): unknown => (typeof value === 'string' ? parseJson(value) : value);

const string = kind('string', toText);
const number = kind('number', toExactNumber);
const integer: Type = {
  has: (value) => (isExact(value) ? value.isInteger : typeof value === 'bigint' || Number.isInteger(value)),
  convert: (value) => truncate(toExactNumber(value)),
};
const double = kind('number', toNumber);
const boolean = kind('boolean', (value) => choose({ true: true, false: false }, value));
const array = kind('array', (value) => {
  const json = parsed(value);
  return toList(Array.isArray(json) ? json : value);
});
const object = kind('object', (value) => {
  const json = parsed(value);
  return isRecord(json) ? json : refuse(`${show(value)} is not an object.`);
});

const TYPES: Record<string, Type> = {
  ...{ string, number, integer, boolean, array, object, null: kind('null', () => null) },
  ...{ int: integer, long: integer, double, float: double, list: array, map: object },
};

export const type = converted((name) => choose(TYPES, toText(name).replace(/^java\.(lang|util)\./, '')));
