/**
 * The `sevpa` namespace. Every function takes a view in place of a stored automaton, and partial automata too.
 * None takes an alphabet, and `overOwnAlphabet` refuses one.
 */
import { type Combiner, COMBINERS } from '../combiners.js';
import { characterizingSet } from '../identifiers.js';
import { separatingWord } from '../separating-word.js';
import { type Context, Contexts } from '../sevpa/contexts.js';
import { minimizeSevpa } from '../sevpa/minimize.js';
import { overOwnAlphabet } from '../sevpa/own-alphabet.js';
import { Reach } from '../sevpa/reach.js';
import { Sevpa, type SevpaLike } from '../sevpa/sevpa.js';
import { toSPA as convertToSpa } from '../sevpa/to-spa.js';
import { materialize as store, SevpaView } from '../sevpa/view.js';

export { sevpaFrom as from } from '../sevpa/definition.js';

/** A view as a stored automaton, with the same numbers for its locations. This visits every reachable pair. */
export const materialize = overOwnAlphabet(store);

/** The same language as a system of procedural automata. */
export const toSPA = overOwnAlphabet(convertToSpa);

/** A view that accepts a well-matched word where `combiner` says so, and no other word. */
export const combine = overOwnAlphabet(
  <I>(a: SevpaLike<I>, b: SevpaLike<I>, combiner: Combiner): SevpaView<I> => new SevpaView(a, b, combiner),
);
export const and = overOwnAlphabet(<I>(a: SevpaLike<I>, b: SevpaLike<I>): SevpaView<I> =>
  combine(a, b, COMBINERS.and),
);
export const or = overOwnAlphabet(<I>(a: SevpaLike<I>, b: SevpaLike<I>): SevpaView<I> =>
  combine(a, b, COMBINERS.or),
);
export const xor = overOwnAlphabet(<I>(a: SevpaLike<I>, b: SevpaLike<I>): SevpaView<I> =>
  combine(a, b, COMBINERS.xor),
);
export const equiv = overOwnAlphabet(<I>(a: SevpaLike<I>, b: SevpaLike<I>): SevpaView<I> =>
  combine(a, b, COMBINERS.equiv),
);
export const impl = overOwnAlphabet(<I>(a: SevpaLike<I>, b: SevpaLike<I>): SevpaView<I> =>
  combine(a, b, COMBINERS.impl),
);
/** The well-matched words that `a` rejects. */
export const complement = overOwnAlphabet(<I>(a: SevpaLike<I>): SevpaView<I> =>
  combine(a, a, (accepts) => !accepts),
);

/** The smallest 1-SEVPA of the same language, canonically numbered: complete if `a` is, and else without a sink. */
export const minimize = overOwnAlphabet(<I>(a: SevpaLike<I>): Sevpa<I> => {
  return new Sevpa(a.alphabet, minimizeSevpa(a.steps));
});

/** A shortest well-matched word to a location that satisfies `predicate`. A view is visited only that far. */
export const computeAccessSequence = overOwnAlphabet(
  <I>(a: SevpaLike<I>, predicate: (location: number) => boolean): I[] | undefined => {
    const reach = new Reach(a.steps, predicate);
    return reach.found === undefined ? undefined : a.alphabet.decode(reach.wordTo(reach.found)!);
  },
);

/** By location, a shortest well-matched word that leads to it, if any does. */
export const computeAccessSequences = overOwnAlphabet(<I>(a: SevpaLike<I>): (I[] | undefined)[] => {
  const { steps, size } = materialize(a);
  const reach = new Reach(steps);
  return Array.from({ length: size }, (_, location) => {
    const word = reach.wordTo(location);
    return word && a.alphabet.decode(word);
  });
});

/** The locations that some well-matched word leads to, nearest first. */
export const findReachableLocations = overOwnAlphabet(<I>(a: SevpaLike<I>): number[] => {
  return new Reach(a.steps).order;
});

/** A shortest accepted word. */
export const findAcceptedWord = overOwnAlphabet(<I>(a: SevpaLike<I>): I[] | undefined => {
  return computeAccessSequence(a, (location) => a.isAccepting(location));
});

/** A shortest rejected word that is well matched. */
export const findRejectedWord = overOwnAlphabet(<I>(a: SevpaLike<I>): I[] | undefined => {
  return findAcceptedWord(complement(a));
});

/** A shortest word that only one of the two accepts. */
function separate<I>(a: SevpaLike<I>, b: SevpaLike<I>): I[] | undefined;
/** A prefix and a suffix around which the words of only one of two locations are accepted. */
function separate<I>(a: SevpaLike<I>, p: number, q: number): Context<I> | undefined;
function separate<I>(a: SevpaLike<I>, b: SevpaLike<I> | number, q?: number): I[] | Context<I> | undefined {
  if (typeof b !== 'number') return findAcceptedWord(xor(a, b));
  const stored = materialize(a);
  const contexts = new Contexts(stored.steps);
  const word = separatingWord(contexts.table, contexts.table, stored.checked(b), stored.checked(q!));
  return word && decode(a, contexts.spell(word));
}

export const findSeparatingWord = overOwnAlphabet(separate);

export const testEquivalence = overOwnAlphabet(<I>(a: SevpaLike<I>, b: SevpaLike<I>): boolean => {
  const { steps } = xor(a, b);
  return new Reach(steps, (location) => steps.accepting(location)).found === undefined;
});

/** Prefixes and suffixes that together separate all locations that are not equivalent. */
export const findCharacterizingSet = overOwnAlphabet(<I>(a: SevpaLike<I>): Context<I>[] => {
  const contexts = new Contexts(materialize(a).steps);
  return characterizingSet(contexts.table).map((word) => decode(a, contexts.spell(word)));
});

function decode<I>({ alphabet }: SevpaLike<I>, { prefix, suffix }: Context): Context<I> {
  return { prefix: alphabet.decode(prefix), suffix: alphabet.decode(suffix) };
}
