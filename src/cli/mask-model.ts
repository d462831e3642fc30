import { assemble } from '../formats/assemble.js';
import { list } from '../formats/list.js';
import type { Model } from '../formats/model.js';
import type { Printer } from './printer.js';

/** `model` without secrets in its outputs, so that it can be stored or shown in any format. */
export function maskModel(printer: Printer, model: Model): Model {
  const mask = (output: unknown): unknown => (typeof output === 'string' ? printer.mask(output) : output);
  if (!('outputs' in model) || model.outputs.every((output) => Object.is(mask(output), output))) return model;
  const listing = list(model);
  const masked = <T extends { readonly output?: unknown }>(item: T): T => ({
    ...item,
    output: mask(item.output),
  });
  return assemble(
    { ...listing, states: listing.states.map(masked), transitions: listing.transitions.map(masked) },
    { placeOf: () => ({}), nameOf: String },
  );
}
