/** Matches the keys of a card with the fields of a form, by autocomplete, name, label and type. */
import type { Field, FormValues } from './app.js';
import type { Card } from './suggestion.js';
import { hasPhrase, wordsOf } from './words.js';

/** Each row names one thing. */
const SYNONYMS = [
  ['username', 'user name', 'user', 'login', 'user id', 'account'],
  ['password', 'current password', 'new password', 'pass', 'passwd', 'pwd', 'passphrase'],
  ['email', 'e mail', 'mail', 'email address'],
  ['phone', 'tel', 'telephone', 'mobile'],
  ['first name', 'firstname', 'given name'],
  ['last name', 'lastname', 'family name', 'surname'],
  ['address', 'street', 'street address', 'address line1'],
  ['zip', 'postal code', 'postcode'],
  ['city', 'town', 'address level2'],
  ['company', 'organization'],
  ['card number', 'cc number'],
  ['search', 'q', 'query'],
];

const SAMPLES = new Map(
  Object.entries({
    email: 'sample@example.com',
    password: 'Sample-pass-1',
    url: 'https://example.com/',
    tel: '2025550100',
    number: '1',
    date: '2020-01-01',
    time: '12:00',
    'datetime-local': '2020-01-01T12:00',
    month: '2020-01',
    week: '2020-W01',
    color: '#336699',
    checkbox: 'true',
  }),
);

export interface Match {
  readonly data: FormValues;
  /** How well the card fits; 0 if no key matches. */
  readonly score: number;
}

/** Each field gets the value whose key fits it best. One value may serve several, as for a password that is asked twice. */
export function match(fields: readonly Field[], card: Card): Match {
  const entries = Object.entries(card);
  const exact = new Set(fields.map(({ name }) => name).filter((name) => Object.hasOwn(card, name)));
  const chosen = fields.flatMap((field) => {
    const scores = entries.map(([key]) =>
      exact.has(key) && key !== field.name && field.type !== 'password' ? 0 : fit(key, field),
    );
    const score = Math.max(0, ...scores);
    if (score === 0) return [];
    const [key, value] = entries[scores.indexOf(score)]!;
    return [{ name: field.name, key, value: String(value), score }];
  });
  // A name and a password suit a login form better than a longer one to register with, which asks for the password twice.
  const total = [...new Map(chosen.map(({ key, score }) => [key, score])).values()].reduce(
    (a, b) => a + b,
    0,
  );
  const score = total && (total * chosen.length) / fields.length;
  return { data: Object.fromEntries(chosen.map(({ name, value }) => [name, value])), score };
}

export function bestMatch(fields: readonly Field[], cards: readonly Card[]): Match {
  return cards
    .map((card) => match(fields, card))
    .reduce((best, other) => (other.score > best.score ? other : best), { data: {}, score: 0 });
}

/** Made-up values that pass the checks of each field's type. A checkbox is left alone unless it is required. */
export function samples(fields: readonly Field[]): FormValues {
  return Object.fromEntries(
    fields
      .filter(({ type, required }) => type !== 'checkbox' || required)
      .map(({ name, type, options }) => [name, options?.at(-1) ?? SAMPLES.get(type) ?? 'sample']),
  );
}

function fit(key: string, field: Field): number {
  if (key === field.name) return 8;
  const written = wordsOf(key);
  const names = SYNONYMS.find((row) => row.includes(written)) ?? [written];
  // A password goes into no field that shows it, such as "Password hint".
  if (names[0] === 'password' && field.type !== 'password') return 0;
  const [name, label] = [wordsOf(field.name), wordsOf(field.label)];
  const is = (words: string): boolean => words !== '' && names.includes(words);
  const has = (words: string): boolean => [written, names[0]!].some((phrase) => hasPhrase(words, phrase));
  if (is(wordsOf(field.autocomplete?.split(' ').at(-1) ?? ''))) return 7;
  if (written === name || written === label) return written === '' ? 0 : 6;
  if (is(name) || is(label)) return 5;
  if (has(name) || has(label)) return field.type === 'password' && names[0] !== 'password' ? 1 : 3;
  return field.type !== 'text' && is(field.type) ? 2 : 0;
}
