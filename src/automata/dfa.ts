import type { Alphabet } from './alphabet.js';
import { NONE, stateAfter, type Table } from './table.js';

/** A deterministic finite automaton. It may be partial: a missing transition rejects. */
export class Dfa<I = string> {
  readonly kind = 'dfa';
  /** @internal */
  readonly alphabet: Alphabet<I>;
  /** @internal Accepting states have label 1 and the others 0; every transition has output 0. */
  readonly table: Table;

  /** @internal */
  constructor(alphabet: Alphabet<I>, table: Table) {
    this.alphabet = alphabet;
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

  isAccepting(state: number): boolean {
    return this.table.label[state] === 1;
  }

  accepts(word: Iterable<I>): boolean {
    return this.isAccepting(stateAfter(this.table, this.alphabet.encode(word)));
  }
}
