import type { Alphabet } from './alphabet.js';
import { NONE, type Table } from './table.js';

/** A deterministic machine whose states each show an output. It may be partial. */
export class Moore<I = string, O = string> {
  readonly kind = 'moore';
  /** @internal */
  readonly alphabet: Alphabet<I>;
  /** @internal The values that the table's labels stand for; no two are equal. */
  readonly outputs: readonly O[];
  /** @internal Every transition has output 0. */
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

  output(state: number): O | undefined {
    return this.outputs[this.table.label[state] ?? NONE];
  }

  /**
   * The output of the state that each input of `word` leads to; fewer if the word leaves a partial machine.
   * The output before any input is `output(initial)`.
   */
  run(word: Iterable<I>): O[] {
    const { next, label, width } = this.table;
    const outputs: O[] = [];
    let state = this.initial;
    for (const input of this.alphabet.encode(word)) {
      state = next[state * width + input]!;
      if (state === NONE) break;
      outputs.push(this.outputs[label[state]!]!);
    }
    return outputs;
  }
}
