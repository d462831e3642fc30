import type { Alphabet } from './alphabet.js';
import { NONE, outputsAlong, type Table } from './table.js';

/** A deterministic machine that answers each input with an output. It may be partial. */
export class Mealy<I = string, O = string> {
  readonly kind = 'mealy';
  /** @internal */
  readonly alphabet: Alphabet<I>;
  /** @internal The values that the table's output numbers stand for; no two are equal. */
  readonly outputs: readonly O[];
  /** @internal */
  readonly table: Table;

  /** @internal */
  constructor(alphabet: Alphabet<I>, outputs: readonly O[], table: Table) {
    this.alphabet = alphabet;
    this.outputs = outputs;
    this.table = table;
  }

  /** States are the integers from 0 to `size - 1`. */
  get size(): number {
    return this.table.size;
  }

  get initial(): number {
    return this.table.initial;
  }

  get inputs(): readonly I[] {
    return this.alphabet.symbols;
  }

  successor(state: number, input: I): number | undefined {
    const target = this.table.next[state * this.table.width + this.alphabet.indexOf(input)];
    return target === NONE ? undefined : target;
  }

  output(state: number, input: I): O | undefined {
    return this.outputs[this.table.out[state * this.table.width + this.alphabet.indexOf(input)] ?? NONE];
  }

  /** One output for each input of `word`; fewer if the word leaves a partial machine. */
  run(word: Iterable<I>): O[] {
    return outputsAlong(this.table, this.alphabet.encode(word)).map((output) => this.outputs[output]!);
  }
}
