import { NONE } from '../automata/table.js';
import type { Listing, Model, Transition } from './model.js';

/** The states and transitions of `model`, by state and then by input. */
export function list<I, O>(model: Model<I, O>): Listing<I, O> {
  const { kind, inputs, initial, size, table } = model;
  const transitions: Transition<I, O>[] = [];
  table.next.forEach((to, cell) => {
    if (to === NONE) return;
    const from = Math.floor(cell / table.width);
    const input = inputs[cell % table.width] as I;
    if (model.kind === 'mealy')
      transitions.push({ from, input, to, output: model.outputs[table.out[cell]!] });
    else transitions.push({ from, input, to });
  });
  const states = Array.from({ length: size }, (_, state) => {
    if (model.kind === 'mealy') return {};
    return model.kind === 'moore' ? { output: model.output(state) } : { accepting: model.isAccepting(state) };
  });
  return { kind, inputs, initial, states, transitions };
}
