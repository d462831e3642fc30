/** The seed of every run that names none. */
export const DEFAULT_SEED = 1;

/**
 * The only source of chance: Chris Doty-Humphrey's sfc32. It uses 32-bit integer arithmetic alone, so a seed gives
 * the same numbers on every platform. Not for secrets.
 */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number = DEFAULT_SEED) {
    this.#state.set([0x9e3779b9, seed, Math.floor(seed / 2 ** 32), 1]);
    for (let round = 0; round < 15; round++) this.float(); // lets neighbouring seeds drift apart
  }

  /** A number from 0 up to, but not including, 1. */
  float(): number {
    const state = this.#state;
    const b = state[1]!;
    const c = state[2]!;
    const result = (state[0]! + b + state[3]!++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  /** An integer from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.float() * bound);
  }

  chance(probability: number): boolean {
    return this.float() < probability;
  }

  /** One of `items`, which must not be empty. */
  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)]!;
  }

  /** Shuffles `items` in place. */
  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j]!, items[i]!];
    }
    return items;
  }
}

/** A 32-bit hash of a hash and one more integer. */
export function mix(hash: number, value: number): number {
  const stirred = Math.imul(hash ^ value, 0x2c1b3c6d);
  const again = Math.imul(stirred ^ (stirred >>> 15), 0x297a2d39);
  return again ^ (again >>> 15);
}
