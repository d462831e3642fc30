import { behaviourOf, stepsAlong } from '../automata/behaviour.js';
import { emptinessCaveats } from '../automata/caveats/index.js';
import { finite } from '../automata/check-kind.js';
import type { AnyModel } from '../automata/kinds.js';
import type { Caveat } from '../caveat.js';
import { hasNoOutputs } from '../formats/no-outputs.js';
import { checkOutputNames, refuseOutputNames } from './patterns/unseen-outputs.js';
import { findWitness } from './patterns/search.js';
import { type CheckOptions, parseProperties, type Verdict, verdictOn } from './properties.js';
import { findIdleInputs, findTraps, type Trap } from './structure.js';

export interface CheckResult<I = unknown> {
  /** Whether every property holds. Traps and idle inputs do not count against it. */
  holds: boolean;
  /** Those of `never`, then those of `reachable`. */
  properties: Verdict<I>[];
  traps: Trap<I>[];
  /** Inputs that never change the state. */
  idleInputs: I[];
  /** Reasons why the verdicts may mean little, such as a model with a single state. `checkModel` always gives the list. */
  caveats?: Caveat<I>[];
}

/** Looks for traces that match patterns, for traps, and for inputs that change nothing. */
export function checkModel<I>(model: AnyModel<I>, options: CheckOptions = {}): CheckResult<I> {
  const machine = finite(model, 'checked');
  const behaviour = behaviourOf(machine);
  const isPlain = hasNoOutputs(machine);
  const caveats = isPlain ? [] : emptinessCaveats(machine); // those are about what the outputs show
  const properties = parseProperties(options, machine.inputs).map((property) => {
    if (isPlain) refuseOutputNames(property.pattern);
    caveats.push(...checkOutputNames(property.pattern, behaviour.outputs, options.allowUnseenOutputs));
    const word = findWitness(property.pattern, behaviour);
    return verdictOn(property, word && stepsAlong(behaviour, word));
  });
  const holds = properties.every((property) => property.holds);
  return { holds, properties, traps: findTraps(machine), idleInputs: findIdleInputs(machine), caveats };
}
