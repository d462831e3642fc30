import {
  extent,
  format,
  groups,
  scaleLog,
  sort,
  symbolCircle,
  symbolDiamond,
  symbolSquare,
  symbolTriangle,
} from 'd3';
import type { Mode } from '../modes.js';
import type { Peers } from '../peers.js';
import type { Summary } from '../summary.js';
import { decimal } from '../tables.js';
import { across, COLOURS, draw, element, INK, type Mark, mark, MUTED } from './frame.js';

const PEER_SHAPES = [symbolDiamond, symbolSquare, symbolTriangle];
/** Between the configurations within a row, in pixels. */
const STAGGER = 7;

/** For each model, our cost beside the peers', on a logarithmic axis. The best ratio comes first. */
export function costChart(summaries: readonly Summary[], mode: Mode, peers: Peers): string {
  const models = sort(
    groups(summaries, ({ model }) => model),
    ([, [first]]) => first!.ratio ?? Infinity,
  );
  const configurations = [...new Set(summaries.map(({ configuration }) => configuration))];
  const ours = configurations.map((configuration, i): Mark => ({
    name: configurations.length === 1 ? `Stateglass (${configuration})` : configuration,
    shape: symbolCircle,
    colour: COLOURS[i % COLOURS.length]!,
  }));
  const theirs = Object.entries(mode.peers)
    .map(([column, name], i) => ({
      column,
      name,
      shape: PEER_SHAPES[i]!,
      colour: i ? MUTED : INK,
      hollow: i > 0,
    }))
    .filter(({ column }) => models.some(([model]) => peers.get(model)?.has(column)));

  const costs = summaries.flatMap(({ model, low, cost, high }) => [
    ...[low, cost, high].filter(Number.isFinite),
    ...theirs.flatMap(({ column }) => peers.get(model)?.get(column) ?? []),
  ]);
  const [least = 1, most = 10] = extent(costs);
  const scale = scaleLog([least / 1.3, most * 1.3], [0, 1]).clamp(true);
  const x = (cost: number): number => across(scale(cost));

  function ourMark({ low, cost, high }: Summary, i: number): string {
    if (!Number.isFinite(cost)) return '';
    const y = (i - (ours.length - 1) / 2) * STAGGER;
    const spread = { x1: x(low), x2: x(high), y1: y, y2: y, stroke: ours[i]!.colour, 'stroke-width': 2 };
    return element('line', spread) + mark(ours[i]!, x(cost), y);
  }

  function peerMarks(model: string): string[] {
    return theirs.map((peer) => {
      const cost = peers.get(model)?.get(peer.column);
      return cost === undefined ? '' : mark(peer, x(cost), 0);
    });
  }

  return draw({
    title: mode.title,
    subtitle: `Resets plus inputs; less is better. Dots are medians of ${summaries[0]!.runs} seeds, lines span the quartiles.`,
    legend: [...ours, ...theirs],
    ticks: scale
      .ticks(10)
      .filter((tick) => most / least < 5 || /^[13]/.test(String(tick)))
      .map((tick) => ({ at: scale(tick), label: format('~s')(tick) })),
    noteHeading: theirs.length > 0 ? 'ratio to best' : '',
    rowHeight: 15 + ours.length * STAGGER,
    rows: models.map(([model, rows]) => ({
      label: model,
      body: [...peerMarks(model), ...rows.map(ourMark)].join(''),
      note: rows.map(noteOn).filter(Boolean).join('; '),
    })),
  });
}

/** A wrong model can be cheap, so the chart must say when there was one. */
function noteOn({ ratio, exact, runs }: Summary): string {
  return [decimal(ratio), exact < runs ? `(${exact}/${runs} exact)` : ''].join(' ').trim();
}
