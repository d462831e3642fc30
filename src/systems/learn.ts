import { Interner } from '../automata/interner.js';
import type { AnyModel } from '../automata/kinds.js';
import type { Mealy } from '../automata/mealy.js';
import { Moore } from '../automata/moore.js';
import { toMooreTable } from '../automata/moore-mealy.js';
import { StateglassError } from '../errors.js';
import { learn } from '../learning/learn.js';
import { learnDfa } from '../learning/learn-dfa.js';
import type { LearnResult } from '../learning/result.js';
import { withMoreStates } from '../learning/ruled-out/index.js';
import { learnSevpa } from '../learning/sevpa/learn-sevpa.js';
import type { BlackBox } from './black-box.js';

/** Learns whichever kind of model fits `box` and `options.kind`. The learner checks the options. */
export async function learnBlackBox(
  box: BlackBox,
  options: Readonly<Record<string, unknown>>,
): Promise<LearnResult<AnyModel>> {
  const { inputs, model } = box;
  if (box.kind === 'reactive') {
    const result = await learn({ ...options, inputs, system: box.system });
    if (model?.kind !== 'moore' || options.kind !== undefined) return result;
    const moore = asMoore(result.model, model.output(model.initial));
    return { ...result, model: moore, tested: withMoreStates(result.tested, moore.size - result.model.size) };
  }
  if (options.kind !== undefined) {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      '--kind is for systems with outputs, and this one only accepts or rejects.',
    );
  }
  const { alphabet, accepts } = box;
  return alphabet ? learnSevpa({ ...options, alphabet, accepts }) : learnDfa({ ...options, inputs, accepts });
}

/** A simulated Moore machine shows an output before any input, which a `System` has no way to tell. */
function asMoore<I, O>(mealy: Mealy<I, O>, first: O): Moore<I, O> {
  const outputs = new Interner<O>();
  for (const output of mealy.outputs) outputs.intern(output);
  return new Moore(mealy.alphabet, outputs.values, toMooreTable(mealy.table, outputs.intern(first)));
}
