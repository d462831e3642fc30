/** Makes one value that fits a schema, from the examples in it as far as they fit. */
import { StateglassError } from '../../errors.js';
import { toJson } from '../../expressions/index.js';
import { isMapping } from '../../symbols/schemas.js';
import { Fit, neededIn, sendable } from './fit.js';
import type { Item } from './item.js';
import { Mender } from './mend.js';
import { textsLike } from './patterns.js';
import { numbers, texts } from './scalars.js';
import { Schema } from './schema.js';

const VALUE_LIMIT = 1000;
const DEPTH_LIMIT = 20;
const LENGTH_LIMIT = 10_000;
/** How often, for one sample, another option of a union is tried. */
const RETRY_LIMIT = 100;

export interface Purpose {
  /** Of a boolean or an enumeration, an update sends another value than a creation does, so that it shows. */
  readonly changes?: boolean;
  /** Properties to leave out unless they are required. */
  readonly without?: readonly string[];
}

interface Position {
  /** The schemas that this one lies in. */
  readonly around: readonly unknown[];
  /** Of the property or parameter. */
  readonly name: string;
  /** How many values to pass over, so that the items of a list differ. */
  readonly skip: number;
}

type Mapping = Record<string, unknown>;

export class Sampler {
  readonly #holder: Item;
  readonly #purpose: Purpose;
  readonly #fit = new Fit();
  #count = 0;
  #retries = 0;

  constructor(holder: Item, purpose: Purpose) {
    this.#holder = holder;
    this.#purpose = purpose;
  }

  sample(schema: Schema, example: unknown): unknown {
    const at = { around: [], name: this.#holder.raw('name').text ?? '', skip: 0 };
    const mender = this.#mender(at);
    const mended = example === undefined ? undefined : mender.mend(example, schema);
    if (mender.hasDropped)
      this.#holder.warn('Values in the example do not fit their schema, and are not sent.');
    const value = mended === undefined ? this.#make(schema, at) : mended;
    if (!(leniently(() => new Fit().any(value, schema)) ?? true))
      this.#holder.warn('No value was found that fits this schema. Check the one in the project.');
    return value;
  }

  /** Takes the first variant whose value fits, and fits no other option of a `oneOf`. */
  #make(schema: Schema, at: Position): unknown {
    const countBefore = this.#count;
    const first = this.#makeVariant(schema, at);
    const fits = (value: unknown, variant: Schema): boolean =>
      value !== undefined &&
      this.#fit.variant(value, variant) &&
      !variant.rivals.some((rival) => this.#fit.any(value, new Schema(rival)));
    const better = leniently(() => {
      const [, ...others] = schema.variants();
      if (others.length === 0 || fits(first, schema)) return undefined;
      for (const variant of others) {
        if (++this.#retries > RETRY_LIMIT) break;
        this.#count = countBefore;
        const value = this.#makeVariant(variant, at);
        if (fits(value, variant)) return { value };
      }
      return undefined;
    });
    return better ? better.value : first;
  }

  #makeVariant(schema: Schema, at: Position): unknown {
    const { type, identity } = schema;
    if (isMapping(identity) && at.around.includes(identity))
      return [[], null].find((end) => (end === null || type === 'array') && this.#fit.variant(end, schema));
    if (++this.#count > VALUE_LIMIT || at.around.length > DEPTH_LIMIT)
      this.#refuse(
        `A value for this would pass the limit of ${VALUE_LIMIT} values or ${DEPTH_LIMIT} levels.`,
      );
    const seen = new Map<string, unknown>();
    for (const value of this.#candidates(schema, at))
      if (seen.set(toJson(value), value).size > at.skip) break;
    // A list or mapping is made to differ from within. Other values start over when they run out.
    return [...seen.values()].at(type === 'array' || type === 'object' ? -1 : at.skip % seen.size);
  }

  /** Values that fit, the best first. If none does, one that comes close. */
  *#candidates(schema: Schema, at: Position): Generator<unknown> {
    const { type, choices = [] } = schema;
    const examples = ['const', 'example', 'x-example', 'examples', 'default'].flatMap((key) =>
      key === 'examples'
        ? schema.all(key).flatMap((list): unknown[] => (Array.isArray(list) ? list : []))
        : schema.all(key),
    );
    const given = [...examples.filter((one) => one !== null), ...choices];
    const ordered = this.#purpose.changes ? [...choices.filter((one) => one !== given[0]), ...given] : given;
    for (const one of ordered) {
      const value = leniently(() => ({ mended: this.#mender(at).mend(one, schema) })) ?? { mended: one };
      if (value.mended !== undefined) yield value.mended;
    }
    if (schema.keyword('const') !== undefined) return yield schema.keyword('const');
    if (choices.length > 0) return yield choices[0];
    if (type === 'null' || [schema.keyword('enum')].flat().includes(null)) return yield null;
    if (type === 'array') return yield this.#list([], schema, at);
    if (type === 'object') return yield this.#mapping(this.#chosenProperties(schema, at), schema, at);
    const isNumber = type === 'integer' || type === 'number';
    if (!isNumber && schema.range('Length')[0] > LENGTH_LIMIT)
      this.#refuse(`A text for this would pass the limit of ${LENGTH_LIMIT} characters.`);
    let [closest, hasFitted]: [unknown, boolean] = [undefined, false];
    for (const value of isNumber ? numbers(schema) : texts(schema, at.name)) {
      closest ??= value;
      if (String(value).length > LENGTH_LIMIT || !new Fit().variant(value, schema)) continue;
      hasFitted = true;
      yield value;
    }
    if (!hasFitted) yield closest;
  }

  /** What is optional is left out, except at the top, and there only if it is plain or nothing is required. */
  #chosenProperties(schema: Schema, at: Position): Mapping {
    const { required, tag } = schema;
    const [isTop, most] = [at.around.length === 0, schema.range('Properties')[1]];
    let room = most - required.length;
    const entries = schema.propertyNames.flatMap((name) => {
      const isRequired = required.includes(name) || name === tag?.name;
      if (!isRequired && (isTop ? this.#purpose.without?.includes(name) : at.skip === 0)) return [];
      const property = sendable(schema, name);
      if (!property || !(isRequired || required.length === 0 || property.choices !== undefined)) return [];
      if (name === tag?.name && this.#fit.any(tag.value, property)) return [[name, tag.value]];
      const value = this.#make(property, inside(schema, at, name));
      const isTaken = isRequired || ((leniently(() => this.#fit.any(value, property)) ?? true) && room-- > 0);
      return isTaken && value !== undefined ? [[name, value]] : [];
    });
    return {
      ...(tag && !schema.property(tag.name) && { [tag.name]: tag.value }),
      ...(Object.fromEntries(entries) as Mapping),
    };
  }

  /** `start` with the properties that it still needs. */
  #mapping(start: Mapping, schema: Schema, at: Position): Mapping {
    const entries = new Map(Object.entries(start));
    const add = (name: string): void => {
      const property = entries.has(name) ? undefined : sendable(schema, name);
      const value = property && this.#make(property, inside(schema, at, name));
      if (value !== undefined) entries.set(name, value);
    };
    neededIn(schema, [...entries.keys()]).forEach(add);
    const [least] = schema.range('Properties');
    for (const name of entries.size < least ? spareNames(schema) : []) {
      if (entries.size >= least) break;
      add(name);
    }
    return Object.fromEntries(entries);
  }

  /** `start` with the items that it still needs. A list is not left empty unless it has to be. */
  #list(start: readonly unknown[], schema: Schema, at: Position): unknown[] {
    const [least, most] = schema.range('Items');
    const isUnique = schema.all('uniqueItems').includes(true);
    const tuple = [schema.keyword('prefixItems'), schema.keyword('items')].find(Array.isArray);
    const list = isUnique ? [...new Map(start.map((one) => [toJson(one), one])).values()] : [...start];
    const length = Math.min(
      most,
      Math.max(least, list.length || (tuple?.length ?? Number(schema.items?.exists ?? 0))),
    );
    for (let skip = at.skip; list.length < length && skip <= at.skip + 2 * length;) {
      const item = this.#make(schema.itemAt(list.length), { ...inside(schema, at, at.name), skip });
      if (item === undefined) break;
      const isTwin = isUnique && list.some((one) => toJson(one) === toJson(item));
      if (!isTwin) list.push(item);
      if (isUnique && (isTwin || !tuple)) skip++;
    }
    return list.slice(0, most);
  }

  #mender(at: Position): Mender {
    return new Mender(this.#fit, (value, schema) =>
      Array.isArray(value) ? this.#list(value, schema, at) : this.#mapping(value, schema, at),
    );
  }

  #refuse(message: string): never {
    throw this.#holder.error(`${message} Give it an "example".`, 'LIMIT_EXCEEDED');
  }
}

const inside = ({ identity }: Schema, at: Position, name: string): Position => ({
  around: [...at.around, identity],
  name,
  skip: at.skip,
});

/** Checking a value visits schemas that making it does not, and a fault in those is no reason to refuse. */
function leniently<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof StateglassError) return undefined;
    throw thrown;
  }
}

function* spareNames(schema: Schema): Generator<string> {
  yield* schema.propertyNames;
  const patterns = schema.parts.flatMap((part) => [
    ...part.raw('patternProperties').keys(),
    ...[part.tryGet('propertyNames')?.raw('pattern').text ?? []].flat(),
  ]);
  for (const pattern of patterns) yield* textsLike(pattern, Infinity);
  for (let n = 1; n <= VALUE_LIMIT + 1; n++) yield `key${n}`;
}
