/** Values that nothing on the server has yet, and that no other query or worker uses. */
import type { QuerySuffix } from '../isolation.js';
import { isNumeric } from './paths.js';
import { matches } from './patterns.js';
import type { Schema } from './schema.js';

/** A suffix of the greatest length that a run is likely to reach. */
const LONG_SUFFIX = '23595999912345';
const LARGEST_NUMBER = 2 ** 31 - 1;

/** The template for a value that fits all of `schemas`, such as `sgorg${suffix}`. Nothing if there is no such value. */
export function uniqueValue(
  noun: string,
  given: readonly (Schema | undefined)[],
  suffix: QuerySuffix,
): string | undefined {
  const schemas = given.filter((one) => one !== undefined);
  const all = (keyword: string): unknown[] =>
    schemas.map((one) => one.keyword(keyword)).filter((value) => value !== undefined);
  if (all('enum').length + all('const').length > 0) return undefined;
  if (schemas.some(isNumeric)) {
    if (all('maximum').some((value) => Number(value) < LARGEST_NUMBER)) return undefined;
    return `\${sum(2000000000, \${remainder(${suffix.expression}, 99999989)})}`;
  }
  if (schemas.some(({ type }) => type !== 'string')) return undefined;

  const hex = (length: number): string => `\${hash(${suffix.expression}).substring(0, ${length})}`;
  const [format] = all('format');
  if (format === 'uuid') return `00000000-0000-4000-8000-${hex(12)}`;
  if (/^(uri|url|date|date-time|byte|binary|ipv[46])$/.test(String(format))) return undefined;
  const stem = noun.replace(/[^a-z]/g, '').slice(0, 6);
  const ending = format === 'email' ? '@example.com' : '';
  const longest = Math.min(...all('maxLength').map(Number));
  const shortest = Math.max(0, ...all('minLength').map(Number));
  const fits = (text: string): boolean => all('pattern').every((pattern) => matches(text, String(pattern)));
  for (const start of [`sg${stem}`, `SG${stem.toUpperCase()}`, `sg-${stem}-`, '']) {
    const padded = start.padEnd(Math.min(shortest, 200) - 10, '0');
    const text = padded + LONG_SUFFIX + ending;
    if (text.length <= longest && fits(text)) return padded + suffix.expression + ending;
  }
  const room = Math.min(longest - 2, 18);
  return room >= 4 && !ending && fits('sg'.padEnd(room + 2, '0a')) ? `sg${hex(room)}` : undefined;
}

/** An id that no item is likely to have. */
export function missingValue(schema: Schema | undefined): string | number {
  if (isNumeric(schema)) return Math.min(LARGEST_NUMBER, Number(schema!.keyword('maximum')) || Infinity);
  return schema?.keyword('format') === 'uuid' ? '00000000-0000-4000-8000-000000000000' : 'missing';
}
