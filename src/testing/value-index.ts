import { Interner } from '../automata/interner.js';
import { textOf } from '../automata/text.js';

/**
 * Finds a value among a model's inputs or outputs. DOT keeps only text, so where all of them are strings, a value also
 * matches the text that it would have been saved as: 200 matches "200", and an object its JSON in any order of keys.
 */
export class ValueIndex {
  readonly isText: boolean;
  readonly #values = new Interner<unknown>();
  /** The strings that hold JSON, by the number of what they hold. */
  readonly #structures = new Interner<unknown>();
  readonly #holders: number[] = [];

  constructor(values: readonly unknown[]) {
    this.isText = values.every((value) => typeof value === 'string');
    values.forEach((value, index) => {
      this.#values.intern(value);
      if (!this.isText || !/^[[{]/.test(value as string)) return;
      try {
        this.#holders[this.#structures.intern(JSON.parse(value as string))] ??= index;
      } catch {
        // It only looked like JSON, and matches as text alone.
      }
    });
  }

  find(value: unknown): number | undefined {
    const same = this.#values.find(value);
    if (same !== undefined || !this.isText || typeof value === 'string') return same;
    return this.#values.find(textOf(value)) ?? this.#holders[this.#structures.find(value) ?? -1];
  }
}

/** For each value of `b`, the place in `a` of the one that it matches. */
export function correspond(a: readonly unknown[], b: readonly unknown[]): (number | undefined)[] {
  const inA = new ValueIndex(a);
  if (inA.isText) return b.map((value) => inA.find(value));
  const inB = new ValueIndex(b);
  const places: (number | undefined)[] = b.map(() => undefined);
  a.forEach((value, place) => {
    const found = inB.find(value);
    if (found !== undefined) places[found] ??= place;
  });
  return places;
}
