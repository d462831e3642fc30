/**
 * Whether a value may be sent for a schema. It reads the dialects of all versions alike, and knows that a request has no
 * `readOnly` property. A keyword or type that it does not know rules nothing out.
 */
import {
  isExact,
  isMultiple,
  onDemand,
  strictlyEqual,
  toJson,
  type ExactNumber,
} from '../../expressions/index.js';
import { isMapping } from '../../symbols/schemas.js';
import type { Item } from './item.js';
import { matches } from './patterns.js';
import { Schema } from './schema.js';

/** Unions within unions can take exponential time. Past this many steps, values are taken to fit. */
const STEP_LIMIT = 20_000;
const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
const CHECKED_FORMATS = ['date', 'date-time', 'uuid', 'email', 'uri', 'ipv4', 'ipv6'] as const;

const formats = onDemand('ajv-formats');

export class Fit {
  #steps = 0;

  /** Whether `value` fits some variant of `schema`. */
  any(value: unknown, schema: Schema): boolean {
    for (const variant of schema.variants()) if (this.variant(value, variant)) return true;
    return false;
  }

  /** Whether `value` fits `schema` with the options that it has taken. */
  variant(value: unknown, schema: Schema): boolean {
    if (++this.#steps > STEP_LIMIT) return true;
    if (value === null && ['nullable', 'x-nullable'].some((key) => schema.all(key).includes(true)))
      return true;
    const lists = [...schema.all('enum'), ...schema.all('const').map((one) => [one])];
    if (
      schema.parts.some((part) => part.value === false) ||
      schema.types?.some((type) => hasType(value, type)) === false ||
      lists.some(
        (list) => Array.isArray(list) && list.length > 0 && !list.some((one) => isListedAs(one, value)),
      ) ||
      schema.parts.some((part) => this.#isExcluded(value, part.tryGet('not')))
    )
      return false;
    if (typeof value === 'string') return textFits(value, schema);
    if (typeof value === 'number' || isExact(value)) return numberFits(value, schema);
    if (Array.isArray(value)) return this.#list(value, schema);
    return !isMapping(value) || this.#mapping(value, schema);
  }

  /** What is not known would rule all out in a `not`, so only a plain one counts. */
  #isExcluded(value: unknown, not: Item | undefined): boolean {
    const keys = not?.keys() ?? [];
    const isPlain =
      keys.length > 0 && keys.every((key) => ['enum', 'const', 'required', 'type'].includes(key));
    return isPlain && this.variant(value, new Schema(not!));
  }

  #list(list: readonly unknown[], schema: Schema): boolean {
    return (
      isWithin(list.length, schema.range('Items')) &&
      (!schema.all('uniqueItems').includes(true) ||
        new Set(list.map((one) => toJson(one))).size === list.length) &&
      list.every((item, index) => this.any(item, schema.itemAt(index)))
    );
  }

  #mapping(mapping: Readonly<Record<string, unknown>>, schema: Schema): boolean {
    const names = Object.keys(mapping);
    return (
      isWithin(names.length, schema.range('Properties')) &&
      neededIn(schema, names).every((name) => names.includes(name)) &&
      names.every((name) => {
        const property = sendable(schema, name);
        return property !== undefined && this.any(mapping[name], property);
      })
    );
  }
}

/** The schema of a property, declared or not, unless a request may not have it. */
export function sendable(schema: Schema, name: string): Schema | undefined {
  const declared = schema.property(name);
  if (declared) return declared.all('readOnly').includes(true) ? undefined : declared;
  const patterned = schema.parts.flatMap((part) => {
    const patterns = part.raw('patternProperties');
    return patterns.keys().flatMap((pattern) => (matches(name, pattern) && patterns.tryGet(pattern)) || []);
  });
  if (patterned.length > 0) return new Schema(patterned);
  const rest = schema.parts.flatMap((part) => part.tryGet('additionalProperties') ?? []);
  const isClosed = rest.some(({ value }) => value === false) && !schema.required.includes(name);
  return isClosed ? undefined : new Schema(rest.filter(({ value }) => isMapping(value)));
}

/** The properties that a request must have, if it has those in `present`. */
export function neededIn(schema: Schema, present: readonly string[]): string[] {
  const { required } = schema;
  const dependent = [...schema.all('dependentRequired'), ...schema.all('dependencies')]
    .flatMap((rules) => (isMapping(rules) ? [...required, ...present].flatMap((name) => rules[name]) : []))
    .filter((name) => typeof name === 'string');
  return [...new Set([...required, ...dependent])].filter((name) => sendable(schema, name));
}

/** The tightest bounds of a number. Before OpenAPI 3.1, `exclusiveMinimum` is a flag that belongs to `minimum`. */
export function boundsOf(schema: Schema): { low: number; high: number; excluded: number[] } {
  const [lows, highs] = (['Minimum', 'Maximum'] as const).map((side) => {
    const [closed, open] = [schema.numbers(side.toLowerCase()), schema.numbers(`exclusive${side}`)];
    return {
      all: [...closed, ...open],
      open: schema.all(`exclusive${side}`).includes(true) ? [...closed, ...open] : open,
    };
  });
  return {
    low: Math.max(...lows!.all),
    high: Math.min(...highs!.all),
    excluded: [...lows!.open, ...highs!.open],
  };
}

const isWithin = (number: number, [least, most]: [number, number]): boolean =>
  number >= least && number <= most;

/** An `enum` of texts may be written without quotes, and one of numbers with them. */
function isListedAs(listed: unknown, value: unknown): boolean {
  if (strictlyEqual(listed, value)) return true;
  if (typeof listed === 'string')
    return typeof value === 'number' && listed !== '' && Number(listed) === value;
  return typeof value === 'string' && listed !== null && toJson(listed) === value;
}

function hasType(value: unknown, type: string): boolean {
  if (!TYPES.includes(type)) return true;
  if (isExact(value)) return type === 'number' || (type === 'integer' && value.isInteger);
  if (type === 'integer') return Number.isInteger(value);
  return type === (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
}

function numberFits(value: number | ExactNumber, schema: Schema): boolean {
  const { low, high, excluded } = boundsOf(schema);
  const number = Number(String(value));
  return (
    isWithin(number, [low, high]) &&
    !excluded.includes(number) &&
    schema
      .numbers('multipleOf')
      .every((step) => step <= 0 || (Number.isFinite(number) && isMultiple(value, step)))
  );
}

function textFits(text: string, schema: Schema): boolean {
  return (
    isWithin([...text].length, schema.range('Length')) &&
    schema.all('pattern').every((pattern) => typeof pattern !== 'string' || matches(text, pattern)) &&
    hasFormat(text, schema.keyword('format'))
  );
}

function hasFormat(text: string, format: unknown): boolean {
  const name = CHECKED_FORMATS.find((one) => one === format);
  if (name === undefined) return true;
  const known = formats().default.get(name, 'fast');
  const check: unknown = isMapping(known) && 'validate' in known ? known.validate : known;
  return !(check instanceof RegExp) || check.test(text);
}
