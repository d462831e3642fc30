import { StateglassError } from '../errors.js';
import { didYouMean } from '../suggest.js';
import { Interner } from './interner.js';
import type { Word } from './table.js';
import { textOf } from './text.js';

/** A machine's inputs, and the translation between them and their numbers. */
export class Alphabet<I> {
  readonly #interner = new Interner<I>();

  constructor(symbols: Iterable<I>) {
    for (const symbol of symbols) {
      if (this.#interner.find(symbol) !== undefined) {
        throw new StateglassError('INVALID_ALPHABET', `The input "${textOf(symbol)}" is listed twice.`);
      }
      this.#interner.intern(symbol);
    }
    Object.freeze(this.symbols);
  }

  get symbols(): readonly I[] {
    return this.#interner.values;
  }

  get size(): number {
    return this.symbols.length;
  }

  find(symbol: I): number | undefined {
    return this.#interner.find(symbol);
  }

  /** The number of `symbol`, which must be in the alphabet. */
  indexOf(symbol: I): number {
    const index = this.find(symbol);
    if (index !== undefined) return index;
    const name = textOf(symbol);
    const twin = this.symbols.find((other) => textOf(other) === name && typeof other !== typeof symbol);
    const hint =
      twin === undefined
        ? didYouMean(name, this.symbols.map(textOf))
        : ` Its type is ${typeof symbol}, and that of the input is ${typeof twin}.`;
    throw new StateglassError('UNKNOWN_INPUT', `"${name}" is not an input.${hint}`);
  }

  encode(word: Iterable<I>): number[] {
    return Array.from(word, (symbol) => this.indexOf(symbol));
  }

  decode(word: Word): I[] {
    return word.map((index) => this.symbols[index]!);
  }
}
