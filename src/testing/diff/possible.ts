/** A machine without outputs says only which words are possible. To be compared with one, a model is reduced to that. */
import { behaviourOf } from '../../automata/behaviour.js';
import { answersIn } from '../../automata/caveats/statuses.js';
import { isAcceptor } from '../../automata/kinds.js';
import type { Machine } from '../../automata/machine.js';
import { Mealy } from '../../automata/mealy.js';
import { NONE } from '../../automata/table.js';
import { some } from '../../automata/text.js';
import { refuseArgument } from '../../errors.js';
import { hasNoOutputs } from '../../formats/no-outputs.js';
import { NO_TRANSITION, POSSIBLE } from '../../formats/wording.js';

export interface Possible {
  /** The same states, without the transitions that are refused. All others answer `possible`. */
  readonly machine: Mealy<unknown, unknown>;
  /** The outputs that were taken for refusals. */
  readonly refusals: unknown[];
}

export function possibleWords(
  model: Machine<unknown, unknown>,
  isRefusal: ((output: unknown) => boolean) | undefined,
): Possible {
  if (isAcceptor(model)) {
    refuseArgument(
      'A DFA says which words are accepted, and a machine without outputs which are possible, so the two cannot be ' +
        'compared. To read a DFA in DOT without its accepting states, add the line stateglass_kind="no_outputs".',
    );
  }
  const behaviour = behaviourOf(model);
  const { table, outputs } = behaviour;
  const isPlain = hasNoOutputs(model);
  const refuses = isPlain
    ? outputs.map(() => false)
    : ((isRefusal && outputs.map((output) => isRefusal(output))) ?? failuresOf(behaviour));
  const refusals = outputs.filter((_, output) => refuses[output]);
  if (!isPlain && refusals.length === 0 && !table.next.includes(NONE)) {
    refuseArgument(
      'One model has no outputs, and says only which inputs are possible. The other answers every input, and none of ' +
        `its outputs is known as a refusal: ${some(outputs, 12)}. Name those that are with --refusal (or isRefusal).`,
    );
  }
  const next = table.next.map((target, cell) => (refuses[table.out[cell]!] ? NONE : target));
  const out = next.map((target) => (target === NONE ? NONE : 0));
  return { machine: new Mealy(model.alphabet, [POSSIBLE], { ...table, next, out }), refusals };
}

/** By output, whether it is `Failed (...)`, an HTTP status from 400 up, or what a simulated model says where it has no transition. */
function failuresOf(machine: Mealy<unknown, unknown>): boolean[] {
  const fails = machine.outputs.map((output) => output === NO_TRANSITION);
  for (const { output, isFailure } of answersIn(machine, [...Array(machine.size).keys()]).flat())
    fails[output] ||= isFailure;
  return fails;
}
