import type { Combiner } from './combiners.js';
import { Pairs } from './pairs.js';
import { NONE } from './table.js';

/** An operand of a product. NONE is a state too: it rejects, and nothing leaves it. */
export interface Operand {
  readonly initial: number;
  accepting(state: number): boolean;
}

/** The states of a lazy product: pairs of the operands' states, numbered as they are met. */
export class Product implements Operand {
  readonly initial = 0;
  protected readonly pairs = new Pairs();
  readonly #accepting: boolean[] = [];
  readonly #accepts: (left: number, right: number) => boolean;

  constructor(left: Operand, right: Operand, combiner: Combiner) {
    this.#accepts = (p, q) => combiner(left.accepting(p), right.accepting(q));
    this.pairs.numberOf(left.initial, right.initial);
  }

  get explored(): number {
    return this.pairs.size;
  }

  accepting(state: number): boolean {
    if (state === NONE) return false;
    return (this.#accepting[state] ??= this.#accepts(this.pairs.left[state]!, this.pairs.right[state]!));
  }

  pairOf(state: number): [number | undefined, number | undefined] {
    const [p, q] = [this.pairs.left[state], this.pairs.right[state]];
    return [p === NONE ? undefined : p, q === NONE ? undefined : q];
  }
}
