/** Dates in Java's patterns, on Luxon. The zone is UTC and the names are English, whatever the machine says. */
import type { DateTime, DurationLikeObject } from 'luxon';
import { converted, optional, type Parameter } from './definition.js';
import { onDemand } from './libraries.js';
import { numberIn, refuse, show, toText } from './values.js';

const luxon = onDemand('luxon');
const FIXED = { zone: 'utc', locale: 'en-US' };

export interface DatePattern {
  write(date: DateTime): string;
  read(value: unknown): DateTime;
}

/** Java's runs of letters that Luxon spells alike, and those that it spells differently. */
const ALIKE = /^(yy|yyyy|y|M{1,4}|dd?|HH?|hh?|mm?|ss?|S|SSS|EEEE?|a|G)$/;
const UNLIKE: Record<string, string> = {
  ...{ E: 'EEE', EE: 'EEE', u: 'E', D: 'o', DDD: 'ooo', w: 'W', ww: 'WW', YYYY: 'kkkk', YY: 'kk' },
  ...{ Z: 'ZZZ', X: 'Z', XX: 'ZZZ', XXX: 'ZZ', z: 'ZZZZ', zzz: 'ZZZZ' },
};

/** With `zulu`, the `X` fields stand for the `Z` that ISO 8601 writes in UTC. */
function translate(pattern: string, zulu: boolean): string {
  return pattern.replace(/'[^']*'|([A-Za-z])\1*/g, (token) => {
    if (token.startsWith("'") || ALIKE.test(token)) return token;
    if (token === 'T') return "'T'";
    if (!Object.hasOwn(UNLIKE, token))
      refuse(`"${token}" is not a field of a date pattern. Put plain text in quotes.`);
    return zulu && token.startsWith('X') ? "'Z'" : UNLIKE[token]!;
  });
}

/** The empty pattern is ISO 8601. */
function compileDatePattern(pattern: string): DatePattern {
  if (pattern === '') return { write: (date) => date.toISO()!, read: toDate };
  const [format, zuluFormat] = [translate(pattern, false), translate(pattern, true)];
  return {
    write: (date) => date.toFormat(date.offset === 0 ? zuluFormat : format),
    read: (value) =>
      [format, zuluFormat]
        .map((candidate) =>
          luxon().DateTime.fromFormat(toText(value), candidate, { ...FIXED, setZone: true }),
        )
        .find((date) => date.isValid) ?? refuse(`${show(value)} is not a date of the form ${pattern}.`),
  };
}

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
  const found = luxon().Info.normalizeZone(toText(value).replace(/^GMT(?=[+-])/, 'UTC'));
  return found.isValid ? found : refuse(`${show(value)} is not a time zone such as Europe/Paris or UTC+2.`);
});
