/**
 * Shortest well-matched words to locations: Knuth, "A generalization of Dijkstra's algorithm" (1977). Locations are
 * settled in the order of their words' lengths, and each new one is combined with all settled before it, as caller
 * and as inside. That visits every return transition between reachable locations once.
 *
 * A shortest word can be exponentially long, so words are kept as recipes and spelt only on demand.
 */
import { StateglassError } from '../../errors.js';
import { NONE } from '../table.js';
import { checkSize, forEachBracket, type SevpaSteps } from './table.js';

const MAX_WORD_LENGTH = 10_000_000;

/** The word of `from`, then `symbol`; and if that is a call, the word of `inside`, then `ret`. */
interface Recipe {
  readonly length: number;
  readonly from: number;
  readonly symbol: number;
  readonly inside: number;
  readonly ret: number;
}

export class Reach {
  /** The locations reached, nearest first. The order depends on the automaton's shape, not on its numbering. */
  readonly order: number[] = [];
  /** The location that satisfied `until`. */
  readonly found: number | undefined;
  readonly #recipes: (Recipe | undefined)[] = [];
  /** By length, the locations that were offered a word of that length. */
  readonly #offers = new Map<number, number[]>();

  constructor(steps: SevpaSteps, until?: (location: number) => boolean) {
    this.#offer(steps.initial, 0, NONE, NONE, NONE, NONE);
    while (this.#offers.size > 0) {
      const length = [...this.#offers.keys()].reduce((a, b) => Math.min(a, b));
      const nearest = this.#offers.get(length)!.filter((location) => this.lengthTo(location) === length);
      this.#offers.delete(length);
      this.found = until && nearest.find((location) => until(location));
      if (this.found !== undefined) return;
      checkSize(this.order.length + nearest.length, steps.symbols);
      for (const location of nearest) this.#settle(steps, location);
    }
  }

  /** The length of a shortest word to `location`, if it was reached. */
  lengthTo(location: number): number | undefined {
    return this.#recipes[location]?.length;
  }

  wordTo(location: number): number[] | undefined {
    const length = this.lengthTo(location);
    if (length === undefined) return undefined;
    if (length > MAX_WORD_LENGTH) {
      throw new StateglassError(
        'LIMIT_EXCEEDED',
        `The shortest word to location ${location} has ${length} symbols; the limit is ${MAX_WORD_LENGTH}.`,
      );
    }
    const word: number[] = [];
    const pending: (Recipe | number)[] = [this.#recipes[location]!];
    for (let part; (part = pending.pop()) !== undefined;) {
      if (typeof part === 'number') word.push(part);
      else if (part.from !== NONE) {
        if (part.inside !== NONE) pending.push(part.ret, this.#recipes[part.inside]!);
        pending.push(part.symbol, this.#recipes[part.from]!);
      }
    }
    return word;
  }

  #settle(steps: SevpaSteps, location: number): void {
    const length = this.lengthTo(location)!;
    this.order.push(location);
    for (let symbol = 0; symbol < steps.symbols.firstCall; symbol++) {
      this.#offer(steps.internal(location, symbol), length + 1, location, symbol, NONE, NONE);
    }
    forEachBracket(steps.symbols, (call, ret) => {
      for (const other of this.order) {
        const total = length + this.lengthTo(other)! + 2;
        this.#offer(steps.nested(location, call, other, ret), total, location, call, other, ret);
        this.#offer(steps.nested(other, call, location, ret), total, other, call, location, ret);
      }
    });
  }

  #offer(target: number, length: number, from: number, symbol: number, inside: number, ret: number): void {
    if (target === NONE) return;
    const known = this.#recipes[target];
    if (known && known.length <= length) return;
    this.#recipes[target] = { length, from, symbol, inside, ret };
    const offers = this.#offers.get(length);
    if (offers) offers.push(target);
    else this.#offers.set(length, [target]);
  }
}
