/** A layout as SVG elements. Their look is in `theme.ts`. */
import { escapeMarkup, tag } from '../markup.js';
import { type Diagram, inputOf, isAccepting, isSink, outputTexts } from './diagram.js';
import { LINE_HEIGHT } from './labels.js';
import type { Arrow, Layout, PlacedEdge, PlacedState, Point } from './layout.js';
import type { Edge, View } from './view.js';

const TOOLTIP_LINES = 30;

export function paint(
  diagram: Diagram,
  view: View,
  layout: Layout,
  markedStates: readonly number[] = [],
): string {
  const places = new Map(layout.states.map((placed) => [placed.state, placed]));
  const opacity = Math.min(1, 4 / Math.sqrt(view.faint.length)); // the more there are, the less each says
  const faint = view.faint.map(({ from, to }) =>
    tag('g', { class: 'faint', 'data-from': from, opacity }, arrow(arc(places.get(from)!, places.get(to)!))),
  );
  return [
    ...faint,
    layout.start ? tag('g', { class: 'edge start' }, arrow(layout.start)) : '',
    ...layout.edges.map((placed, index) => edgeOf(diagram, placed, index)),
    ...layout.states.map((placed) => stateOf(diagram, placed, markedStates.includes(placed.state))),
  ].join('\n');
}

function edgeOf(diagram: Diagram, placed: PlacedEdge, index: number): string {
  const { edge, lines, labelAt } = placed;
  const label = lines.map(({ input, output, marked }, i) => {
    const y = labelAt[1] + (i - (lines.length - 1) / 2) * LINE_HEIGHT + 4;
    const parts = [escapeMarkup(input), output && tag('tspan', { class: 'output' }, escapeMarkup(output))];
    return tag(
      'text',
      { x: labelAt[0], y, class: marked ? 'marked' : undefined },
      parts.filter(Boolean).join(' '),
    );
  });
  const attributes = {
    class: edge.marked.length > 0 ? 'edge marked' : 'edge',
    'data-edge': index,
    'data-from': edge.from,
  };
  return tag(
    'g',
    attributes,
    tag('title', {}, escapeMarkup(tooltip(diagram, edge))),
    arrow(placed),
    ...label,
  );
}

function tooltip(diagram: Diagram, { cells }: Edge): string {
  const lines = cells.map((cell) => [inputOf(diagram, cell), ...outputTexts(diagram, cell)].join(' / '));
  return [...lines.slice(0, TOOLTIP_LINES), ...(lines.length > TOOLTIP_LINES ? ['…'] : [])].join('\n');
}

function stateOf(
  diagram: Diagram,
  { state, at: [x, y], width, height, note }: PlacedState,
  marked: boolean,
): string {
  const outline = (inset: number): string => {
    const size = { width: width - 2 * inset, height: height - 2 * inset };
    return tag('rect', {
      x: x - size.width / 2,
      y: y - size.height / 2,
      ...size,
      rx: note === undefined ? width / 2 : 10,
    });
  };
  const classes = [
    'state',
    state === diagram.initial && 'initial',
    isSink(diagram, state) && 'sink',
    marked && 'marked',
  ];
  return tag(
    'g',
    { class: classes.filter(Boolean).join(' '), 'data-state': state },
    outline(0),
    isAccepting(diagram, state) ? outline(3.5) : '',
    tag('text', { x, y: note === undefined ? y + 4.5 : y - 3 }, String(state)),
    note === undefined ? '' : tag('text', { x, y: y + 12, class: 'output' }, escapeMarkup(note)),
  );
}

function arrow({ splines, tip }: Arrow): string {
  const text = (list: readonly Point[]): string =>
    list.map((point) => point.map((n) => n.toFixed(1)).join()).join(' ');
  const [x, y] = splines.at(-1)!.at(-1)!;
  const [dx, dy] = [(tip[0] - x) * 0.38, (tip[1] - y) * 0.38];
  const head = tag('polygon', { points: text([tip, [x - dy, y + dx], [x + dy, y - dx]]) });
  const d = splines.map((points) => `M${text(points.slice(0, 1))}C${text(points.slice(1))}`).join('');
  return tag('path', { d }) + head;
}

/** Bent to one side, so that the way there and the way back stay apart. */
function arc(from: PlacedState, to: PlacedState): Arrow {
  const [[ax, ay], [bx, by]] = [from.at, to.at];
  const bow = Math.min(0.12, 40 / Math.hypot(bx - ax, by - ay));
  const bend: Point = [(ax + bx) / 2 + (by - ay) * bow, (ay + by) / 2 - (bx - ax) * bow];
  const towardsBend = ([x, y]: Point, distance: number): Point => {
    const share = distance / Math.hypot(bend[0] - x, bend[1] - y);
    return [x + (bend[0] - x) * share, y + (bend[1] - y) * share];
  };
  const points = [towardsBend(from.at, from.height / 2), bend, bend, towardsBend(to.at, to.height / 2 + 8)];
  return { splines: [points], tip: towardsBend(to.at, to.height / 2) };
}
