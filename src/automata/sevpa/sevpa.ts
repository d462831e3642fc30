import { Stack } from 'immutable';
import { checkState } from '../check-state.js';
import { NONE } from '../table.js';
import type { NestedAlphabet } from './alphabet.js';
import { locationAfter, type SevpaSteps, type SevpaTable } from './table.js';

/** A point in a run. Nothing in it ever changes, so a run can be continued from it in several ways. */
export interface Configuration<I> {
  readonly location: number;
  /** The calls that are open, latest first, each with the location in which it was read. */
  readonly stack: Stack<{ readonly location: number; readonly call: I }>;
}

/** What a stored 1-SEVPA and a view share. Locations are integers. */
export abstract class SevpaLike<I = string> {
  readonly alphabet: NestedAlphabet<I>;
  /** @internal */
  abstract readonly steps: SevpaSteps;

  /** @internal */
  constructor(alphabet: NestedAlphabet<I>) {
    this.alphabet = alphabet;
  }

  /** @internal `location`, if there is such a one. */
  abstract checked(location: number): number;

  /** Where a run starts, and where every call leads. */
  get initial(): number {
    return this.steps.initial;
  }

  get inputs(): readonly I[] {
    return this.alphabet.symbols;
  }

  isAccepting(location: number): boolean {
    return this.steps.accepting(this.checked(location));
  }

  internalSuccessor(location: number, input: I): number | undefined {
    return present(this.steps.internal(this.checked(location), this.alphabet.indexIn('internal', input)));
  }

  /** Where the return `input` leads from `location`, when it pops `top`. */
  returnSuccessor(location: number, input: I, top: { location: number; call: I }): number | undefined {
    const call = this.alphabet.indexIn('call', top.call);
    const ret = this.alphabet.indexIn('return', input);
    return present(this.steps.nested(this.checked(top.location), call, this.checked(location), ret));
  }

  /** `undefined` if the transition is missing, or `input` is a return and no call is open. */
  successor({ location, stack }: Configuration<I>, input: I): Configuration<I> | undefined {
    const kind = this.alphabet.classOf(this.alphabet.indexOf(input));
    if (kind === 'call') return { location: this.initial, stack: stack.push({ location, call: input }) };
    const top = stack.peek();
    const target =
      kind === 'internal'
        ? this.internalSuccessor(location, input)
        : top && this.returnSuccessor(location, input, top);
    return target === undefined
      ? undefined
      : { location: target, stack: kind === 'return' ? stack.pop() : stack };
  }

  /** Where `word` leads, from the start or from `from`. Calls may stay open. */
  run(
    word: Iterable<I>,
    from: Configuration<I> = { location: this.initial, stack: Stack() },
  ): Configuration<I> | undefined {
    let at: Configuration<I> | undefined = from;
    for (const input of this.alphabet.decode(this.alphabet.encode(word))) at &&= this.successor(at, input);
    return at;
  }

  /** A word that is not well matched is rejected. */
  accepts(word: Iterable<I>): boolean {
    return this.steps.accepting(locationAfter(this.steps, this.alphabet.encode(word)));
  }
}

/** A single-entry visibly pushdown automaton with one module. It may be partial: a missing transition rejects. */
export class Sevpa<I = string> extends SevpaLike<I> {
  readonly kind = 'sevpa';
  /** @internal */
  readonly steps: SevpaTable;

  /** @internal */
  constructor(alphabet: NestedAlphabet<I>, table: SevpaTable) {
    super(alphabet);
    this.steps = table;
  }

  /** Locations are the integers from 0 to `size - 1`. */
  get size(): number {
    return this.steps.size;
  }

  /** @internal */
  checked(location: number): number {
    return checkState(location, this.size, 'location');
  }
}

function present(location: number): number | undefined {
  return location === NONE ? undefined : location;
}
