import { strictlyEqual } from '../../expressions/index.js';
import type { Item } from './item.js';

const PART_LIMIT = 200;
const VARIANT_LIMIT = 64;

/** The keywords that show the type of a schema that names none. */
const SIGNS = Object.entries({
  object: ['properties', 'additionalProperties', 'minProperties'],
  array: ['items', 'prefixItems', 'minItems'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
});

interface Union {
  readonly owner: Item;
  readonly keyword: string;
  readonly options: readonly Item[];
  readonly chosen: number;
}

/**
 * A schema with what it takes in: all of its `allOf`, and one option of each `oneOf` and `anyOf`, which is the first that
 * is not null unless `picks` says otherwise. Several schemas are read as if they were in an `allOf`.
 */
export class Schema {
  readonly parts: readonly Item[];
  readonly #sources: readonly Item[];
  readonly #unions: Union[] = [];

  constructor(schema: Item | readonly Item[], picks: readonly number[] = []) {
    this.#sources = [schema].flat();
    const parts = new Map<unknown, Item>();
    const add = (item: Item): void => {
      for (const layer of item.layers) if (!parts.has(layer.value)) parts.set(layer.value, layer);
    };
    this.#sources.forEach(add);
    for (const owner of parts.values()) {
      owner.get('allOf').items().forEach(add);
      for (const [keyword, listed] of unionsOf(owner, owner.value === this.identity)) {
        // A schema that extends a union of which it is an option has made the choice.
        const met = listed.find(({ value }) => value !== owner.value && parts.has(value));
        const options = met ? [met] : listed;
        const chosen = picks[this.#unions.length] ?? 0;
        this.#unions.push({ owner, keyword, options, chosen });
        add(options[chosen]!);
      }
      if (parts.size > PART_LIMIT)
        throw this.#sources[0]!.error(
          `This schema is made of more than the limit of ${PART_LIMIT} others.`,
          'LIMIT_EXCEEDED',
        );
    }
    this.parts = [...parts.values()];
  }

  /** The same however the schema was reached. */
  get identity(): unknown {
    return this.#sources[0]?.value;
  }

  /** This schema, and then the same with other options of its unions. */
  *variants(limit: number = VARIANT_LIMIT): Generator<Schema> {
    yield this;
    const last = this.#unions.findLastIndex(({ options, chosen }) => chosen + 1 < options.length);
    if (last === -1 || limit === 1) return;
    const picks = this.#unions.slice(0, last + 1).map(({ chosen }, index) => chosen + Number(index === last));
    yield* new Schema(this.#sources, picks).variants(limit - 1);
  }

  /** The options of `oneOf` that were not taken, and that no discriminator tells from the one that was. */
  get rivals(): Item[] {
    return this.#unions
      .filter(({ keyword, owner }) => keyword === 'oneOf' && !owner.raw('discriminator').exists)
      .flatMap(({ options, chosen }) => options.filter((_, index) => index !== chosen));
  }

  /** The value of the first part that has `keyword`. */
  keyword(keyword: string): unknown {
    return this.all(keyword)[0];
  }

  /** The value of each part that has `keyword`. */
  all(keyword: string): unknown[] {
    return this.parts.map((part) => part.raw(keyword).value).filter((value) => value !== undefined);
  }

  /** The numbers that its parts give for `keyword`. */
  numbers(keyword: string): number[] {
    return this.all(keyword)
      .map((value) => Number.parseFloat(String(value)))
      .filter(Number.isFinite);
  }

  /** The tightest bounds of a count, such as those of `minItems` and `maxItems`. */
  range(counted: 'Length' | 'Items' | 'Properties'): [least: number, most: number] {
    return [Math.max(0, ...this.numbers(`min${counted}`)), Math.min(...this.numbers(`max${counted}`))];
  }

  /** The types that all parts allow, if any part names some. */
  get types(): string[] | undefined {
    const lists = this.all('type').map((type) => [type].flat().map(String));
    const allows = (list: string[], type: string): boolean =>
      list.includes(type) || (type === 'integer' && list.includes('number'));
    const shared = lists.flat().filter((type) => lists.every((list) => allows(list, type)));
    return shared.length > 0 ? shared : lists[0];
  }

  get type(): string {
    const { types } = this;
    if (types?.length) return types.find((type) => type !== 'null') ?? 'null';
    const shown = SIGNS.find(([, signs]) => signs.some((sign) => this.keyword(sign) !== undefined));
    return shown?.[0] ?? (this.required.length > 0 ? 'object' : 'string');
  }

  get items(): Item | undefined {
    return this.parts.map((part) => part.get('items')).find(({ exists }) => exists);
  }

  /** The schema of the item at `index` of a list. */
  itemAt(index: number): Schema {
    const found = this.parts.map((part) => {
      const items = part.get('items');
      const [tuple, rest] = Array.isArray(items.value)
        ? [items, part.tryGet('additionalItems')]
        : [part.raw('prefixItems'), items];
      return tuple.raw(index).exists ? tuple.tryGet(index) : rest;
    });
    return new Schema(found.filter(exists));
  }

  get required(): string[] {
    return this.parts.flatMap((part) =>
      part
        .get('required')
        .items()
        .flatMap(({ text }) => text ?? []),
    );
  }

  get propertyNames(): string[] {
    return [...new Set(this.parts.flatMap((part) => part.get('properties').keys()))];
  }

  property(name: string): Schema | undefined {
    const found = this.parts.map((part) => part.get('properties').get(name)).filter(exists);
    return found.length > 0 ? new Schema(found) : undefined;
  }

  /** All its values, if they are few. Null is left out. */
  get choices(): unknown[] | undefined {
    const [first, ...others] = this.all('enum').filter((list): list is unknown[] => Array.isArray(list));
    if (!first) return this.type === 'boolean' ? [false, true] : undefined;
    return first.filter(
      (value) => value !== null && others.every((list) => list.some((one) => strictlyEqual(one, value))),
    );
  }

  /** The property by which a discriminator tells this variant from the others, and its value. */
  get tag(): { name: string; value: string } | undefined {
    const owner = this.parts.find((part) => part.raw('discriminator').exists);
    const discriminator = owner?.raw('discriminator');
    const name = discriminator?.text ?? discriminator?.raw('propertyName').text;
    if (!owner || name === undefined) return undefined;
    const union = this.#unions.find((one) => one.owner === owner);
    const taken = union ? [union.options[union.chosen]!] : this.parts;
    const mapping = mappingOf(owner);
    const mapped = [...taken, ...this.parts.filter((part) => part !== owner)]
      .map((part) => mapping.find(([, target]) => target.value === part.value))
      .find(Boolean);
    const value = mapped?.[0] ?? taken.find(({ isComponent }) => isComponent)?.name;
    return value === undefined ? undefined : { name, value };
  }
}

const exists = (item: Item | undefined): item is Item => item?.exists === true;

/** A base schema that is used directly stands for one of those that its discriminator maps to. */
function unionsOf(part: Item, isUsedDirectly: boolean): [keyword: string, options: Item[]][] {
  const isNull = (option: Item): number => Number(option.raw('type').value === 'null');
  const unions = ['oneOf', 'anyOf']
    .map((keyword): [string, Item[]] => [
      keyword,
      part
        .get(keyword)
        .items()
        .sort((a, b) => isNull(a) - isNull(b)),
    ])
    .filter(([, options]) => options.length > 0);
  const heirs = unions.length === 0 && isUsedDirectly ? mappingOf(part).map(([, target]) => target) : [];
  return heirs.length > 0 ? [['discriminator', heirs]] : unions;
}

/** A discriminator maps each value to a schema, by a reference or by its name. */
function mappingOf(owner: Item): [value: string, target: Item][] {
  const mapping = owner.raw('discriminator').raw('mapping');
  return mapping.keys().flatMap((key): [string, Item][] => {
    const written = mapping.raw(key).text ?? '';
    const target = [`#/components/schemas/${written}`, written]
      .map(($ref) => mapping.with({ [key]: { $ref } }).tryGet(key))
      .find(exists);
    return target ? [[key, target]] : [];
  });
}
