/** Values that JSON lacks, as objects with a `$type`, so that a model reads back with the outputs that it had. */
import { isA, isError } from './built-ins.js';
import { textOf } from './text.js';

const MAX_DEPTH = 200;

type Tagged = { $type: string; value?: unknown };

export function encodeValue(value: unknown): unknown {
  const tag = ($type: string, content?: unknown): Tagged => ({ $type, value: content });
  if (value === undefined) return tag('undefined');
  if (typeof value === 'number') return Number.isFinite(value) ? value : tag('number', String(value));
  if (typeof value === 'bigint') return tag('bigint', String(value));
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (Array.isArray(value)) return Array.from(value, encodeValue);
  if (isA(value, 'Map')) return tag('Map', Array.from(value, encodeValue));
  if (isA(value, 'Set')) return tag('Set', Array.from(value, encodeValue));
  if (isA(value, 'Date')) return tag('Date', value.toJSON());
  if (isA(value, 'Uint8Array')) return tag('bytes', Buffer.from(value).toString('base64'));
  if (isA(value, 'ArrayBuffer')) return encodeValue(new Uint8Array(value));
  if (isA(value, 'RegExp') || isA(value, 'URL')) return value.toString();
  if (typeof value !== 'object' || isError(value)) return textOf(value);
  const entries = Object.entries(value).map(([key, part]) => [key, encodeValue(part)] as const);
  return Object.hasOwn(value, '$type') ? tag('object', entries) : Object.fromEntries(entries);
}

/** The inverse of `encodeValue`. Throws a plain error that says what is wrong with `json`. */
export function decodeValue(json: unknown, depth = 0): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (depth >= MAX_DEPTH) throw new Error(`it is nested more than ${MAX_DEPTH} deep`);
  const inner = (part: unknown): unknown => decodeValue(part, depth + 1);
  if (Array.isArray(json)) return json.map(inner);
  if (!Object.hasOwn(json, '$type')) {
    return Object.fromEntries(Object.entries(json).map(([key, part]) => [key, inner(part)]));
  }
  const { $type, value } = json as Tagged;
  if ($type === 'undefined') return undefined;
  if ($type === 'Date' && value === null) return new Date(NaN);
  if (typeof value === 'string') {
    if ($type === 'number') return Number(value);
    if ($type === 'bigint' && /^-?\d{1,10000}$/.test(value)) return BigInt(value);
    if ($type === 'Date') return new Date(value);
    if ($type === 'bytes') return new Uint8Array(Buffer.from(value, 'base64'));
  } else if (Array.isArray(value)) {
    if ($type === 'Set') return new Set(value.map(inner));
    if (value.every((entry) => Array.isArray(entry) && entry.length === 2)) {
      const entries = (value as unknown[][]).map(([key, part]) => [inner(key), inner(part)] as const);
      if ($type === 'Map') return new Map(entries);
      if ($type === 'object' && entries.every(([key]) => typeof key === 'string'))
        return Object.fromEntries(entries);
    }
  }
  throw new Error('its "$type" is unknown or does not fit its "value"');
}
