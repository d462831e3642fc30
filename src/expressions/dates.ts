/** Dates in Java's patterns, on Luxon. The zone is UTC and the names are English, whatever the machine says. */
import type { DateTime, DurationLikeObject } from 'luxon';
import { fieldsOf } from './date-fields.js';
import { converted, optional, type Parameter } from './definition.js';
import { onDemand } from './libraries.js';
import { numberIn, refuse, show, toText } from './values.js';
import { greenwich, withOffsetForName } from './zone-names.js';

const luxon = onDemand('luxon');
const FIXED = { zone: 'utc', locale: 'en-US' };

type Write = (date: DateTime) => string;

export interface DatePattern {
  write: Write;
  read(value: unknown): DateTime;
}

/** The empty pattern is ISO 8601. */
function compileWriter(pattern: string): Write {
  if (pattern === '') return (date) => (date.zoneName === 'GMT' ? date.toUTC() : date).toISO()!;
  const fields = fieldsOf(pattern);
  return (date) => fields.map((field) => field.write(date)).join('');
}

function compileReader(pattern: string): DatePattern['read'] {
  if (pattern === '') return toDate;
  const fields = fieldsOf(pattern);
  const tokens = fields.map(
    ({ source, token }) => token ?? refuse(`"${source}" can be written in a date, but not read from one.`),
  );
  // An `X` field may hold the `Z` that ISO 8601 writes in UTC.
  const zulu = tokens.map((token, index) => (fields[index]!.source.startsWith('X') ? "'Z'" : token));
  const formats = [...new Set([tokens.join(''), zulu.join('')])];
  const named = fields.some(({ source }) => source.startsWith('z'));
  return (value) => {
    const { text, zone } = named ? withOffsetForName(toText(value)) : { text: toText(value) };
    const date =
      formats
        .map((format) => luxon().DateTime.fromFormat(text, format, { ...FIXED, setZone: true }))
        .find(({ isValid }) => isValid) ?? refuse(`${show(value)} is not a date of the form ${pattern}.`);
    return zone ? date.setZone(zone) : date;
  };
}

const compileDatePattern = (pattern: string): DatePattern => ({
  write: compileWriter(pattern),
  read: compileReader(pattern),
});

/** `now`, milliseconds since 1970, or a date as ISO 8601, HTTP or mail write it. */
export function toDate(value: unknown): DateTime {
  const { DateTime } = luxon();
  const millis = value === 'now' ? Date.now() : numberIn(value);
  const text = toText(value);
  const candidates =
    millis === undefined
      ? [
          DateTime.fromISO(text, FIXED),
          DateTime.fromHTTP(text, FIXED),
          DateTime.fromRFC2822(text.slice(0, 200), FIXED),
        ]
      : [DateTime.fromMillis(millis, FIXED)];
  return candidates.find((date) => date.isValid) ?? refuse(`${show(value)} is not a date.`);
}

export const datePattern = converted((value) => compileDatePattern(toText(value)));

export const datePatternOr = (pattern: string): Parameter<DatePattern> =>
  optional(datePattern, () => compileDatePattern(pattern));

/** A pattern that is only written with, and so may have any field. */
export const dateWriterOr = (pattern: string): Parameter<Write> =>
  optional(
    converted((value) => compileWriter(toText(value))),
    () => compileWriter(pattern),
  );

const UNITS = {
  y: 'years',
  M: 'months',
  d: 'days',
  h: 'hours',
  m: 'minutes',
  s: 'seconds',
  ms: 'milliseconds',
};

/** `+1y-2d`, `+1h30m`. A sign holds until the next one, and a bare number is milliseconds. */
export const shift = converted((value) => {
  const text = toText(value).replaceAll(' ', '');
  const steps: DurationLikeObject[] = [];
  let sign = 1;
  const unread = text.replace(
    /([+-]?)(\d{1,15})(ms|[yMdhms]|(?!\w))/gy,
    (_, signed: string, amount: string, unit: string) => {
      if (signed) sign = signed === '-' ? -1 : 1;
      steps.push({ [UNITS[(unit || 'ms') as keyof typeof UNITS]]: sign * Number(amount) });
      return '';
    },
  );
  if (unread) refuse(`${show(value)} is not a shift of time such as +1d or -1h30m.`);
  return (date: DateTime): DateTime => {
    const shifted = steps.reduce((moved, step) => moved.plus(step), date);
    return shifted.isValid ? shifted : refuse(`The shift ${text} leaves the calendar.`);
  };
});

export const zone = converted((value) => {
  const name = toText(value);
  if (name.toUpperCase() === 'GMT') return greenwich();
  const found = luxon().Info.normalizeZone(
    name.replace(/^GMT([+-]\d\d?):?(\d\d)$/, 'UTC$1:$2').replace(/^GMT(?=[+-])/, 'UTC'),
  );
  return found.isValid ? found : refuse(`${show(value)} is not a time zone such as Europe/Paris or UTC+2.`);
});
