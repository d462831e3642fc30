/** The letters of Java's `SimpleDateFormat`. Names are English, and weeks are those of ISO 8601. */
import type { DateTime } from 'luxon';
import { refuse } from './values.js';
import { zoneName } from './zone-names.js';

/** A piece of a date pattern: plain text, or a run of one letter. */
export interface Field {
  readonly source: string;
  write(date: DateTime): string;
  /** The token with which Luxon reads it, if there is one. */
  readonly token: string | undefined;
}

/** Makes the field for a run of `count` letters, if Java allows that many. */
type Letter = (count: number) => Omit<Field, 'source'> | undefined;

/** A number, padded with zeros to the length of the run. `tokens` are for runs of 1, 2 and so on. */
const numeric =
  (value: (date: DateTime) => number, ...tokens: string[]): Letter =>
  (count) => ({ write: (date) => padded(value(date), count), token: tokens[count - 1] });

const padded = (value: number, width: number): string =>
  (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');

/** What Luxon writes as Java does. */
const luxonField = (token: string): ReturnType<Letter> => ({ write: (date) => date.toFormat(token), token });

const year =
  (value: (date: DateTime) => number, ...tokens: string[]): Letter =>
  (count) =>
    numeric((date) => (count === 2 ? value(date) % 100 : value(date)), ...tokens)(count);

const month: Letter = (count) => luxonField('M'.repeat(Math.min(count, 4)));

/** Week 1 is the first that has four days in the month, so a month can begin in week 0. */
function weekOfMonth(date: DateTime): number {
  const first = date.startOf('month').weekday;
  return Math.floor((date.day + first - 2) / 7) + (first <= 4 ? 1 : 0);
}

/** `+01`, `+0100` or `+01:00`, and `Z` for no offset. */
const isoOffset: Letter = (count) => {
  const token = ['Z', 'ZZZ', 'ZZ'][count - 1];
  if (!token) return undefined;
  const write = (date: DateTime): string =>
    count === 1 ? date.toFormat('ZZZ').slice(0, 3) : date.toFormat(token);
  return { write: (date) => (date.offset === 0 ? 'Z' : write(date)), token };
};

const LETTERS: Readonly<Record<string, Letter>> = {
  G: () => luxonField('G'),
  y: year((date) => date.year, 'y', 'yy', 'y', 'yyyy'),
  Y: year((date) => date.weekYear, 'kkkk', 'kk', 'kkkk', 'kkkk'),
  M: month,
  L: month,
  w: numeric((date) => date.weekNumber, 'W', 'WW'),
  W: numeric(weekOfMonth),
  D: numeric((date) => date.ordinal, 'o', 'o', 'ooo'),
  d: numeric((date) => date.day, 'd', 'dd'),
  F: numeric((date) => Math.ceil(date.day / 7)),
  E: (count) => luxonField(count < 4 ? 'EEE' : 'EEEE'),
  u: numeric((date) => date.weekday, 'E'),
  a: () => luxonField('a'),
  H: numeric((date) => date.hour, 'H', 'HH'),
  k: numeric((date) => date.hour || 24),
  K: numeric((date) => date.hour % 12, 'h', 'hh'),
  h: numeric((date) => date.hour % 12 || 12, 'h', 'hh'),
  m: numeric((date) => date.minute, 'm', 'mm'),
  s: numeric((date) => date.second, 's', 'ss'),
  S: numeric((date) => date.millisecond, 'S', 'S', 'SSS'),
  // A name is replaced by its offset before Luxon reads it.
  z: (count) => ({ write: (date) => zoneName(date, count < 4 ? 'short' : 'long'), token: 'ZZZ' }),
  Z: () => luxonField('ZZZ'),
  X: isoOffset,
};

/** Two quotes in a row are a quote, inside quotes or not. The `T` of ISO 8601 needs no quotes. */
export function fieldsOf(pattern: string): Field[] {
  const pieces = pattern.matchAll(/''|'((?:[^']|'')*)'?|([A-Za-z])\2*|[^A-Za-z']+/g);
  return [...pieces].map(([source, quoted, letter]) => {
    if (letter === undefined || source === 'T') {
      const text = (quoted ?? source).replaceAll("''", "'");
      return {
        source,
        write: () => text,
        token: text.replace(/[^']+|'/g, (run) => (run === "'" ? "''" : `'${run}'`)),
      };
    }
    const field = LETTERS[letter]?.(source.length);
    if (!field) refuse(`"${source}" is not a field of a date pattern. Put plain text in quotes.`);
    return { source, ...field };
  });
}
