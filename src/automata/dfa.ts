import { FiniteMachine } from './finite-machine.js';
import { stateAfter } from './table.js';

/** A deterministic finite automaton. It may be partial: a missing transition rejects. */
export class Dfa<I = string> extends FiniteMachine<I> {
  readonly kind = 'dfa';

  isAccepting(state: number): boolean {
    return this.table.label[state] === 1;
  }

  accepts(word: Iterable<I>): boolean {
    return this.isAccepting(stateAfter(this.table, this.alphabet.encode(word)));
  }
}
