/** Makes an example fit its schema with few changes: it converts types, drops what cannot stay, and adds what is missing. */
import { isExact, parseJson, readNumber } from '../../expressions/index.js';
import { isMapping } from '../../symbols/schemas.js';
import { sendable, type Fit } from './fit.js';
import type { Schema } from './schema.js';

const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;

/** Adds the items or properties that are missing. */
type Complete = (value: unknown[] | Record<string, unknown>, schema: Schema) => unknown;

export class Mender {
  /** Whether a value was dropped, other than one that is `readOnly`. */
  hasDropped = false;
  readonly #fit: Fit;
  readonly #complete: Complete;

  constructor(fit: Fit, complete: Complete) {
    this.#fit = fit;
    this.#complete = complete;
  }

  /** Nothing, if the example cannot be made to fit. */
  mend(example: unknown, schema: Schema): unknown {
    if (this.#fit.any(example, schema)) return example;
    const likeness = (variant: Schema): number =>
      Object.entries(isMapping(example) ? example : {}).filter(([name, value]) => {
        const property = variant.property(name);
        return property && this.#fit.any(value, property);
      }).length;
    const variants = [...schema.variants()].map((variant) => ({ variant, likeness: likeness(variant) }));
    for (const { variant } of variants.sort((a, b) => b.likeness - a.likeness)) {
      const value = this.#mendInside(converted(example, variant.type), variant);
      if (this.#fit.variant(value, variant)) return value;
    }
    this.hasDropped = true;
    return undefined;
  }

  #mendInside(value: unknown, schema: Schema): unknown {
    if (Array.isArray(value) && schema.type === 'array') {
      const items = value.map((item, index) => this.mend(item, schema.itemAt(index)));
      return this.#complete(
        items.filter((item) => item !== undefined),
        schema,
      );
    }
    if (!isMapping(value) || schema.type !== 'object') return value;
    const entries = Object.entries(value).flatMap(([name, one]) => {
      const property = sendable(schema, name);
      this.hasDropped ||= !property && !schema.property(name);
      const mended = property && this.mend(one, property);
      return mended === undefined ? [] : [[name, mended] as const];
    });
    return this.#complete(Object.fromEntries(entries), schema);
  }
}

/** The YAML reader keeps a number such as 9.90 as text, and authors write a value of one type for another. */
function converted(value: unknown, type: string): unknown {
  if (typeof value === 'string') {
    if (type === 'string') return value;
    if (type === 'number' || type === 'integer') return NUMERAL.test(value) ? readNumber(value) : value;
    const parsed = parseJson(value) ?? value;
    return type === 'array' && !Array.isArray(parsed) ? [value] : parsed;
  }
  if (type === 'array' && value !== null) return [value].flat();
  const isPlain = typeof value === 'number' || typeof value === 'boolean' || isExact(value);
  return type === 'string' && isPlain ? String(value) : value;
}
