/** The coercions of the language. `undefined` is a value that is absent; it counts as null and is written as nothing. */
import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { EvaluationFailure } from './errors.js';
import { Decimal, isExact, isPlainObject, readNumber, type ExactNumber } from './exact-number.js';

const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MAX_SHOWN = 300;

/** Node 20's `JSON` takes and gives no raw numbers, so they pass through it as texts that start with this. */
export const NUMERAL_MARK = randomUUID();
const MARKED_NUMERAL = new RegExp(`"${NUMERAL_MARK}([^"]+)"`, 'g');

export const isNull = (value: unknown): value is null | undefined => value === null || value === undefined;

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || isExact(value)) return false;
  return !Array.isArray(value) && !(value instanceof Date) && !(value instanceof Uint8Array);
}

const isNumber = (value: unknown): value is number | bigint | ExactNumber =>
  typeof value === 'number' || typeof value === 'bigint' || isExact(value);

/** A record's own value: nothing is ever read from a prototype. */
export function own(record: Readonly<Record<string, unknown>> | undefined, key: string): unknown {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** A value as it stands in a text: lists and objects as JSON. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === undefined) return '';
  if (isNumber(value)) return String(value);
  if (value instanceof Date) return value.toJSON();
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  return toJson(value);
}

/** Long numbers keep their digits. JSON has no NaN and no infinities, so those become texts, and not null. */
export function toJson(value: unknown, indent = 0): string {
  function replacer(this: Record<string, unknown>, key: string, item: unknown): unknown {
    const original = this[key]; // `item` has been through its `toJSON`
    if (typeof original === 'number') return Number.isFinite(original) ? original : String(original);
    return isNumber(original) ? NUMERAL_MARK + String(original) : item;
  }
  return JSON.stringify(value ?? null, replacer, indent).replace(MARKED_NUMERAL, '$1');
}

/** A value for a message. A long one is described, not cut: half a secret would slip past masking. */
export function show(value: unknown): string {
  if (value === undefined) return 'nothing';
  const json = toJson(value);
  return json.length <= MAX_SHOWN ? json : `a long ${typeOf(value)} (size ${sizeOf(value)})`;
}

export function typeOf(value: unknown): 'null' | 'array' | 'object' | 'boolean' | 'number' | 'string' {
  if (isNull(value)) return 'null';
  if (Array.isArray(value)) return 'array';
  if (isRecord(value)) return 'object';
  if (typeof value === 'boolean') return 'boolean';
  return isNumber(value) ? 'number' : 'string';
}

/** The items of a list, the keys of an object, the characters of anything else. */
export function sizeOf(value: unknown): number {
  if (isNull(value)) return 0;
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length;
  return isRecord(value) ? Object.keys(value).length : toText(value).length;
}

/** The number that a value is or spells, if any, as the nearest double. */
export function numberIn(value: unknown): number | undefined {
  if (isNumber(value)) return Number(value);
  const number = typeof value === 'string' && NUMERAL.test(value.trim()) ? Number(value) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

export function toNumber(value: unknown): number {
  return numberIn(value) ?? refuse(`${show(value)} is not a number.`);
}

/** The number that a value is or spells, with all its digits. */
export function toExactNumber(value: unknown): number | ExactNumber {
  if (typeof value === 'number' || isExact(value)) return value;
  return numberIn(value) === undefined ? toNumber(value) : readNumber(toText(value).trim());
}

export function refuse(message: string): never {
  throw new EvaluationFailure(message);
}

export function isTrue(value: unknown): boolean {
  if (typeof value === 'string') return !['', 'false'].includes(value.trim().toLowerCase());
  return typeof value === 'object' ? sizeOf(value) > 0 : Boolean(value);
}

/** The `==` of the language: a number equals a text that spells it, and null equals only null. */
export function looselyEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isNull(left) || isNull(right)) return isNull(left) && isNull(right);
  if (isNumber(left) || isNumber(right)) return compare(left, right) === 0 || strictlyEqual(left, right);
  if (typeof left === 'object' && typeof right === 'object') return strictlyEqual(left, right);
  return toText(left) === toText(right);
}

/**
 * Equal in type and value, at any depth. Only a number that JavaScript or JSON has no way to write, such as a long id
 * or NaN, also equals the text that spells it.
 */
export function strictlyEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isExact(left) || isExact(right)) return compare(left, right) === 0;
  if (isNotFinite(left) || isNotFinite(right)) return toText(left) === toText(right);
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && left.every((item, index) => strictlyEqual(item, right[index]));
  if (!isPlainObject(left) || !isPlainObject(right)) return isDeepStrictEqual(left, right);
  const keys = Object.keys(left);
  const isShared = (key: string): boolean =>
    Object.hasOwn(right, key) && strictlyEqual(left[key], right[key]);
  return keys.length === Object.keys(right).length && keys.every(isShared);
}

const isNotFinite = (value: unknown): boolean => typeof value === 'number' && !Number.isFinite(value);

/** Negative, zero or positive; NaN for values that have no order. Numbers go by value, other texts by code unit. */
export function compare(left: unknown, right: unknown): number {
  const [a, b] = [numberIn(left), numberIn(right)];
  if (a !== undefined && b !== undefined) return a === b ? compareDigits(left, right) : a - b;
  if (a !== undefined || b !== undefined || typeOf(left) !== 'string' || typeOf(right) !== 'string')
    return NaN;
  const [first, second] = [toText(left), toText(right)];
  return first < second ? -1 : Number(first > second);
}

/** Orders two numbers that round to the same double. */
function compareDigits(left: unknown, right: unknown): number {
  const [a, b] = [toExactNumber(left), toExactNumber(right)];
  if (!isExact(a) && !isExact(b)) return 0;
  if (isNotFinite(a)) return Number(a);
  return isNotFinite(b) ? -Number(b) : Decimal(String(a)).cmp(String(b));
}

/** A list as it is, a text split at its commas, anything else as a list of one. */
export function toList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (isNull(value)) return [];
  return typeof value === 'string' ? value.split(',') : [value];
}

export function contains(whole: unknown, part: unknown, equal = looselyEqual): boolean {
  if (Array.isArray(whole)) return whole.some((item) => equal(item, part));
  return !isNull(whole) && !isNull(part) && toText(whole).includes(toText(part));
}

/** A value with its text, or its items' texts, in lower case. */
export function folded(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(folded);
  return isNull(value) || isNumber(value) ? value : toText(value).toLowerCase();
}

export const normalizeWhitespace = (text: string): string => text.replace(/\s+/g, ' ').trim();

const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/** Makes a text safe inside an element or an attribute. */
export const escapeXml = (text: string): string => text.replace(/[&<>"']/g, (char) => `&${ENTITIES[char]};`);

/** Null, a text of white space only, or a list or object with nothing in it. */
export const isBlank = (value: unknown): boolean =>
  sizeOf(typeof value === 'string' ? value.trim() : value) === 0;
