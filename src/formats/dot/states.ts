/** Which nodes of a drawing are states, and which only hold the arrow to the initial one. */
import { MAX_TRANSITIONS, type Transition } from '../model.js';
import { quote } from '../place.js';
import type { Edge, Graph, Node } from './graph.js';
import type { Reading, Refuse } from './reading.js';

/** A transition that knows where its edge is. */
export type Placed = Transition<string, string> & { readonly offset: number };

export interface Diagram {
  readonly states: readonly Node[];
  /** The edges between states. */
  readonly edges: readonly Edge[];
  /** The state that a start arrow points at. */
  readonly start: Node | undefined;
  /** Whether that arrow comes from `__start0`, as in LearnLib and AALpy. */
  readonly hasLearnerStart: boolean;
  readonly clusters: Graph['clusters'];
}

const LEARNER_START = /__start\d*$/;
const NO_OUTLINE = /^(?:none|point|plain|plaintext)$/i;
const START_WORD = /^[\W_]*(?:i|qi|start|init|initial|begin|entry)[\W_\d]*$/i;

const isInvisible = ({ style }: Node | Edge): boolean => style?.includes('invis') ?? false;
const isUnlabelled = ({ label }: Edge): boolean => !label?.trim();

/** Takes the start arrow out of `graph`, and the invisible edges that only steer a layout. */
export function diagramOf(graph: Graph, reading: Reading): Diagram {
  const refuse: Refuse = reading.refuse;
  const drawn = graph.edges.filter((edge) => !isUnlabelled(edge) || !isInvisible(edge));
  const markers = markersOf(graph.nodes, drawn, reading);
  const states = graph.nodes.filter((node) => !markers.has(node));
  if (states.length === 0) refuse('The graph has no states, so it is no automaton.');
  let start: Node | undefined;
  for (const edge of drawn) {
    if (markers.has(edge.to))
      refuse(`${quote(edge.to.id)} marks the start, so no edge may lead to it.`, edge);
    if (!markers.has(edge.from)) continue;
    if (start !== undefined && start !== edge.to) refuseTwoStarts(start, edge.to, edge, refuse);
    start = edge.to;
  }
  return {
    states,
    edges: drawn.filter(({ from }) => !markers.has(from)),
    start,
    hasLearnerStart: [...markers].some(({ id }) => LEARNER_START.test(id)),
    clusters: graph.clusters,
  };
}

export function refuseTwoStarts(one: Node, other: Node, at: Node | Edge, refuse: Refuse): never {
  refuse(
    `Both ${quote(one.id)} and ${quote(other.id)} are initial, so this is several automata (procedures or ` +
      'clusters) or a non-deterministic one. A model has one initial state.',
    at,
  );
}

/** The nodes that are no states: nothing leads to them, and no edge with an input leaves them. */
function markersOf(nodes: readonly Node[], edges: readonly Edge[], { warn }: Reading): Set<Node> {
  const inUse = new Set<Node>();
  for (const edge of edges) {
    const { from, to, label } = edge;
    inUse.add(to);
    const isCaption = (): boolean => (from.shape === 'point' || isInvisible(from)) && START_WORD.test(label!);
    if (!isUnlabelled(edge) && !isCaption()) inUse.add(from);
  }
  const looksLikeMarker = (node: Node): boolean =>
    NO_OUTLINE.test(node.shape ?? '') || isInvisible(node) || node.label?.trim() === '';
  const markers = new Set(
    nodes.filter((node) => LEARNER_START.test(node.id) || (!inUse.has(node) && looksLikeMarker(node))),
  );
  if (edges.some(({ from }) => markers.has(from))) return markers;

  // FlexFringe and python-statemachine draw the arrow from an ordinary node.
  const [arrow, ...others] = edges.filter(({ label }) => !label);
  if (arrow === undefined || others.length > 0 || edges.length === 1 || inUse.has(arrow.from)) return markers;
  if (!START_WORD.test(arrow.from.id)) {
    warn(
      `The edge from ${quote(arrow.from.id)} has no label, and was read as the arrow to the initial state. To settle ` +
        'it, give that node shape=point, or give the edge a label.',
    );
  }
  return markers.add(arrow.from);
}

export function isAccepting({ shape, peripheries }: Node): boolean {
  return shape === 'doublecircle' || shape === 'doubleoctagon' || peripheries === '2';
}

/** One edge can stand for any number of transitions, so these have a limit of their own. */
export function addTransition<T extends { readonly offset: number }>(
  list: T[],
  item: T,
  refuse: Refuse,
): void {
  if (list.push(item) <= MAX_TRANSITIONS) return;
  refuse(`The model has more than ${MAX_TRANSITIONS} transitions.`, item, 'LIMIT_EXCEEDED');
}

/** Graphviz draws these arrows against the way that they are written, and the file does not say which way is meant. */
export function warnOfDirections({ edges }: Diagram, { warn }: Reading): void {
  const edge = edges.find(({ from, to, dir }) => from !== to && (dir === 'back' || dir === 'both'));
  if (edge === undefined) return;
  warn(
    `An edge with dir=${edge.dir} was read only as it is written, from ${quote(edge.from.id)} to ${quote(edge.to.id)}. ` +
      'To settle it, write an edge without "dir" for each direction that is meant.',
  );
}
