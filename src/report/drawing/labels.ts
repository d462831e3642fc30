/** The text on edges and states: short enough to draw, and measured without a browser. */
import { type Diagram, inputOf, outputAt } from './diagram.js';
import type { Edge } from './view.js';

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 14;
const LINE_LENGTH = 30;
const MOST_OUTPUTS = 3;

export interface Line {
  readonly input: string;
  readonly output: string;
}

/** Inputs with the same output share a line. */
export function labelOf(diagram: Diagram, { cells }: Edge, withOutputs: boolean): Line[] {
  const groups = new Map<string, string[]>();
  for (const cell of cells) {
    const output =
      withOutputs && diagram.kind === 'mealy' ? `/ ${diagram.outputs[outputAt(diagram, cell)]}` : '';
    groups.set(output, [...(groups.get(output) ?? []), inputOf(diagram, cell)]);
  }
  const shown = [...groups].slice(0, groups.size > MOST_OUTPUTS + 1 ? MOST_OUTPUTS - 1 : undefined);
  const lines = shown.flatMap(([whole, inputs]): Line[] => {
    const [input, output] = [listed(inputs), shortened(whole)];
    if (input.length + output.length < LINE_LENGTH || output === '') return [{ input, output }];
    return [
      { input, output: '' },
      { input: '', output },
    ];
  });
  const rest = cells.length - shown.reduce((sum, [, inputs]) => sum + inputs.length, 0);
  return rest > 0 ? [...lines, { input: '', output: `and ${rest} more` }] : lines;
}

function listed(names: readonly string[]): string {
  let shown = 1;
  while (shown < names.length && names.slice(0, shown + 1).join(', ').length <= LINE_LENGTH) shown++;
  return (
    shortened(names.slice(0, shown).join(', ')) + (shown < names.length ? ` +${names.length - shown}` : '')
  );
}

/** Long names tend to differ at one end, so the middle goes. */
export function shortened(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  if (characters.length <= LINE_LENGTH + 2) return characters.join('');
  return `${characters.slice(0, LINE_LENGTH / 2 + 2).join('')}…${characters.slice(2 - LINE_LENGTH / 2).join('')}`;
}

const WIDTHS: readonly [RegExp, number][] = [
  [/[ijlftrI.,:;!|'()[\]/ -]/, 0.31],
  [/[mwMW@%…]/, 0.88],
  [/[A-Z&]/, 0.7],
  [/[ -\u2e7f]/, 0.56],
];

/** About as wide as Arial sets it. */
export function widthOf(text: string): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? 1;
  return ems * FONT_SIZE;
}
