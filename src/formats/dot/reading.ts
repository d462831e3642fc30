/** What all steps of reading one DOT file share. */
import type { Kind } from '../../automata/kinds.js';
import type { ErrorCode } from '../../errors.js';
import type { Attributes } from './graph.js';

/** A machine without outputs is read as a Mealy machine whose outputs are all empty. */
export type DotKind = Kind | 'no_outputs';

/** Refuses the file because of what stands at a node or edge. */
export type Refuse = (message: string, at?: { readonly offset: number }, code?: ErrorCode) => never;

export interface Reading {
  /** The graph's attributes. What they state is not guessed. */
  readonly stated: Attributes;
  readonly refuse: Refuse;
  /** Reports a guess, with what to write to settle it. */
  readonly warn: (message: string) => void;
}
