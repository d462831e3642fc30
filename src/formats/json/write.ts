import type { AnyModel } from '../../automata/kinds.js';
import { encodeValue } from '../../automata/values.js';
import { list } from '../list.js';

export const FORMAT = 'stateglass-model';
export const VERSION = 1;

/** `model` as JSON that keeps structured inputs and outputs. Each transition has a line, so files compare well. */
export function toJson<I, O>(model: AnyModel<I, O>): string {
  const { kind, inputs, alphabet, initial, states, transitions, withoutOutputs } = list(model);
  const symbols = alphabet ? { alphabet: encodeValue(alphabet) } : { inputs: encodeValue(inputs) };
  const fields = Object.entries({
    format: FORMAT,
    version: VERSION,
    kind,
    ...symbols,
    ...(withoutOutputs && { outputs: 'none' }),
    initial,
  });
  const lines = [
    ...fields.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`),
    `  "states": ${rows(states)}`,
    `  "transitions": ${rows(transitions)}`,
  ];
  return `{\n${lines.join(',\n')}\n}\n`;
}

function rows(items: readonly object[]): string {
  return `[${items.map((item) => `\n    ${JSON.stringify(encodeValue(item))}`).join(',')}\n  ]`;
}
