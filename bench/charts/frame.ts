/** What the charts share: a title, a legend, a labelled row for each item, and one horizontal axis. */
import { max, symbol, type SymbolType } from 'd3';

export const INK = '#1f2328';
export const MUTED = '#656d76';
/** Okabe and Ito's, which stay apart for colour-blind readers. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

const PLOT_WIDTH = 560;
const MARGIN = 20;
const LINE = 20;
/** A generous width for one character of a label. */
const CHARACTER = 6.8;

export interface Mark {
  readonly name: string;
  readonly shape: SymbolType;
  readonly colour: string;
  readonly hollow?: boolean;
}

export interface Chart {
  readonly title: string;
  readonly subtitle: string;
  readonly legend: readonly Mark[];
  /** From 0 at the left of the plot to 1 at its right. */
  readonly ticks: readonly { at: number; label: string }[];
  readonly noteHeading: string;
  readonly rowHeight: number;
  /** `body` is drawn from the middle of the plot's left edge. */
  readonly rows: readonly { label: string; body: string; note: string }[];
}

/** From a share of the plot's width to pixels. */
export const across = (share: number): number => share * PLOT_WIDTH;

export function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : escaped(value)}"`,
  );
  return `<${name}${pairs.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

export function mark({ shape, colour, hollow }: Mark, x: number, y: number): string {
  return element('path', {
    d: symbol(shape, hollow ? 40 : 56)()!,
    transform: `translate(${x.toFixed(1)},${y.toFixed(1)})`,
    fill: hollow ? 'none' : colour,
    stroke: colour,
  });
}

export function draw({ title, subtitle, legend, ticks, noteHeading, rowHeight, rows }: Chart): string {
  const left = MARGIN + CHARACTER * max(rows, ({ label }) => label.length)! + 12;
  const right =
    left +
    PLOT_WIDTH +
    12 +
    CHARACTER * max([noteHeading, ...rows.map(({ note }) => note)], (note) => note.length)!;
  const parts = [
    text(title, MARGIN, 26, { 'font-size': 16, 'font-weight': 600 }),
    text(subtitle, MARGIN, 48, { fill: MUTED }),
  ];

  let [x, y] = [MARGIN, 74];
  for (const entry of legend) {
    const width = 30 + CHARACTER * entry.name.length;
    if (x + width > right) [x, y] = [MARGIN, y + LINE];
    parts.push(mark(entry, x + 5, y), text(entry.name, x + 16, y));
    x += width;
  }

  const top = y + LINE;
  const bottom = top + rows.length * rowHeight;
  const middle = (row: number): number => top + (row + 0.5) * rowHeight;
  for (let row = 0; row < rows.length; row += 2) {
    const band = { x: MARGIN - 6, y: top + row * rowHeight, width: right - MARGIN + 12, height: rowHeight };
    parts.push(element('rect', { ...band, fill: '#f6f8fa' }));
  }
  for (const { at, label } of ticks) {
    const x = left + across(at);
    parts.push(element('line', { x1: x, x2: x, y1: top, y2: bottom + 4, stroke: '#d0d7de' }));
    parts.push(text(label, x, bottom + 15, { 'text-anchor': 'middle', fill: MUTED }));
  }
  parts.push(text(noteHeading, right, top - 10, { 'text-anchor': 'end', fill: MUTED }));
  rows.forEach(({ label, body, note }, row) => {
    parts.push(text(label, MARGIN, middle(row)), text(note, right, middle(row), { 'text-anchor': 'end' }));
    parts.push(element('g', { transform: `translate(${left.toFixed(1)},${middle(row)})` }, body));
  });

  const size = { width: Math.ceil(right + MARGIN), height: bottom + 36 };
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12, fill: INK };
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      role: 'img',
      ...font,
    },
    element('title', {}, escaped(title)) + element('rect', { ...size, fill: '#fff' }) + parts.join(''),
  );
}

function text(
  content: string,
  x: number,
  y: number,
  attributes: Record<string, string | number> = {},
): string {
  return content && element('text', { x, y: y + 4, ...attributes }, escaped(content));
}

function escaped(content: string): string {
  return content.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
