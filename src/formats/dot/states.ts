/** Which nodes of a drawing are states, and which of these is the initial one. */
import type { ErrorCode } from '../../errors.js';
import { MAX_TRANSITIONS, type Transition } from '../model.js';
import { quote } from '../place.js';
import type { Edge, Graph, Node } from './graph.js';

/** Refuses the file because of what stands at a node or edge. */
export type Refuse = (message: string, at?: { readonly offset: number }, code?: ErrorCode) => never;

/** A transition that knows where its edge is. */
export type Placed = Transition<string, string> & { readonly offset: number };

export interface Diagram {
  readonly states: readonly Node[];
  /** The edges between states. */
  readonly edges: readonly Edge[];
  /** The state that a start arrow points at. */
  readonly start: Node | undefined;
}

const START_NAME = /__start\d*$/;
const NO_OUTLINE = /^(?:none|point|plain|plaintext)$/;

/** Takes the start arrow out of `graph`, and the invisible edges that only steer a layout. */
export function diagramOf(graph: Graph, refuse: Refuse): Diagram {
  const drawn = graph.edges.filter(({ label, style }) => label || !style?.includes('invis'));
  const inUse = new Set<Node>();
  for (const { from, to, label } of drawn) {
    inUse.add(to);
    if (label) inUse.add(from);
  }
  const isMarker = (node: Node): boolean =>
    START_NAME.test(node.id) ||
    (!inUse.has(node) && (NO_OUTLINE.test(node.shape ?? '') || node.style === 'invis' || node.label === ''));
  const markers = new Set(graph.nodes.filter(isMarker));
  const states = graph.nodes.filter((node) => !markers.has(node));
  if (states.length === 0) refuse('The graph has no states, so it is no automaton.');
  let start: Node | undefined;
  for (const edge of drawn) {
    if (markers.has(edge.to))
      refuse(`${quote(edge.to.id)} marks the start, so no edge may lead to it.`, edge);
    if (!markers.has(edge.from)) continue;
    if (start !== undefined && start !== edge.to) {
      refuse(
        `Both ${quote(start.id)} and ${quote(edge.to.id)} are initial, so this is several automata (procedures or ` +
          'clusters) or a non-deterministic one. A model has one initial state.',
        edge,
      );
    }
    start = edge.to;
  }
  return { states, edges: drawn.filter(({ from }) => !markers.has(from)), start };
}

/** Where states can accept, a double outline means that, and not the start. */
export function initialOf({ states, start }: Diagram, canAccept: boolean): number {
  if (start !== undefined) return states.indexOf(start);
  const marked = states.filter((node) => node.color === 'red' || (!canAccept && node.peripheries === '2'));
  return marked.length === 1 ? states.indexOf(marked[0]!) : 0;
}

export function isAccepting({ shape, peripheries }: Node): boolean {
  return shape === 'doublecircle' || shape === 'doubleoctagon' || peripheries === '2';
}

/** One edge can stand for any number of transitions, so these have a limit of their own. */
export function addTransition(transitions: Placed[], transition: Placed, refuse: Refuse): void {
  if (transitions.push(transition) <= MAX_TRANSITIONS) return;
  refuse(`The model has more than ${MAX_TRANSITIONS} transitions.`, transition, 'LIMIT_EXCEEDED');
}
