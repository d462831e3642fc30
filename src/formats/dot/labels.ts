/** What labels say, in the dialects that tools write. */
import { unescape } from './escape.js';
import type { Edge, Node } from './graph.js';
import { type Cut, SPACED_SLASH } from './slashes.js';

export interface EdgeLabel {
  /** Still escaped, for it may list several inputs. */
  readonly input: string;
  /** Still escaped. */
  readonly output?: string | undefined;
}

/** How the labels of one file are cut. */
export interface Cuts {
  /** For a label whose first line has a slash with spaces around it, if the file writes its separators so. */
  readonly spaced?: Cut | undefined;
  readonly tight: Cut;
}

/** A label's lines, still escaped. HTML is brought to the same form: a row is a line, and tags are dropped. */
export function linesOf({ label = '', html }: Node | Edge): string[] {
  const text = html
    ? label
        .replace(/\\/g, '\\\\')
        .replace(/\s*\n\s*|(\s+)/g, (_, spaces?: string) => spaces ?? ' ')
        .replace(/<(?:br|\/tr)\b[^<>]*>/gi, '\n')
        .replace(/<\/td>/gi, ' ')
        .replace(/<[^<>]*>/g, '')
    : label.replace(/\\[^]/g, (pair) => (pair === '\\\n' ? '' : 'nlr'.includes(pair[1]!) ? '\n' : pair));
  return text.split('\n').filter((line) => line.trim() !== '');
}

/** Whether an HTML label has inputs on its first line, and their output on its second. */
export function isStacked({ html }: Edge, lines: readonly string[]): boolean {
  if (!html || lines.length !== 2 || SPACED_SLASH.test(lines[0]!)) return false;
  return !lines.every((line) => line.includes('/'));
}

/** The transitions that one edge of a Mealy machine stands for. Where no output is given, it is left out. */
export function mealyLabels(edge: Edge, { spaced, tight }: Cuts): EdgeLabel[] {
  const lines = linesOf(edge);
  if (isStacked(edge, lines)) return lines[0]!.split(/\s\|\s/).map((input) => ({ input, output: lines[1] }));
  const first = lines.find((line) => line.includes('/')) ?? '';
  const cutOf = spaced && SPACED_SLASH.test(first) ? spaced : tight;
  const labels: { input: string; output: string }[] = [];
  const above: string[] = [];
  for (const line of lines) {
    const cut = cutOf(line);
    if (cut !== -1) {
      const input = line.slice(0, cutOf === spaced ? Math.max(cut - 1, 0) : cut);
      const inputs = above.length > 0 && input.trim() === '' ? above.splice(0) : [...above.splice(0), input];
      labels.push({ input: joinLists(inputs).join('\n'), output: line.slice(cut + 1) });
    } else if (labels.length === 0) above.push(line);
    else labels.at(-1)!.output += `\n${line}`; // LearnLib leaves the line breaks in an output as they are
  }
  return labels.length > 0 ? labels : plainLabels(edge);
}

/** The inputs on an edge that has no outputs. */
export function plainLabels(edge: Edge): EdgeLabel[] {
  if (!edge.html && /^[ \t]+$/.test(edge.label ?? '')) return [{ input: edge.label! }];
  return joinLists(linesOf(edge)).map((input) => ({ input }));
}

/** A line that ends in the middle of a list goes on in the next. */
function joinLists(lines: readonly string[]): string[] {
  if (lines.length < 2) return [...lines];
  return lines
    .join('\n')
    .replace(/(?<=\w,|\w \|) *\n/g, ' ')
    .split('\n');
}

/** The input that a part of a label names. Blanks around a name are padding, but blanks alone are an input. */
export function inputOf(part: string): string {
  return part.trim() === '' ? part : unescape(part);
}

/** The output in a node label such as `0 / out` or `{ A | out }`. */
export function mooreOutput(node: Node): string | undefined {
  const label = linesOf(node).join('\n').trim();
  const isBraced = label.startsWith('{') && label.endsWith('}') && label.includes('|');
  if (isBraced || /record$/i.test(node.shape ?? '')) {
    const fields = isBraced ? label.slice(1, -1) : label;
    const bar = fields.search(/(?<!\\)\|/);
    if (bar !== -1) return unescape(fields.slice(bar + 1).replace(/(\\\\)|\\([{}|<> ])/g, '$1$2'));
  }
  const cut = label.search(SPACED_SLASH.test(label) ? SPACED_SLASH : /\//);
  return cut === -1 ? undefined : unescape(label.slice(cut + 1));
}

/** Large files repeat few labels. */
export function oncePerLabel<T>(read: (edge: Edge) => T): (edge: Edge) => T {
  const [plain, html] = [new Map<string | undefined, T>(), new Map<string | undefined, T>()];
  return (edge) => {
    const known = edge.html ? html : plain;
    if (!known.has(edge.label)) known.set(edge.label, read(edge));
    return known.get(edge.label)!;
  };
}
