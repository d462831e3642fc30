/** Where the labels of a Mealy machine are cut, judged by all of them. */
import { quote } from '../place.js';
import type { Edge, Node } from './graph.js';
import { type Cuts, inputOf, linesOf, mealyLabels, oncePerLabel } from './labels.js';
import type { Reading } from './reading.js';
import {
  atFirstSlash,
  atLastSlash,
  atSpacedSlash,
  atSpacedSlashAfterPath,
  outsidePaths,
  SPACED_SLASH,
} from './slashes.js';

export function cutsOf(edges: readonly Edge[], { stated, refuse }: Reading): Cuts {
  const isSpaced = prefersSpacedSlash(edges);
  const slash = stated.stateglass_slash;
  if (slash === 'first') return { spaced: isSpaced ? atSpacedSlash : undefined, tight: atFirstSlash };
  const spaced = isSpaced ? atSpacedSlashAfterPath : undefined;
  if (slash === 'last') return { spaced, tight: atLastSlash };
  if (slash !== undefined) refuse(`stateglass_slash is ${quote(slash)}, not "first" or "last".`);

  const lines = distinctLabels(edges).flatMap(linesOf);
  const usual = { spaced, tight: outsidePaths(lines) };
  const last = { spaced, tight: atLastSlash };
  const hasChoice = lines.some((line) => !SPACED_SLASH.test(line) && usual.tight(line) !== atLastSlash(line));
  return hasChoice && !isDeterministic(edges, usual) && isDeterministic(edges, last) ? last : usual;
}

/** Warns if an input got a slash that no spaces tell from the separator. */
export function warnOfCut(edges: readonly Edge[], cuts: Cuts, { stated, warn }: Reading): void {
  if (stated.stateglass_slash !== undefined) return;
  for (const edge of distinctLabels(edges)) {
    const [line = ''] = linesOf(edge);
    if (edge.html || SPACED_SLASH.test(line) || cuts.tight(line) <= atFirstSlash(line)) continue;
    const [input, output] = [line.slice(0, cuts.tight(line)), line.slice(cuts.tight(line) + 1)].map(inputOf);
    return warn(
      `${quote(line.trim())} was read as the input ${quote(input!)} with the output ${quote(output!)}. To settle it, ` +
        'put spaces around the slash before each output, or add the line stateglass_slash="last" (or "first"). ' +
        'If there are no outputs, add stateglass_kind="no_outputs".',
    );
  }
}

/** Whether no state has two different edges for one input, if labels are cut so. */
export function isDeterministic(edges: readonly Edge[], cuts: Cuts): boolean {
  const labelsOf = oncePerLabel((edge) => mealyLabels(edge, cuts));
  const seen = new Map<Node, Map<string, Edge>>();
  return edges.every((edge) => {
    const own = seen.get(edge.from) ?? new Map<string, Edge>();
    seen.set(edge.from, own);
    return labelsOf(edge).every(({ input }) => {
      const other = own.get(input.trim()) ?? edge;
      own.set(input.trim(), edge);
      return other.to === edge.to && other.label === edge.label;
    });
  });
}

/** One edge for each label. */
export function distinctLabels(edges: readonly Edge[]): Edge[] {
  const firstWithLabel = oncePerLabel((edge) => edge);
  return edges.filter((edge) => firstWithLabel(edge) === edge);
}

/** Whether a file puts spaces around the slash before an output. If so, a slash without them is part of a name. */
function prefersSpacedSlash(edges: readonly Edge[]): boolean {
  let lead = 0;
  for (const { label = '', html } of edges) lead += html || SPACED_SLASH.test(label) ? 1 : -1;
  return lead >= 0;
}
