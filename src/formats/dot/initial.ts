/** The initial state: the one that the file marks, or else the one that names, order and edges speak for. */
import { some } from '../../automata/text.js';
import { didYouMean } from '../../suggest.js';
import { quote } from '../place.js';
import type { Node } from './graph.js';
import { linesOf } from './labels.js';
import { Reach } from './reach.js';
import type { Reading } from './reading.js';
import { type Diagram, isAccepting, refuseTwoStarts } from './states.js';

/** The more telling kind of name comes first. */
const START_NAMES = [
  /^(?:[a-z]_)?(?:start|init|initial|begin)(?:_?state)?$/i,
  /^(?:[a-z]{1,2}|state)?[_ ]?0+$/i,
];

/** A state, and why it was taken if other evidence speaks against it. */
type Guess = readonly [state: Node, reason?: string | undefined];

/**
 * @param canAccept Where states can accept, a double outline means that, and not the start.
 * @param implied The state that the kind of automaton points to, if nothing is marked as the start.
 */
export function initialOf(diagram: Diagram, canAccept: boolean, reading: Reading, implied?: Node): number {
  const { states, edges } = diagram;
  const stated = diagram.start ?? rootOf(states, reading) ?? implied;
  if (stated !== undefined) return states.indexOf(stated);

  const reach = new Reach(edges);
  const marked = states.filter((node) => node.color === 'red' || (!canAccept && node.peripheries === '2'));
  // A state that nothing leaves is marked as an error or an end.
  const isMarked = marked.length === 1 && reach.from(marked[0]!).size > 1;
  const [state, reason]: Guess = isMarked ? [marked[0]!] : guess(diagram, reach);

  const reached = reach.from(state);
  const lost = states.filter((node) => !reached.has(node)).map(({ id }) => quote(id));
  if (reason !== undefined || lost.length > 0) {
    reading.warn(
      `No arrow marks the initial state, so ${quote(state.id)} was taken${reason ? `: ${reason}` : ''}. ` +
        (lost.length > 0 ? `That may be wrong, for ${some(lost, 4)} cannot be reached from it. ` : '') +
        `To settle it, add the line ${quote(state.id)} [root=true], or the same for another state.`,
    );
  }
  return states.indexOf(state);
}

function rootOf(states: readonly Node[], { stated: { root }, refuse }: Reading): Node | undefined {
  const [one, other] = states.filter((node) => /^(?:true|yes|1)$/i.test(node.root ?? ''));
  if (one && other) refuseTwoStarts(one, other, other, refuse);
  if (one || !root) return one;
  const ids = states.map(({ id }) => id);
  return states[ids.indexOf(root)] ?? refuse(`The root ${quote(root)} is no state.${didYouMean(root, ids)}`);
}

function guess({ states, edges }: Diagram, reach: Reach): Guess {
  const first = states[0]!;
  const source = edges[0]?.from ?? first;
  const named = namedStart(states);
  const isPutFirst = first.isDeclared && first === source && !isAccepting(first);
  const origins = reach.origins();
  const reachesMost = (state: Node): boolean => reach.from(state).size > states.length / 2;

  if (origins.size === 1) {
    const [origin] = [...origins] as [Node];
    // A stray state that leads into the machine does not outweigh a first state that has more to speak for it.
    const isBacked = named === first ? !isNumber(first) || first === source : isPutFirst && named !== origin;
    if (isBacked && reachesMost(first)) return [first];
    const isAgreed = origin === first || origin === named;
    return [origin, isAgreed ? undefined : 'it alone leads to all other states'];
  }

  const isPossible = (state: Node): boolean => (origins.size > 0 ? origins.has(state) : reachesMost(state));
  if (named && isPossible(named)) {
    if (named === first) return [first];
    // Some tools number states at random, and put the initial one first among both nodes and edges.
    if (isPutFirst && isPossible(first))
      return [
        first,
        isNumber(named) ? undefined : `it comes first, though ${quote(named.id)} is named like a start`,
      ];
    return [named, 'it is named like a start'];
  }
  if (first === source && isPossible(first)) return [first];
  // Accepting states are often declared first, to give them their shape.
  if (isPossible(first) && !(isAccepting(first) && isPossible(source)))
    return [first, 'it is declared first'];
  if (isPossible(source)) return [source, 'the first edge leaves it'];
  const origin = states.find((state) => origins.has(state));
  return origin ? [origin, 'it is the first that leads to all other states'] : [named ?? first];
}

function namedStart(states: readonly Node[]): Node | undefined {
  const nameOf = (node: Node): string => linesOf(node)[0]?.trim() ?? '';
  for (const pattern of START_NAMES) {
    for (const textOf of [({ id }: Node) => id, nameOf]) {
      const named = states.filter((node) => pattern.test(textOf(node)));
      if (named.length === 1) return named[0];
    }
  }
  return undefined;
}

const isNumber = ({ id }: Node): boolean => /^\d+$/.test(id);
