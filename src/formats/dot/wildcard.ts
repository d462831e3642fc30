/** An edge such as `Other` that stands for every input that its state has no edge for. */
import { quote } from '../place.js';
import { escape, unescapeList } from './escape.js';
import { inputOf } from './labels.js';
import type { Reading } from './reading.js';
import { addTransition } from './states.js';
import { allInputs, inputsByState, type Step } from './steps.js';

const WILDCARD = /^[<[(]?(?:others?|otherwise|else|(?:any|every)thing else|all others?)[>\])]?$/i;
/** These are as often ordinary inputs. */
const WEAK_WILDCARD = /^(?:\*|any|default)$/i;

export function expandWildcard(steps: readonly Step[], reading: Reading): readonly Step[] {
  const stated = reading.stated.stateglass_wildcard;
  if (stated === '') return steps;
  const listed = unescapeList(reading.stated.stateglass_inputs);
  const names = [...new Set(steps.map(({ input }) => input))]
    .map(inputOf)
    .filter((name) => !listed.includes(name));
  const wildcard =
    stated === undefined
      ? (names.find((name) => WILDCARD.test(name)) ?? names.find((name) => WEAK_WILDCARD.test(name)))
      : inputOf(stated);
  if (wildcard === undefined) return steps;

  const byState = inputsByState(steps);
  const inputs = [...new Set([...listed, ...allInputs(byState)])].filter((input) => input !== wildcard);
  if (stated === undefined && !isWildcard(wildcard, steps, [...byState.values()], inputs.length, reading))
    return steps;
  // In a state that has all other inputs, the edge stands for inputs that the file never names. So it is kept.
  const isKept = [...byState.values()].some((own) => own.has(wildcard) && own.size > inputs.length);
  const expanded: Step[] = [];
  for (const step of steps) {
    const isOrdinary = inputOf(step.input) !== wildcard;
    if (isOrdinary || isKept) addTransition(expanded, step, reading.refuse);
    if (!isOrdinary) {
      for (const input of inputs.filter((one) => !byState.get(step.from)!.has(one)))
        addTransition(expanded, { ...step, input: escape(input) }, reading.refuse);
    }
  }
  return expanded;
}

/** It is one if the states that lack some of the other inputs have it, and either all others do too or none does. */
function isWildcard(
  name: string,
  steps: readonly Step[],
  states: readonly ReadonlySet<string>[],
  otherInputs: number,
  { warn }: Reading,
): boolean {
  const lacking = states.filter((own) => own.size - Number(own.has(name)) < otherInputs);
  const covered = lacking.filter((own) => own.has(name)).length;
  const uses = steps.filter(({ input }) => inputOf(input) === name);
  const isWeak = WEAK_WILDCARD.test(name);
  const isEverywhere = !isWeak && uses.length === states.length;
  const fits = covered > 0 && covered === lacking.length && (covered === uses.length || isEverywhere);
  if (isWeak && (!fits || (covered === 1 && uses[0]!.from !== uses[0]!.to))) return false;
  if (covered > 0 && covered >= lacking.length / 2) {
    warn(
      `${quote(name)} was read as ${fits ? 'every input that its state has no edge for' : 'an ordinary input'}. To ` +
        `settle it, add the line stateglass_wildcard=${quote(name)} if it stands for the other inputs, or ` +
        'stateglass_wildcard="" if it is an input.',
    );
  }
  return fits;
}
