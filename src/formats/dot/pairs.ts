/** Textbooks put several transitions of a Mealy machine on one line: `0/a, 1/b`. An output could read like that too. */
import { quote } from '../place.js';
import { inputOf } from './labels.js';
import type { Reading } from './reading.js';
import { addTransition } from './states.js';
import { allInputs, inputsByState, isComplete, type Step } from './steps.js';

/** A separator, and the next input up to its slash. The semicolon of a character reference separates nothing. */
const NEXT_TIGHT = /(?:[,|]|(?<!&#?\w{1,8});)([^,;|/]+)\//;
const NEXT_SPACED = /(?:[,|]|(?<!&#?\w{1,8});)([^,;|/]+)\/(?=\s)/;

/** The first output, and then each further input and its output. Their slashes are spaced like the first. */
function partsOf({ output = '' }: Step): string[] {
  return output.includes('/') ? output.split(/^\s/.test(output) ? NEXT_SPACED : NEXT_TIGHT) : [output];
}

/** Splits such lines if each input in them is one that the state lacks and another has, or if all states then agree. */
export function splitPairs(steps: readonly Step[], { stated, refuse, warn }: Reading): readonly Step[] {
  const separator = stated.stateglass_separator;
  const example = separator === '' ? undefined : steps.find((step) => partsOf(step).length > 1);
  if (example === undefined) return steps;
  const before = inputsByState(steps);
  if (separator === undefined && isComplete(before) && allInputs(before).size > 1) return steps;

  const split: Step[] = [];
  const added: Step[] = [];
  for (const step of steps) {
    const [output, ...rest] = partsOf(step);
    addTransition(split, { ...step, output }, refuse);
    for (let i = 0; i < rest.length; i += 2) {
      added.push({ ...step, input: rest[i]!, output: rest[i + 1] });
      addTransition(split, added.at(-1)!, refuse);
    }
  }
  if (separator !== undefined) return split;
  if (added.some(({ from, input }) => before.get(from)!.has(inputOf(input)))) return steps;
  const known = allInputs(before);
  if (added.every(({ input }) => known.has(inputOf(input)))) return split;
  if (!isComplete(before) && isComplete(inputsByState(split))) return split;
  warn(
    `${quote(inputOf(example.output!))} was read as one output. To settle it, add the line stateglass_separator="," if ` +
      'such labels list transitions, or stateglass_separator="" if not.',
  );
  return steps;
}
