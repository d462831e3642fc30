/**
 * Texts and numbers that may fit a schema, the plainest first. openapi-sampler gives the first of most kinds. A system may
 * call an address that it is sent, so all are from the ranges that name no real host.
 */
import { Decimal } from '../../expressions/index.js';
import { boundsOf } from './fit.js';
import { sample } from './libraries.js';
import { textsLike } from './patterns.js';
import type { Schema } from './schema.js';

const TRIES = 1000;
const HOST = 'example.invalid';
/** The host in a URL or an e-mail address. */
const ANY_HOST = /(?<=:\/\/|^[^@\s]+@(?=[^@\s]+\.[a-z]+$))[^/?#]+/i;

const suffix = (n: number): string => (n === 0 ? '' : String(n + 1));
const email = (n: number): string => `user${suffix(n)}@${HOST}`;
const url = (n: number): string => `https://${HOST}/${suffix(n)}`;
const host = (n: number): string => (n === 0 ? HOST : `host${n + 1}.${HOST}`);
const digits = (n: number): string => String(n + 1);

/** The `n`th text of each format. */
const FORMATS = new Map<unknown, (n: number) => string>([
  ...['email', 'idn-email'].map((name) => [name, email] as const),
  ...['uri', 'url', 'iri', 'uri-template'].map((name) => [name, url] as const),
  ...['hostname', 'idn-hostname'].map((name) => [name, host] as const),
  ...['int32', 'int64', 'uint32', 'uint64', 'decimal', 'double', 'float'].map(
    (name) => [name, digits] as const,
  ),
  ['ipv4', (n) => `192.0.2.${(n % 254) + 1}`],
  ['ipv6', (n) => `2001:db8::${n + 1}`],
  ['byte', (n) => Buffer.from(`string${suffix(n)}`).toString('base64')],
  ['duration', (n) => `P${n + 1}D`],
]);

/** For patterns that ask for a kind of text. They read better than random ones, and may meet lookaheads. */
const USUAL = [
  url(0),
  `http://${HOST}/`,
  email(0),
  HOST,
  'String',
  'STRING',
  'Str1ng!a',
  'Str1ng@String1',
  'String123',
];

/** `name` is that of the property or parameter. */
export function* texts(schema: Schema, name: string): Generator<string> {
  const [minLength, maxLength] = schema.range('Length');
  const written = schema.keyword('contentEncoding') === 'base64' ? 'byte' : schema.keyword('format');
  const format = typeof written === 'string' && !(written in Object.prototype) ? written : undefined;
  const own = format === undefined ? byName(name, maxLength) : FORMATS.get(format);
  // The sampler writes to the console if a date does not have the length that is asked for.
  const lengths = /date|time/.test(format ?? '') ? {} : { minLength, maxLength };
  const plain = sample(
    { type: 'string', ...(!own && format && { format }), ...lengths },
    { quiet: true },
  ) as string;
  const first = own?.(0) ?? plain;
  yield first;
  if (own) yield first.replace(/(?=@)|$/, 'a'.repeat(Math.max(0, minLength - first.length)));
  if (own) yield first.replace(HOST, 'a.invalid').replace(/^user/, 'a');
  for (const pattern of schema.all('pattern').filter((one) => typeof one === 'string')) {
    yield* USUAL.flatMap((text) => [text, text.padEnd(minLength, text)]);
    for (const text of textsLike(pattern, maxLength)) {
      const safe = text.replace(ANY_HOST, HOST);
      yield* [safe, safe.padEnd(minLength, safe.at(-1))];
    }
  }
  for (let n = 1; n < TRIES; n++) yield own?.(n) ?? varied(plain, n, maxLength);
}

/** Many documents give no format for an address. */
function byName(name: string, maxLength: number): ((n: number) => string) | undefined {
  if (maxLength < url(TRIES).length) return undefined;
  if (/e-?mail(_?address)?$/i.test(name)) return email;
  return /(^|[_-])ur[il]$|Ur[il]$|UR[IL]$/.test(name) ? url : undefined;
}

/** A date gets another year, a time other minutes, a UUID another end, and the rest a number behind. */
function varied(text: string, n: number, maxLength: number): string {
  if (/^\d{4}-/.test(text)) return `${Number(text.slice(0, 4)) + n}${text.slice(4)}`;
  if (/^\d\d:/.test(text)) return text.replace(/:\d\d/, `:${String(n % 60).padStart(2, '0')}`);
  const room = /^[\da-f-]{36}$/.test(text) ? text.length : maxLength;
  return text.slice(0, Math.max(0, room - suffix(n).length)) + suffix(n);
}

export function* numbers(schema: Schema): Generator<number> {
  const { low, high } = boundsOf(schema);
  const { type } = schema;
  // A bound such as that of 64 bits only restates the type, and is no value to send.
  const bounds = Object.entries({ minimum: low, maximum: high }).filter(
    ([, bound]) => Math.abs(bound) < 2 ** 31 - 1,
  );
  const format = schema.keyword('format');
  const steps = schema.numbers('multipleOf').filter((step) => step > 0);
  if (steps.length === 0) yield sample({ type, format, ...Object.fromEntries(bounds) } as object) as number;
  const step = Decimal(Math.max(...steps, steps.length === 0 ? 1 : 0));
  const start = Math.round(Math.min(Math.max(0, low), high) / step.toNumber()) + 0; // never -0
  const multiples = Array.from({ length: Number.isFinite(start) ? TRIES : 0 }, (_, n) =>
    high < 0 ? start - n : start + n,
  );
  for (const factor of multiples) {
    const number = step.times(factor).toNumber();
    // Many validators divide doubles, and for them 0.3 is no multiple of 0.1.
    if (steps.every((one) => Number.isInteger(number / one))) yield number;
  }
  if (Number.isFinite(start)) for (let n = 0; n < TRIES; n++) yield step.times(start - n).toNumber();
  if (Number.isFinite(high - low)) for (let n = 2; n < TRIES; n++) yield low + (high - low) / n;
}
