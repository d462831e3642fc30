/**
 * What all formats share. A reader turns text into a `Listing` and a writer turns one into text, so no format knows
 * how automata are stored. A writer goes by the fields that a listing has, and not by its kind.
 */
import type { Kind } from '../automata/kinds.js';
import type { Machine } from '../automata/machine.js';
import type { VisiblyPushdownAlphabet } from '../automata/sevpa/alphabet.js';
import type { Sevpa } from '../automata/sevpa/sevpa.js';

/** Whatever a model file can hold. `kind` tells which. */
export type Model<I = unknown, O = unknown> = Machine<I, O> | Sevpa<I>;

export interface Transition<I, O> {
  readonly from: number;
  readonly input: I;
  readonly to: number;
  /** Present in a Mealy machine, even if it is `undefined`. */
  readonly output?: O;
  /** On a return of a 1-SEVPA: the call that it ends, and the state in which that was read. */
  readonly pops?: { readonly state: number; readonly call: I };
}

/** A model as plain lists. */
export interface Listing<I, O> {
  readonly kind: Kind;
  readonly inputs: readonly I[];
  /** In a 1-SEVPA: the same inputs by class. */
  readonly alphabet?: VisiblyPushdownAlphabet<I>;
  /** In a Mealy machine: that it says only which inputs are possible. Each output is then the empty text. */
  readonly withoutOutputs?: boolean;
  readonly initial: number;
  /** For each state: its output in a Moore machine, or whether it accepts. */
  readonly states: readonly { readonly output?: O; readonly accepting?: boolean }[];
  readonly transitions: readonly Transition<I, O>[];
}

export const MAX_TRANSITIONS = 1_000_000;

/** The most states times inputs. A partial machine pays for the transitions that it lacks, too. */
export const MAX_TABLE_CELLS = 16_000_000;
