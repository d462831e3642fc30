/**
 * Which part of a model is drawn. Most transitions of a real protocol say "not now": they loop, or fall into a sink.
 * The first view leaves out just as much as it must to be read, and goes by shape alone, never by names.
 */
import { NONE } from '../../automata/table.js';
import { count } from '../../count.js';
import { cellsFrom, type Diagram, isSink, outputAt, sourceOf, waysFrom } from './diagram.js';

/** Edges that can be taken in at a glance. */
const READABLE_EDGES = 32;
/** Past this many transitions, the labels of self-loops get in the way. */
const FEW_TRANSITIONS = 48;
/** Past these, layout takes too long to wait for, and only a neighbourhood is drawn. */
const MAX_STATES = 300;
const MAX_EDGES = 400;
const NEIGHBOURS = { after: 18, before: 5 };

export interface Filter {
  loops: boolean;
  sinks: boolean;
  /** Whether to lay out and label the edges that are not on a shortest way from the start. */
  crossLinks: boolean;
  /** Whether labels have outputs as well as inputs. */
  outputs: boolean;
  hiddenOutputs: ReadonlySet<number>;
}

/** What is drawn whatever the filter says. */
export interface Focus {
  /** The middle of a neighbourhood. */
  readonly centre: number;
  readonly kept: ReadonlySet<number>;
  /** These are drawn in another colour, where they are drawn. */
  readonly marked: ReadonlySet<number>;
}

/** The transitions between two states. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly cells: number[];
  /** Those of `cells` that are marked. */
  readonly marked: number[];
  /** Whether it is on the shortest way to its target. */
  readonly leads: boolean;
}

export interface View {
  readonly states: readonly number[];
  readonly edges: readonly Edge[];
  /** The cross-links that were filtered out. They are sketched in, and take no part in the layout. */
  readonly faint: readonly Edge[];
  /** If this is only a neighbourhood. */
  readonly centre?: number;
}

export const EVERYTHING: Filter = {
  loops: true,
  sinks: true,
  crossLinks: true,
  outputs: true,
  hiddenOutputs: new Set(),
};

export function noFocus({ initial }: Diagram): Focus {
  return { centre: initial, kept: new Set(), marked: new Set() };
}

export function firstFilter(diagram: Diagram): Filter {
  const noLoops = { ...EVERYTHING, loops: false };
  const noSinks = { ...noLoops, sinks: false };
  const isReadable = (filter: Filter): boolean => {
    if (filter.loops && diagram.next.filter((target) => target !== NONE).length > FEW_TRANSITIONS)
      return false;
    const { edges, centre } = viewOf(diagram, filter, noFocus(diagram));
    const lines = edges.reduce((sum, { cells }) => sum + Math.min(cells.length, 3), 0);
    return centre === undefined && edges.length <= READABLE_EDGES && lines <= 1.5 * READABLE_EDGES;
  };
  const tree = { ...noSinks, crossLinks: false };
  const outputs = viewOf(diagram, tree, noFocus(diagram)).edges.length <= READABLE_EDGES;
  return [EVERYTHING, noLoops, noSinks].find(isReadable) ?? { ...tree, outputs };
}

export function viewOf(diagram: Diagram, filter: Filter, focus: Focus): View {
  const { next } = diagram;
  const sinks = filter.sinks
    ? []
    : Array.from({ length: diagram.size }, (_, state) => isSink(diagram, state));
  const isOpen = (cell: number): boolean => {
    if (focus.kept.has(cell)) return true;
    if (next[cell] === NONE || filter.hiddenOutputs.has(outputAt(diagram, cell))) return false;
    return !sinks[next[cell]!] && (filter.loops || next[cell] !== sourceOf(diagram, cell));
  };

  function among(states: Set<number>, parent: readonly (number | undefined)[], centre?: number): View {
    const merged = new Map<string, Edge>();
    for (const from of states) {
      for (const cell of cellsFrom(diagram, from).filter((one) => states.has(next[one]!) && isOpen(one))) {
        const to = next[cell]!;
        const key = [from, to].join();
        const edge = merged.get(key) ?? { from, to, cells: [], marked: [], leads: parent[to] === from };
        merged.set(key, edge);
        edge.cells.push(cell);
        if (focus.marked.has(cell)) edge.marked.push(cell);
      }
    }
    const isDrawn = ({ from, to, leads, cells }: Edge): boolean =>
      filter.crossLinks ||
      leads ||
      from === to ||
      to === centre ||
      cells.some((cell) => focus.kept.has(cell));
    const all = [...merged.values()];
    return {
      states: [...states],
      edges: all.filter(isDrawn),
      faint: all.filter((edge) => !isDrawn(edge)),
      centre,
    };
  }

  const kept = [...focus.kept].map((cell) => [sourceOf(diagram, cell), next[cell]!]);
  const ways = waysFrom(diagram, diagram.initial, isOpen);
  if (ways.order.length <= MAX_STATES) {
    const whole = among(new Set([...ways.order, ...kept.flat()]), ways.parent);
    if (whole.edges.length <= MAX_EDGES) return whole;
  }

  const { centre } = focus;
  const around = waysFrom(diagram, centre, isOpen);
  const before = ways.order.filter(
    (state) =>
      state !== centre && cellsFrom(diagram, state).some((cell) => next[cell] === centre && isOpen(cell)),
  );
  const near = [
    ...around.order.slice(0, 1 + NEIGHBOURS.after),
    ...before.slice(0, NEIGHBOURS.before),
    ...kept.filter((ends) => ends.includes(centre)).flat(),
  ];
  return among(new Set(near), around.parent, centre);
}

/** Says what is left out, so that nobody takes a part for the whole. */
export function captionOf(diagram: Diagram, filter: Filter, { states, edges, faint, centre }: View): string {
  const total = diagram.next.filter((target) => target !== NONE).length;
  const drawn = edges.reduce((sum, { cells }) => sum + cells.length, 0);
  if (drawn === total && states.length === diagram.size) return '';
  const hidden = [
    !filter.loops && diagram.next.some((target, cell) => target === sourceOf(diagram, cell)) && 'self-loops',
    !filter.sinks &&
      diagram.next.some((_, state) => state < diagram.size && isSink(diagram, state)) &&
      'sinks',
    filter.hiddenOutputs.size > 0 && count(filter.hiddenOutputs.size, 'output'),
  ].filter(Boolean);
  return [
    centre !== undefined && `Around state ${centre}.`,
    `${states.length} of ${count(diagram.size, 'state')}, ${drawn} of ${count(total, 'transition')}.`,
    hidden.length > 0 && `Hidden: ${hidden.join(', ')}.`,
    faint.length > 0 && 'Cross-links are faint.',
  ]
    .filter(Boolean)
    .join(' ');
}
