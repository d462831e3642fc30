/** How a run gets to the next transition: by walking on from where it stands, if that is cheaper than a reset. */
import { NONE } from '../../automata/table.js';
import type { Task } from '../../oracles/query.js';
import type { Hypothesis } from '../hypothesis.js';

/** A search for a way looks at about this many states at most. */
const MOST_STATES = 48;

/** Settled transitions that lead from a node to a state. */
export interface Route {
  readonly from: number;
  readonly state: number;
  readonly transitions: readonly number[];
}

/** A shortest route from the node `from` to a state that is a `goal`, if one has at most `limit` transitions. */
export function findRoute(
  hypothesis: Hypothesis,
  from: number,
  goal: (state: number) => boolean,
  limit: number,
): Route | undefined {
  const start = from === NONE ? NONE : hypothesis.stateOf(from);
  if (start === NONE) return undefined;
  if (goal(start)) return { from, state: start, transitions: [] };
  const reached = new Map<number, number[]>([[start, []]]);
  for (const [source, way] of reached) {
    if (way.length >= limit || reached.size > MOST_STATES) break;
    for (let input = 0; input < hypothesis.width; input++) {
      const transition = source * hypothesis.width + input;
      const state = hypothesis.target(transition);
      if (state === NONE || reached.has(state)) continue;
      const transitions = [...way, transition];
      if (goal(state)) return { from, state, transitions };
      reached.set(state, transitions);
    }
  }
  return undefined;
}

/** Gives an occurrence of `transition`: at the end of `route` if the system bears it out, else the frontier node. */
export function* take(hypothesis: Hypothesis, transition: number, route?: Route): Task<number> {
  const { tree, width } = hypothesis;
  if (route) {
    const word = [...route.transitions, transition].map((each) => each % width);
    const expected = route.transitions.map((each) => hypothesis.output(each));
    const node = yield { from: route.from, word, expected };
    hypothesis.fold();
    const arrived = tree.pathTo(node, route.from).length === word.length;
    if (arrived && hypothesis.transitionTo(node) === transition) return node;
  }
  const node = yield { from: hypothesis.origin(transition), word: [transition % width] };
  hypothesis.fold();
  return node;
}
