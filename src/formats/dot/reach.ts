/** Which states of a drawing lead to which. */
import type { Edge, Node } from './graph.js';

export class Reach {
  readonly #forward = new Map<Node, Node[]>();
  readonly #backward = new Map<Node, Node[]>();

  constructor(edges: readonly Edge[]) {
    for (const { from, to } of edges) {
      link(this.#forward, from, to);
      link(this.#backward, to, from);
    }
  }

  /** `state` and all that it leads to. */
  from(state: Node): Set<Node> {
    return spread(this.#forward, state, new Set());
  }

  /** The states that lead to every state that has an edge. If any do, the last one to begin a new search is among them. */
  origins(): Set<Node> {
    const seen = new Set<Node>();
    let last: Node | undefined;
    for (const state of this.#forward.keys())
      if (!seen.has(state)) spread(this.#forward, (last = state), seen);
    if (last === undefined || this.from(last).size < seen.size) return new Set();
    return spread(this.#backward, last, new Set());
  }
}

function link(links: Map<Node, Node[]>, from: Node, to: Node): void {
  if (links.has(from)) links.get(from)!.push(to);
  else links.set(from, [to]);
}

function spread(links: Map<Node, Node[]>, start: Node, seen: Set<Node>): Set<Node> {
  const queue = [start];
  seen.add(start);
  for (const state of queue) {
    for (const next of links.get(state) ?? []) {
      if (seen.has(next)) continue;
      seen.add(next);
      queue.push(next);
    }
  }
  return seen;
}
