/**
 * A machine without outputs says only which inputs are possible. It is a Mealy machine whose every output is the empty
 * text. But so is a model of a system that answers with empty texts, and those are outputs like any other. The two are
 * told apart by the identity of the list of outputs, which a reader gives only to a file that has none.
 */
import type { AnyModel } from '../automata/kinds.js';

export const NO_OUTPUTS: readonly string[] = Object.freeze(['']);

export function hasNoOutputs(model: AnyModel): boolean {
  return model.kind === 'mealy' && model.outputs === NO_OUTPUTS;
}
