/**
 * Ajv knows only doubles. So it is given copies of the schema and of the body, with a double in place of each long
 * number, and the keywords that compare values are replaced by ones that look at the originals.
 */
import type { Ajv, AnySchemaObject, FuncKeywordDefinition, ValidateFunction } from 'ajv';
import {
  compare,
  isExact,
  isMultiple,
  isRecord,
  strictlyEqual,
  toExactNumber,
  toJson,
  toText,
  type ExactNumber,
} from '../../../expressions/index.js';

/** By the copy of a list or an object. */
const originals = new WeakMap<object, Record<string | number, unknown>>();

/** It is an integer if `value` is, and then no greater, so that it falls on the same side of a format's power of two. */
function standIn(value: ExactNumber): number {
  if (!value.isInteger) return 0.5;
  const double = Math.max(-Number.MAX_VALUE, Math.min(Number(value), Number.MAX_VALUE));
  const isTooGreat = Math.abs(double) < 2 ** 65 && compare(BigInt(double), value) > 0;
  return isTooGreat ? double - Math.abs(double) * Number.EPSILON : double;
}

export function withDoubles(value: unknown): unknown {
  if (isExact(value)) return standIn(value);
  if (!Array.isArray(value) && !isRecord(value)) return value;
  const copy = Array.isArray(value)
    ? value.map(withDoubles)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withDoubles(item)]));
  originals.set(copy, value as Record<string, unknown>);
  return copy;
}

/** Whether `body` is valid. If not, `validate.errors` say why. */
export function isValid(validate: ValidateFunction, body: unknown): boolean {
  // A number is found through the list or object that holds it, so the body gets one around it.
  const holder = withDoubles([body]) as [unknown];
  const context = {
    parentData: holder,
    parentDataProperty: 0,
    rootData: holder[0],
    instancePath: '',
    dynamicAnchors: {},
  };
  return validate(holder[0], context as Parameters<ValidateFunction>[1]);
}

interface Keyword {
  readonly type?: 'number' | 'array';
  /** What is wrong with `value`, in Ajv's words, where the keyword has the value `wanted`. */
  fault(value: unknown, wanted: unknown): string | false;
}

const bound = (sign: string, holds: (order: number) => boolean): Keyword => ({
  type: 'number',
  fault: (value, limit) => !holds(compare(value, limit)) && `must be ${sign} ${toText(limit)}`,
});

/** Values that are equal have the same key. */
function keyOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(keyOf).join()}]`;
  if (!isRecord(value)) return isExact(value) ? value.canonical : toJson(value);
  const entries = Object.keys(value).map((key) => toJson(key) + keyOf(value[key]));
  return `{${entries.sort().join()}}`;
}

function duplicates(items: readonly unknown[]): string | false {
  const seen = new Map<string, number>();
  for (const [index, key] of items.map(keyOf).entries()) {
    if (seen.has(key))
      return `must NOT have duplicate items (items ## ${seen.get(key)} and ${index} are identical)`;
    seen.set(key, index);
  }
  return false;
}

const KEYWORDS: Readonly<Record<string, Keyword>> = {
  const: { fault: (value, wanted) => !strictlyEqual(value, wanted) && 'must be equal to constant' },
  enum: {
    fault: (value, allowed) =>
      !(allowed as unknown[]).some((one) => strictlyEqual(value, one)) &&
      'must be equal to one of the allowed values',
  },
  uniqueItems: { type: 'array', fault: (items, wanted) => wanted === true && duplicates(items as unknown[]) },
  minimum: bound('>=', (order) => order >= 0),
  maximum: bound('<=', (order) => order <= 0),
  exclusiveMinimum: bound('>', (order) => order > 0),
  exclusiveMaximum: bound('<', (order) => order < 0),
  multipleOf: {
    type: 'number',
    fault: (value, step) =>
      !isMultiple(toExactNumber(value), toExactNumber(step)) && `must be multiple of ${toText(step)}`,
  },
};

type Validate = ReturnType<NonNullable<FuncKeywordDefinition['compile']>>;

/** For schemas that have been through `withDoubles`, and bodies that go through `isValid`. */
export function compareExactly(ajv: Ajv): void {
  for (const [keyword, definition] of Object.entries(KEYWORDS)) {
    const compile = (_: unknown, schema: AnySchemaObject): Validate => {
      const wanted = originals.get(schema)![keyword];
      const validate: Validate = (copy: unknown, context) => {
        const value =
          typeof copy === 'number'
            ? originals.get(context!.parentData)![context!.parentDataProperty]
            : (originals.get(copy as object) ?? copy);
        const message = definition.fault(value, wanted);
        validate.errors = message ? [{ keyword, message, params: {} }] : [];
        return !message;
      };
      return validate;
    };
    ajv
      .removeKeyword(keyword)
      .addKeyword({ keyword, ...(definition.type && { type: definition.type }), compile });
  }
}
