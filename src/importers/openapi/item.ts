import { posix } from 'node:path';
import { StateglassError, type ErrorCode } from '../../errors.js';
import { isExact } from '../../expressions/index.js';
import { isMapping } from '../../symbols/schemas.js';
import { childOf, type Located, type References } from './references.js';

const REFERENCE_LIMIT = 32;

interface Context {
  readonly references: References;
  readonly warnings: Set<string>;
  /** Requests can be made without knowing their responses, so there a broken `$ref` is only worth a warning. */
  readonly isInResponse?: boolean;
}

/** A value with its place, read leniently: what is missing, or of the wrong kind, reads as empty. */
export class Item {
  readonly value: unknown;
  readonly #at: Located;
  readonly #context: Context;
  /** The mappings whose `$ref` led here, and which have more keys. Those keys go before the value's own. */
  readonly #referrers: readonly Item[];

  constructor(at: Located, context: Context, referrers: readonly Item[] = []) {
    this.value = at.value;
    this.#at = at;
    this.#context = context;
    this.#referrers = referrers;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get text(): string | undefined {
    const { value } = this;
    return typeof value === 'string' || typeof value === 'number' || isExact(value)
      ? String(value)
      : undefined;
  }

  /** The key under which it is written, or else the name of its file. */
  get name(): string {
    const { path, file } = this.#at;
    return String(path.at(-1) ?? posix.parse(file.url.pathname).name);
  }

  /** Whether it is a schema that others can name: a component, a definition or a file. */
  get isComponent(): boolean {
    const { path } = this.#at;
    return path.length <= 1 || ['schemas', 'definitions', '$defs'].includes(String(path.at(-2)));
  }

  /** The whole document, as it is written. */
  get document(): Item {
    return new Item(this.#context.references.top, { ...this.#context, isInResponse: false });
  }

  /** What stands beside each `$ref` that led here, and then the value alone. */
  get layers(): Item[] {
    return this.#referrers.length === 0 ? [this] : [...this.#referrers, new Item(this.#at, this.#context)];
  }

  /** A child, or what its `$ref` leads to. */
  get(key: string | number): Item {
    const child = this.raw(key);
    const found = child.#follow();
    if (found instanceof Item) return found;
    if (!child.#context.isInResponse) throw found;
    this.warnOf(found, 'The response is read without it.');
    return child.with(undefined);
  }

  /** Like `get`, but gives nothing for a `$ref` that cannot be followed. */
  tryGet(key: string | number): Item | undefined {
    const found = this.raw(key).#follow();
    return found instanceof Item ? found : undefined;
  }

  /** A child that is data, such as an example, in which `$ref` is a key like any other. */
  raw(key: string | number): Item {
    const referrer =
      key !== '$ref' && this.#referrers.find(({ value }) => Object.hasOwn(value as object, key));
    if (referrer) return referrer.raw(key);
    const child = childOf(this.#at, key);
    if (child.value instanceof Item) return child.value;
    const entersResponses = key === 'responses' && this.#at.path.at(-1) !== 'properties';
    return new Item(child, entersResponses ? { ...this.#context, isInResponse: true } : this.#context);
  }

  keys(): string[] {
    const own = isMapping(this.value) ? Object.keys(this.value) : [];
    if (this.#referrers.length === 0) return own;
    return [...new Set([...own, ...this.#referrers.flatMap((one) => one.keys())])].filter(
      (key) => key !== '$ref',
    );
  }

  items(): Item[] {
    return Array.isArray(this.value) ? this.value.map((_, index) => this.get(index)) : [];
  }

  /** Another value at this place. It may hold items, which keep their own places. */
  with(value: unknown): Item {
    return new Item({ ...this.#at, value }, this.#context);
  }

  /** This mapping with some keys replaced. */
  withKeys(changes: Readonly<Record<string, unknown>>): Item {
    return this.with({ ...Object.fromEntries(this.keys().map((key) => [key, this.raw(key)])), ...changes });
  }

  error(message: string, code: ErrorCode = 'INVALID_FILE'): StateglassError {
    return new StateglassError(code, message, { place: this.#at.file.locate(this.#at.path) });
  }

  warn(message: string): void {
    this.#context.warnings.add(this.error(message).message);
  }

  /** Turns `error` into a warning, which ends with what is done about it. */
  warnOf(error: StateglassError, consequence: string): void {
    this.#context.warnings.add(`${error.message} ${consequence}`);
  }

  #follow(referrers: readonly Item[] = [], hops: number = 0): Item | StateglassError {
    if (!isMapping(this.value) || typeof this.value.$ref !== 'string')
      return referrers.length === 0 ? this : new Item(this.#at, this.#context, referrers);
    if (hops === REFERENCE_LIMIT)
      return this.error(
        `This $ref leads only to others, in a circle or past the limit of ${REFERENCE_LIMIT}.`,
      );
    const reference = this.raw('$ref');
    const target = this.#context.references.find(reference.#at);
    if (target instanceof Error) return reference.error(target.message, target.code);
    return new Item(target, this.#context).#follow(
      this.keys().length > 1 ? [...referrers, this] : referrers,
      hops + 1,
    );
  }
}
