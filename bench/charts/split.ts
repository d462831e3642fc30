import { format, range, symbolSquare } from 'd3';
import type { Summary } from '../summary.js';
import { across, COLOURS, draw, element } from './frame.js';

const LEARNING = { name: 'building hypotheses', shape: symbolSquare, colour: COLOURS[0]! };
const TESTING = { name: 'hunting counterexamples', shape: symbolSquare, colour: COLOURS[4]! };

/** For each model and configuration, where the cost went. */
export function splitChart(summaries: readonly Summary[]): string {
  const several = new Set(summaries.map(({ configuration }) => configuration)).size > 1;
  const percent = format('.0%');
  const bar = (from: number, to: number, fill: string): string =>
    element('rect', { x: across(from), y: -6, width: across(to - from), height: 12, fill });
  return draw({
    title: 'Where the cost goes',
    subtitle: 'Shares of the resets and inputs of all runs.',
    legend: [LEARNING, TESTING],
    ticks: range(5).map((i) => ({ at: i / 4, label: percent(i / 4) })),
    noteHeading: 'testing',
    rowHeight: 20,
    rows: summaries.map(({ model, configuration, testing }) => ({
      label: several ? `${model}: ${configuration}` : model,
      body: bar(0, 1 - testing, LEARNING.colour) + bar(1 - testing, 1, TESTING.colour),
      note: percent(testing),
    })),
  });
}
