/** Words and traces as people read them, in a terminal, an assertion's message or a report. */
import { textOf } from '../automata/text.js';

/** Wider cells do not widen their column. */
const WIDEST_COLUMN = 48;

/** Where a word leads, to follow a verb. */
export function after(word: readonly unknown[]): string {
  return word.length === 0 ? 'at the start' : `after ${word.map(textOf).join(', ')}`;
}

/** Two values that differ, as texts that do: 1 and "1" get their types, and blanks that would not show get quotes. */
export function contrast(a: unknown, b: unknown): [string, string] {
  const [left, right] = [textOf(a), textOf(b)];
  if (left === right) return [`${left} (${typeof a})`, `${right} (${typeof b})`];
  const shown = (text: string): string => (/^$|^\s|\s$/.test(text) ? JSON.stringify(text) : text);
  return [shown(left), shown(right)];
}

/** Aligned columns, indented. Rows that are `marked` get a pointer. */
export function columns(rows: readonly (readonly string[])[], marked: (row: number) => boolean): string {
  const cells = rows.map((row) => row.map((cell) => cell.replaceAll('\n', '\\n')));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach(({ length }, i) => (widths[i] = Math.max(widths[i] ?? 0, Math.min(length, WIDEST_COLUMN))));
  }
  return cells
    .map(
      (row, at) =>
        `${marked(at) ? '  > ' : '    '}${row.map((cell, i) => cell.padEnd(widths[i]!)).join('  ')}`,
    )
    .map((line) => line.trimEnd())
    .join('\n');
}

/** One word on two sides. Where they agree, a row has one output. */
export interface Comparison {
  readonly sides: readonly [string, string];
  readonly rows: readonly (readonly [input: string, first: string, second?: string])[];
}

export const NO_INPUT = '(no input)';
export const NO_TRANSITION = '(no transition)';
/** Stands for the output of a machine that has none. */
export const POSSIBLE = 'possible';

export function comparisonText({ sides, rows }: Comparison): string {
  const body = rows.map(([input, first, second]) => [input, first, second ?? '(the same)']);
  return columns([['input', ...sides], ...body], (row) => rows[row - 1]?.[2] !== undefined);
}
