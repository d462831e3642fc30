/** Asks Graphviz where things go. It is told only the sizes of boxes, so no user's text is ever read as DOT. */
import type { Diagram } from './diagram.js';
import { labelOf, type Line, LINE_HEIGHT, shortened, widthOf } from './labels.js';
import type { Edge, View } from './view.js';

export type Point = readonly [x: number, y: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface PlacedState extends Size {
  readonly state: number;
  readonly at: Point;
  /** A Moore machine's output. */
  readonly note: string | undefined;
}

/** A cubic spline, and the tip of its arrow. */
export interface Arrow {
  readonly points: readonly Point[];
  readonly tip: Point;
}

export interface PlacedEdge extends Arrow {
  readonly edge: Edge;
  readonly lines: readonly Line[];
  readonly labelAt: Point;
}

export interface Layout extends Size {
  readonly states: readonly PlacedState[];
  readonly edges: readonly PlacedEdge[];
  readonly start: Arrow | undefined;
}

export interface Engine {
  layout(dot: string, format: 'json', engine: 'dot'): string;
}

interface Answer {
  bb: string;
  objects: { name: string; pos: string }[];
  edges?: { id: string; pos: string; lp?: string }[];
}

const POINTS_PER_INCH = 72;
/** Up to this many edges, a second layout is not noticed. */
const QUICK_EDGES = 100;

/** Runs left to right or top to bottom, whichever can be shown larger in `frame`. */
export function layOut(
  engine: Engine,
  diagram: Diagram,
  view: View,
  withOutputs: boolean,
  frame: Size,
): Layout {
  const states = view.states.map((state) => boxOf(diagram, state));
  const labels = view.edges.map((edge) => labelOf(diagram, edge, withOutputs));
  const isQuick = view.edges.length <= QUICK_EDGES;
  const body = [
    isQuick ? '' : 'nslimit=1 mclimit=0.3',
    'nodesep=0.2 ranksep=0.3 node[fixedsize=true label=""] edge[arrowsize=0.8]',
    ...states.map(({ state, note, width, height }) => {
      const size = `width=${width / POINTS_PER_INCH} height=${height / POINTS_PER_INCH}`;
      return `${state}[shape=${note === undefined ? 'circle' : 'box'} ${size}]`;
    }),
    view.states.includes(diagram.initial)
      ? `start[shape=point width=0.02] start->${diagram.initial}[id=start weight=20]`
      : '',
    ...view.edges.map(
      ({ from, to, leads }, i) =>
        `${from}->${to}[id=${i} weight=${leads ? 4 : 1} label=${spacer(labels[i]!)}]`,
    ),
  ].join('\n');

  const layouts = (isQuick ? ['LR', 'TB'] : ['LR']).map((direction): Layout => {
    const answer = JSON.parse(
      engine.layout(`digraph{rankdir=${direction}\n${body}}`, 'json', 'dot'),
    ) as Answer;
    const [, , width = 0, height = 0] = answer.bb.split(',').map(Number);
    const point = (text: string): Point => {
      const [x = 0, y = 0] = text.replace('e,', '').split(',').map(Number);
      return [x, height - y];
    };
    const places = new Map(answer.objects.map(({ name, pos }) => [name, point(pos)]));
    const routes = new Map(
      answer.edges?.map(({ id, pos, lp = '' }) => {
        const [tip, ...points] = pos.split(' ').map(point);
        return [id, { tip: tip!, points, labelAt: point(lp) }];
      }),
    );
    return {
      width,
      height,
      states: states.map((box) => ({ ...box, at: places.get(String(box.state))! })),
      edges: view.edges.map((edge, i) => ({ edge, lines: labels[i]!, ...routes.get(String(i))! })),
      start: routes.get('start'),
    };
  });
  return layouts.reduce((best, other) =>
    Math.min(1, scaleIn(frame, other)) > scaleIn(frame, best) ? other : best,
  );
}

export function scaleIn(frame: Size, { width, height }: Size): number {
  return Math.min(frame.width / width, frame.height / height);
}

function boxOf({ kind, outputs, label }: Diagram, state: number): Omit<PlacedState, 'at'> {
  const diameter = Math.max(34, widthOf(String(state)) + 16);
  if (kind !== 'moore') return { state, note: undefined, width: diameter, height: diameter };
  const note = shortened(outputs[label[state]!]!);
  return { state, note, width: Math.max(diameter, widthOf(note) + 20), height: 42 };
}

function spacer(lines: readonly Line[]): string {
  const width = Math.ceil(Math.max(...lines.map(({ input, output }) => widthOf(`${input} ${output}`)))) + 8;
  const size = `width="${width}" height="${lines.length * LINE_HEIGHT + 4}"`;
  return `<<table border="0" cellpadding="0" cellspacing="0" fixedsize="true" ${size}><tr><td></td></tr></table>>`;
}
