/** A machine without outputs is a Mealy machine whose every output is the empty text. */
import type { AnyModel } from '../automata/kinds.js';
import { NONE } from '../automata/table.js';

export function hasNoOutputs(model: AnyModel): boolean {
  return model.kind === 'mealy' && model.outputs.length === 1 && model.outputs[0] === '';
}

/**
 * Whether `model` has no outputs because it says only which inputs are possible. One state with all transitions is not
 * taken so, for that is the model of a system that really answers everything with the empty text.
 */
export function isInputsOnly(model: AnyModel): boolean {
  return model.kind === 'mealy' && hasNoOutputs(model) && (model.size > 1 || model.table.next.includes(NONE));
}
