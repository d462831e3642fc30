/**
 * Whether `a,b` on an edge is one input or two. It is two if the rest of the file has `a` and `b` as inputs, or if the
 * states then all have the same inputs. It is one if they have that already, or if a state would get an input twice.
 */
import { quote } from '../place.js';
import { maskBrackets } from './brackets.js';
import { unescapeList } from './escape.js';
import { inputOf } from './labels.js';
import type { DotKind, Reading } from './reading.js';
import { addTransition } from './states.js';
import { allInputs, inputsByState, isComplete, type Step } from './steps.js';

const SEPARATORS = ['\n', '|', ','];

/** By the text of a label, its parts. Both are still escaped. */
type Lists = Map<string, string[]>;

interface Drawing {
  readonly kind: DotKind;
  /** Learners write one edge for each input. */
  readonly hasLearnerStart: boolean;
}

export function splitLists(steps: readonly Step[], drawing: Drawing, reading: Reading): readonly Step[] {
  const stated = reading.stated.stateglass_separator;
  if (stated === '') return steps;
  const listed = new Set(unescapeList(reading.stated.stateglass_inputs));
  for (const separator of stated === undefined ? SEPARATORS : ['\n', stated]) {
    const lists: Lists = new Map();
    for (const { input } of steps) {
      if (!input.includes(separator) || lists.has(input) || listed.has(inputOf(input))) continue;
      lists.set(input, partsOf(input, separator));
    }
    for (const [text, parts] of lists) if (parts.length < 2) lists.delete(text);
    if (lists.size === 0) continue;
    const chosen =
      stated === undefined ? choose(steps, lists, { ...drawing, separator, listed }, reading) : lists;
    steps = expand(steps, chosen, reading);
  }
  return steps;
}

function partsOf(text: string, separator: string): string[] {
  const characters = [...text];
  // Between single characters, a separator may stand beside itself, a bracket or a space.
  if (characters.length % 2 === 1 && characters.every((one, i) => i % 2 === 0 || one === separator))
    return characters.filter((_, i) => i % 2 === 0);
  let end = 0;
  const parts = maskBrackets(text.replace(/\\"[^"]*\\"|'[^']*'/g, (quoted) => '_'.repeat(quoted.length)))
    .split(separator)
    .map(({ length }) => text.slice(end, (end += length + separator.length) - separator.length));
  return parts.every((part) => part.trim() !== '') ? parts : [text];
}

function expand(steps: readonly Step[], lists: Lists, { refuse }: Reading): readonly Step[] {
  if (lists.size === 0) return steps;
  const expanded: Step[] = [];
  for (const step of steps) {
    for (const input of lists.get(step.input) ?? [step.input])
      addTransition(expanded, { ...step, input }, refuse);
  }
  return expanded;
}

interface Context extends Drawing {
  readonly separator: string;
  /** The inputs that the file states. */
  readonly listed: ReadonlySet<string>;
}

/** Those of `candidates` that are lists. */
function choose(steps: readonly Step[], candidates: Lists, context: Context, reading: Reading): Lists {
  const { separator, kind, listed, hasLearnerStart } = context;
  const whole = inputsByState(steps);
  const alone = new Set([...listed, ...allInputs(whole)]);
  const isKnown = knownParts(candidates, alone);
  const select = (test: (parts: string[], text: string) => boolean): Lists =>
    new Map([...candidates].filter(([text, parts]) => test(parts.map(inputOf), text)));
  const warn = (lists: Lists, isSplit: boolean, doubt = ''): void => {
    const [text, parts] = [...lists][0]!;
    const shown = separator === '\n' ? '\\n' : separator;
    reading.warn(
      `${quote(inputOf(text))} was read as ${isSplit ? `${parts.length} inputs` : 'one input'}${doubt}. To settle ` +
        `it, add the line stateglass_separator="${shown}" if such labels list inputs, or stateglass_separator="" if not.`,
    );
  };

  const proven = select((parts) => parts.every(isKnown));
  const isDrawnAsList = (parts: string[], text: string): boolean =>
    separator === '\n' ||
    text.includes(' | ') ||
    (kind !== 'mealy' && separator === ',' && parts.every((part) => [...part].length === 1));
  // In `PUT a,b` the comma binds more tightly than the space.
  const areWords = (parts: string[], text: string): boolean =>
    text.includes(`${separator} `) ? new Set(parts.map(hasSpace)).size === 1 : !parts.some(hasSpace);
  const possible = select(
    (parts, text) => proven.has(text) || isDrawnAsList(parts, text) || areWords(parts, text),
  );
  if (possible.size === 0) return possible;

  const split = inputsByState(expand(steps, possible, reading));
  const isTwice = countOf(split) < countOf(whole) + addedBy(steps, possible);
  // The states agree on their inputs already, so only the look of a label speaks for a list.
  if (isComplete(whole) && (isTwice || proven.size === 0)) {
    const doubtful = select(isDrawnAsList);
    if (isTwice || doubtful.size === 0 || (hasLearnerStart && separator !== '\n')) return new Map();
    const isSplit = kind !== 'mealy' || separator === '\n';
    warn(doubtful, isSplit);
    return isSplit ? doubtful : new Map<string, string[]>();
  }
  if (isTwice) {
    const doubtful = select(
      (parts, text) => proven.has(text) && (kind !== 'mealy' || isDrawnAsList(parts, text)),
    );
    if (doubtful.size > 0) warn(doubtful, false, ', for as a list it would make the model non-deterministic');
    return new Map();
  }
  if (isComplete(split)) return possible;

  // The machine is partial either way. One proven list shows how the file writes them, unless a learner wrote it.
  const likely = select(
    (parts, text) =>
      possible.has(text) &&
      !(hasLearnerStart && kind === 'mealy' && !isDrawnAsList(parts, text)) &&
      (proven.size > 0 ||
        kind === 'no_outputs' ||
        isDrawnAsList(parts, text) ||
        parts.some((part) => alone.has(part))),
  );
  const isSure = (text: string): boolean =>
    proven.has(text) || (kind === 'no_outputs' && text.includes(' | '));
  const guessed = select((_, text) => likely.has(text) && !isSure(text));
  if (guessed.size > 0) warn(guessed, true);
  else if (likely.size === 0 && (separator === ',' || proven.size > 0)) warn(possible, false);
  return likely;
}

const hasSpace = (part: string): boolean => /\S\s+\S/.test(part);

/**
 * Makes the test of whether a part is an input elsewhere: alone on an edge, or in a list with other members. Where no
 * part ever stands alone, shared parts prove nothing, for the fields of inputs such as `set|1|on` repeat too.
 */
function knownParts(lists: Lists, alone: ReadonlySet<string>): (part: string) => boolean {
  const firstList = new Map<string, string>();
  const shared = new Set<string>();
  for (const parts of lists.values()) {
    const names = parts.map(inputOf);
    const members = JSON.stringify(names.toSorted());
    for (const name of names) {
      if ((firstList.get(name) ?? members) !== members) shared.add(name);
      else firstList.set(name, members);
    }
  }
  const hasAlone = [...firstList.keys()].some((name) => alone.has(name));
  return (part) => alone.has(part) || (hasAlone && shared.has(part));
}

function countOf(byState: Map<number, Set<string>>): number {
  return [...byState.values()].reduce((sum, { size }) => sum + size, 0);
}

/** How many more transitions there are with `lists` split. An edge that is drawn twice counts once. */
function addedBy(steps: readonly Step[], lists: Lists): number {
  const added = new Map<string, number>();
  for (const { from, input } of steps) {
    if (lists.has(input)) added.set(`${from} ${inputOf(input)}`, lists.get(input)!.length - 1);
  }
  return [...added.values()].reduce((sum, more) => sum + more, 0);
}
