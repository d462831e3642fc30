import { StateglassError } from '../../errors.js';
import { matchInputs } from '../align.js';
import { checkState } from '../check-state.js';
import type { Combiner } from '../combiners.js';
import { Product } from '../product.js';
import { textOf } from '../text.js';
import type { NestedAlphabet } from './alphabet.js';
import { Reach } from './reach.js';
import { Sevpa, SevpaLike } from './sevpa.js';
import { type SevpaSteps, SevpaTable, type Symbols } from './table.js';

class SevpaProduct extends Product implements SevpaSteps {
  readonly symbols: Symbols;
  readonly #left: SevpaSteps;
  readonly #right: SevpaSteps;
  readonly #columns: readonly number[];

  constructor(left: SevpaSteps, right: SevpaSteps, columns: readonly number[], combiner: Combiner) {
    super(left, right, combiner);
    this.symbols = left.symbols;
    this.#left = left;
    this.#right = right;
    this.#columns = columns;
  }

  internal(location: number, symbol: number): number {
    const { left, right } = this.pairs;
    return this.pairs.numberOf(
      this.#left.internal(left[location]!, symbol),
      this.#right.internal(right[location]!, this.#columns[symbol]!),
    );
  }

  nested(caller: number, call: number, inside: number, ret: number): number {
    const { left, right } = this.pairs;
    return this.pairs.numberOf(
      this.#left.nested(left[caller]!, call, left[inside]!, ret),
      this.#right.nested(right[caller]!, this.#columns[call]!, right[inside]!, this.#columns[ret]!),
    );
  }
}

/** The product of two 1-SEVPAs, built only as far as it is visited. It is complete, even if they are partial. */
export class SevpaView<I = string> extends SevpaLike<I> {
  readonly kind = 'sevpa-view';
  /** @internal */
  readonly steps: SevpaProduct;

  /** @internal */
  constructor(a: SevpaLike<I>, b: SevpaLike<I>, combiner: Combiner) {
    super(a.alphabet);
    this.steps = new SevpaProduct(a.steps, b.steps, matchClasses(a.alphabet, b.alphabet), combiner);
  }

  /** How many pairs have been met so far. They are the locations from 0 to `explored - 1`. */
  get explored(): number {
    return this.steps.explored;
  }

  /** The operands' locations; `undefined` for one that has met a missing transition. */
  pairOf(location: number): [number | undefined, number | undefined] {
    return this.steps.pairOf(this.checked(location));
  }

  /** @internal */
  checked(location: number): number {
    return checkState(location, this.explored, 'location');
  }
}

/** A view as a stored automaton, with the same numbers for its locations. This visits every reachable pair. */
export function materialize<I>(a: SevpaLike<I>): Sevpa<I> {
  if (a instanceof Sevpa) return a as Sevpa<I>;
  const locations = [...new Reach(a.steps).order.keys()];
  return new Sevpa(
    a.alphabet,
    SevpaTable.from(a.steps, locations, (location) => location),
  );
}

function matchClasses<I>(a: NestedAlphabet<I>, b: NestedAlphabet<I>): number[] {
  const columns = matchInputs(a, b);
  const index = columns.findIndex((column, i) => a.classOf(i) !== b.classOf(column));
  if (index === -1) return columns;
  throw new StateglassError(
    'INVALID_ALPHABET',
    `The two alphabets differ: the first lists "${textOf(a.symbols[index])}" under "${a.classOf(index)}", the second under "${b.classOf(columns[index]!)}".`,
  );
}
