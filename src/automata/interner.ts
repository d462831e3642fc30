/**
 * Numbers for values, so that everything further in compares integers. Values are equal when their contents are:
 * the order of an object's keys does not count, nor does identity, except for functions and symbols.
 */
import { StateglassError } from '../errors.js';
import { isA, isError, isPlain } from './built-ins.js';

const MAX_DEPTH = 200;

export class Interner<T> {
  /** The values, by number. */
  readonly values: T[] = [];
  readonly #primitives = new Map<unknown, number>();
  readonly #structures = new Map<string, number>();
  readonly #identities = new Map<unknown, number>();

  /** The number of `value`, which is added if it is new. */
  intern(value: T): number {
    let id = this.find(value);
    if (id === undefined) {
      id = this.values.push(value) - 1;
      if (isObject(value)) this.#structures.set(this.#key(value, 0), id);
      else this.#primitives.set(value, id);
    }
    return id;
  }

  find(value: T): number | undefined {
    return isObject(value) ? this.#structures.get(this.#key(value, 0)) : this.#primitives.get(value);
  }

  #key(value: unknown, depth: number): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function' || typeof value === 'symbol') {
      if (!this.#identities.has(value)) this.#identities.set(value, this.#identities.size);
      return `#${this.#identities.get(value)}`;
    }
    if (!isObject(value)) return String(value);
    if (depth === MAX_DEPTH) {
      throw new StateglassError(
        'LIMIT_EXCEEDED',
        `An input or output contains itself, or is nested more than ${MAX_DEPTH} deep.`,
      );
    }
    const keys = (items: Iterable<unknown>): string[] =>
      Array.from(items, (item) => this.#key(item, depth + 1));
    if (Array.isArray(value)) return `[${keys(value).join()}]`;
    const fields = (): string => `{${keys(Object.entries(value)).sort().join()}}`;
    if (isPlain(value)) return fields();
    if (isA(value, 'Map')) return `Map(${keys(value).sort().join()})`;
    if (isA(value, 'Set')) return `Set(${keys(value).sort().join()})`;
    if (isA(value, 'Date')) return `Date(${value.getTime()})`;
    if (isA(value, 'RegExp') || isA(value, 'URL')) return `Text(${JSON.stringify(String(value))})`;
    if (isA(value, 'ArrayBuffer')) return `Bytes(${new Uint8Array(value).join()})`;
    if (isA(value, 'Uint8Array')) return `Bytes(${value.join()})`;
    if (isError(value)) return `Error(${JSON.stringify(String(value))})${fields()}`;
    if (Object.keys(value).length > 0 || 'BYTES_PER_ELEMENT' in value) return fields();
    // All such values would be equal, and a system that gives them would pass for one with a single state.
    throw new StateglassError(
      'INVALID_ARGUMENT',
      `An input or output holds an instance of ${value.constructor.name || 'a class'}, which has no enumerable ` +
        'fields to compare. Give what matters of it, as text, a number or a plain object.',
    );
  }
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
