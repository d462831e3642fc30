import { Interner } from '../automata/interner.js';
import { textOf } from '../automata/text.js';
import { decodeValue, encodeValue } from '../automata/values.js';
import { StateglassError } from '../errors.js';

/** `value` as JSON, for a journal or another process. It is refused if it would not come back equal. */
export function portable(value: unknown, what: 'input' | 'output'): unknown {
  if (typeof value === 'string') return value;
  const both = new Interner<unknown>();
  const id = both.intern(value);
  const encoded = encodeValue(value);
  if (both.intern(decodeValue(encoded)) === id) return encoded;
  throw new StateglassError(
    'INVALID_ARGUMENT',
    `The ${what} ${textOf(value)} cannot be stored or sent. Use text, numbers, arrays and plain objects.`,
  );
}
