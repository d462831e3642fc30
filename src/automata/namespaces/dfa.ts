/** The `dfa` namespace. Every function takes a view in place of a stored DFA. */
import { shortestWordTo } from '../access.js';
import { type Combiner, COMBINERS } from '../combiners.js';
import { type DfaLike, dfaSteps, DfaView, materialize } from '../dfa-view.js';
import type { Dfa } from '../dfa.js';
import * as stored from '../operations.js';

export { dfaFrom as from } from '../definitions.js';
export { materialize };

/** A view that accepts where `combiner` says so. The two must have the same inputs, in any order. */
export const combine = <I>(a: DfaLike<I>, b: DfaLike<I>, combiner: Combiner): DfaView<I> =>
  new DfaView(a, b, combiner);
export const and = <I>(a: DfaLike<I>, b: DfaLike<I>): DfaView<I> => combine(a, b, COMBINERS.and);
export const or = <I>(a: DfaLike<I>, b: DfaLike<I>): DfaView<I> => combine(a, b, COMBINERS.or);
export const xor = <I>(a: DfaLike<I>, b: DfaLike<I>): DfaView<I> => combine(a, b, COMBINERS.xor);
export const equiv = <I>(a: DfaLike<I>, b: DfaLike<I>): DfaView<I> => combine(a, b, COMBINERS.equiv);
export const impl = <I>(a: DfaLike<I>, b: DfaLike<I>): DfaView<I> => combine(a, b, COMBINERS.impl);
export const complement = <I>(a: DfaLike<I>): DfaView<I> => combine(a, a, (accepts) => !accepts);

/** A shortest word to a state that satisfies `predicate`. A view is visited only as far as that state. */
export function computeAccessSequence<I>(
  a: DfaLike<I>,
  predicate: (state: number) => boolean,
): I[] | undefined {
  const word = shortestWordTo(dfaSteps(a), predicate);
  return word && a.alphabet.decode(word);
}

/** A shortest accepted word. */
export function findAcceptedWord<I>(a: DfaLike<I>): I[] | undefined {
  return computeAccessSequence(a, (state) => a.isAccepting(state));
}

/** A shortest rejected word. */
export function findRejectedWord<I>(a: DfaLike<I>): I[] | undefined {
  return findAcceptedWord(complement(a));
}

/** A shortest word that only one of the two accepts. */
export function findSeparatingWord<I>(a: DfaLike<I>, b: DfaLike<I>): I[] | undefined;
/** A shortest word that is accepted from only one of two states. */
export function findSeparatingWord<I>(a: DfaLike<I>, p: number, q: number): I[] | undefined;
export function findSeparatingWord<I>(a: DfaLike<I>, b: DfaLike<I> | number, q?: number): I[] | undefined {
  if (typeof b === 'number') return stored.findSeparatingWord(materialize(a), b, q!);
  if (a.kind === 'dfa-view' || b.kind === 'dfa-view') return findAcceptedWord(xor(a, b));
  return stored.findSeparatingWord(a, b);
}

export const testEquivalence = <I>(a: DfaLike<I>, b: DfaLike<I>): boolean =>
  findSeparatingWord(a, b) === undefined;

/** The smallest DFA of the same language, canonically numbered: complete if `a` is, and else without a sink. */
export const minimize = <I>(a: DfaLike<I>): Dfa<I> => stored.minimize(materialize(a));
export const canonicalize = <I>(a: DfaLike<I>): Dfa<I> => stored.canonicalize(materialize(a));
export const findReachableStates = <I>(a: DfaLike<I>): number[] => stored.findReachableStates(materialize(a));
export const computeAccessSequences = <I>(a: DfaLike<I>): (I[] | undefined)[] =>
  stored.computeAccessSequences(materialize(a));
export const computeStateCover = <I>(a: DfaLike<I>): I[][] => stored.computeStateCover(materialize(a));
export const computeTransitionCover = <I>(a: DfaLike<I>): I[][] =>
  stored.computeTransitionCover(materialize(a));
export const findCharacterizingSet = <I>(a: DfaLike<I>): I[][] =>
  stored.findCharacterizingSet(materialize(a));
export const findStateIdentifiers = <I>(a: DfaLike<I>, options?: { harmonized?: boolean }): I[][][] =>
  stored.findStateIdentifiers(materialize(a), options);
