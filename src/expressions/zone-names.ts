/** The English names of time zones, for the letter `z` of a date pattern: written as Java writes them, and read back. */
import type { DateTime, Zone } from 'luxon';
import { onDemand } from './libraries.js';

const luxon = onDemand('luxon');

/** Luxon takes `GMT` for UTC, but the two have different names. */
export const greenwich = (): Zone => luxon().IANAZone.create('GMT');

/** A locale abbreviates only the zones near it: `en-US` has `EST`, `en-GB` has `CET`, and `en-AU` has `AEST`. */
const LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'en-CA', 'en-SG', 'en-HK'];

/** Abbreviations in wide use that no English locale has, by the long name without `Standard` and `Time`. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ...{ Japan: 'JST', Korean: 'KST', China: 'CST', Taipei: 'CST', Taiwan: 'CST', Indochina: 'ICT' },
    ...{ 'Western Indonesia': 'WIB', Pakistan: 'PKT', Nepal: 'NPT', Bangladesh: 'BDT', Iran: 'IRST' },
    ...{
      Israel: 'IST',
      'Israel Daylight': 'IDT',
      Arabian: 'AST',
      Türkiye: 'TRT',
      Moscow: 'MSK',
      Irish: 'IST',
    },
    ...{ Brasilia: 'BRT', 'Brasilia Summer': 'BRST', Argentina: 'ART', Colombia: 'COT', Peru: 'PET' },
    ...{ Chile: 'CLT', 'Chile Summer': 'CLST', Venezuela: 'VET', Uruguay: 'UYT', Philippine: 'PST' },
  }),
);

/** `CET` or `Central European Standard Time`. A zone that has no name is its offset, as in `GMT+02:00`. */
export function zoneName(date: DateTime, format: 'short' | 'long'): string {
  const { zone } = date;
  if (/^(Etc\/)?GMT$/.test(zone.name)) return format === 'short' ? 'GMT' : 'Greenwich Mean Time';
  if (zone.name === 'UTC') return format === 'short' ? 'UTC' : 'Coordinated Universal Time';
  const nameIn = (locale: string, length = format): string | undefined => {
    const name = zone.isUniversal ? null : zone.offsetName(date.toMillis(), { format: length, locale });
    return name && !/[+-]\d/.test(name) ? name : undefined;
  };
  const offset = `GMT${date.toFormat('ZZ')}`;
  const long = nameIn('en-US', 'long');
  const plain = long?.replace(' Standard', '');
  if (format === 'long') return (/^[CEW]ET$/.test(zone.name) ? plain : long) ?? offset;
  for (const locale of LOCALES) {
    const name = nameIn(locale);
    if (name) return name;
  }
  return ABBREVIATIONS.get(plain?.replace(' Time', '') ?? '') ?? offset;
}

/** The zones whose names are read. Of two that share an abbreviation, such as `CST` or `IST`, the first has it. */
const READ = [
  ...['New_York', 'Chicago', 'Denver', 'Los_Angeles', 'Anchorage', 'Halifax', 'Sao_Paulo'].map(
    (city) => `America/${city}`,
  ),
  ...['London', 'Paris', 'Athens', 'Lisbon', 'Moscow'].map((city) => `Europe/${city}`),
  ...['Kolkata', 'Shanghai', 'Hong_Kong', 'Singapore', 'Tokyo', 'Seoul'].map((city) => `Asia/${city}`),
  ...['Sydney', 'Adelaide', 'Perth'].map((city) => `Australia/${city}`),
  ...['Pacific/Auckland', 'Pacific/Honolulu', 'Africa/Johannesburg', 'CET', 'EET', 'WET'],
];

let known: { names: RegExp; dates: Map<string, DateTime> } | undefined;

/** Each name that is read, with a date in winter or summer that has it. */
function knownNames(): NonNullable<typeof known> {
  const dates = new Map<string, DateTime>();
  for (const zone of [greenwich(), 'utc', ...READ]) {
    for (const month of [1, 7]) {
      const date = luxon().DateTime.fromObject({ year: 2024, month }, { zone });
      for (const name of [zoneName(date, 'short'), zoneName(date, 'long')])
        if (!dates.has(name)) dates.set(name, date);
    }
  }
  return { names: new RegExp(`(?<![A-Za-z])(?:${[...dates.keys()].join('|')})(?![A-Za-z])`), dates };
}

/** `text` with the name of a zone in it replaced by an offset such as `+0100`, and the zone that had that name. */
export function withOffsetForName(text: string): { text: string; zone?: Zone } {
  const numeric = text.replace(
    /GMT([+-])(\d\d?):(\d\d)/,
    (_, sign: string, hours: string, minutes: string) => sign + hours.padStart(2, '0') + minutes,
  );
  if (numeric !== text) return { text: numeric };
  const { names, dates } = (known ??= knownNames());
  const date = dates.get(names.exec(text)?.[0] ?? '');
  return date ? { text: text.replace(names, date.toFormat('ZZZ')), zone: date.zone } : { text };
}
