import type { AnyModel } from '../../automata/kinds.js';
import { StateglassError } from '../../errors.js';
import type { DotKind, Reading } from '../dot/reading.js';
import type { Diagram, Placed } from '../dot/states.js';
import { type Listing, MAX_TABLE_CELLS, type Transition } from '../model.js';

/** Stores each transition. `store` returns false if a different one is in its place. */
export type Fill = (store: (transition: Transition<unknown, unknown>) => boolean) => void;

/** All that the formats need of one kind of model. */
export interface Codec<M extends AnyModel> {
  /** The states and transitions, by state and then by input. */
  list(model: M): Pick<Listing<unknown, unknown>, 'alphabet' | 'withoutOutputs' | 'states' | 'transitions'>;
  assemble(listing: Listing<unknown, unknown>, fill: Fill): M;
  /** The keys of its JSON: for the inputs, of a state, and of a transition beside `from`, `input` and `to`. */
  readonly jsonKeys: {
    readonly symbols: 'inputs' | 'alphabet';
    readonly state: readonly string[];
    readonly transition: readonly string[];
    /** Those that only some transitions have. */
    readonly optional?: readonly string[];
  };
  /** Reads the nodes and edges of a DOT graph. */
  readDot(diagram: Diagram, reading: Reading, kind: DotKind): DotListing;
}

export type DotListing = Omit<Listing<string, string>, 'kind' | 'transitions'> & {
  readonly transitions: readonly Placed[];
};

export function checkCells({ states, inputs }: Listing<unknown, unknown>): void {
  if (states.length * inputs.length <= MAX_TABLE_CELLS) return;
  throw new StateglassError(
    'LIMIT_EXCEEDED',
    `${states.length} states times ${inputs.length} inputs is past the limit of ${MAX_TABLE_CELLS}.`,
  );
}

export function listStates<T>({ size }: AnyModel, entry: (state: number) => T): T[] {
  return Array.from({ length: size }, (_, state) => entry(state));
}
