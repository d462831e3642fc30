/** Values from the text that PostgreSQL writes. */
import type pg from 'pg';
import { parseJson, readNumber } from '../../expressions/index.js';

type Read = (text: string) => unknown;

const TEXT_ARRAY = 1009;

/** By the type's oid: `int8`, `json` and `jsonb`, whose numbers the library would round or leave as text. */
const EXACT = new Map<number, Read>([
  [20, readNumber],
  [114, parseJson],
  [3802, parseJson],
]);

/** The oids of arrays of those, each with the oid of its items. */
const EXACT_ARRAYS = new Map([
  [1016, 20],
  [199, 114],
  [3807, 3802],
]);

/** Booleans and small numbers, and arrays of those and of text. */
const LEFT_TO_LIBRARY = new Set([16, 21, 23, 26, 700, 701, 1000, 1005, 1007, 1009, 1015, 1021, 1022]);

/** How a column of the type `oid` is read. All that is not listed above stays as the server writes it. */
export function readerOf(oid: number, types: typeof pg.types): Read {
  const library = (type: number): Read => types.getTypeParser(type) as Read;
  const item = EXACT_ARRAYS.get(oid);
  if (item === undefined) return EXACT.get(oid) ?? (LEFT_TO_LIBRARY.has(oid) ? library(oid) : String);
  const readItems = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(readItems) : value === null ? null : EXACT.get(item)!(value as string);
  return (text) => readItems(library(TEXT_ARRAY)(text));
}
