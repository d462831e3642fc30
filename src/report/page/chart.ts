import type { CurvePoint } from '../curve.js';
import { d3 } from './dom.js';

const [WIDTH, HEIGHT] = [368, 170];
const [LEFT, RIGHT, TOP, BOTTOM] = [34, WIDTH - 14, 24, HEIGHT - 34];

/** States against cost. The flat end is the testing that the last model survived. */
export function chart(points: readonly CurvePoint[]): SVGSVGElement {
  const last = points.at(-1)!;
  const x = d3.scaleLinear([0, Math.max(1, last.inputs)], [LEFT, RIGHT]);
  const y = d3.scaleLinear([0, d3.max(points, ({ states }) => states)!], [BOTTOM, TOP]).nice(4);
  const svg = d3
    .create('svg')
    .attr('class', 'chart')
    .attr('viewBox', [0, 0, WIDTH, HEIGHT].join(' '))
    .attr('role', 'img')
    .attr('aria-label', `States found against inputs sent: ${last.states} after ${last.inputs}.`);
  const area = d3
    .area<CurvePoint>(
      ({ inputs }) => x(inputs),
      BOTTOM,
      ({ states }) => y(states),
    )
    .curve(d3.curveStepAfter);

  svg.append('path').attr('class', 'area').attr('d', area(points));
  const states = d3.axisLeft(y).tickValues(y.ticks(4).filter(Number.isInteger)).ticks(4, 'd');
  svg
    .append('g')
    .attr('transform', `translate(${LEFT} 0)`)
    .call(states.tickSize(LEFT - RIGHT).tickSizeOuter(0));
  const inputs = d3.axisBottom(x).tickValues(x.ticks(5).filter(Number.isInteger)).tickFormat(d3.format('~s'));
  svg.append('g').attr('transform', `translate(0 ${BOTTOM})`).call(inputs.tickSizeOuter(0));
  svg.append('path').attr('class', 'line').attr('d', area.lineY1()(points));
  svg.append('text').attr('y', 14).text('states found');
  svg
    .append('text')
    .attr('x', RIGHT)
    .attr('y', HEIGHT - 2)
    .attr('text-anchor', 'end')
    .text('inputs sent');
  return svg.node()!;
}
