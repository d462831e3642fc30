/** What names and values suggest. A recording has no schema, so these are all that there is to go by. */
import { cached, singular, wordsOf } from '../words.js';

export const CREATES = /^(?:create|add|new|insert|register|signup)$/;
export const DELETES = /^(?:delete|remove|destroy|del|clear|purge)$/;
export const READS = /^(?:get|list|read|find|fetch|search|query|show|count|check|ping)$/;
const CHANGES = /^(?:update|edit|set|save|toggle|patch)$/;
/** Words that say where a value is, and not what it is about. */
const WRAPS =
  /^(?:api|rest|v\d+|data|input|variables|params|results?|attributes|where|nodes?|edges|payload|json|by|one)$/;
const IDENTIFIES = /^(?:ids?|uu?id|guid|pk|slug|key|code|number|ref|sha|handle)$/;

const tellingWords = (name: string): string[] =>
  wordsOf(name).filter((word) => !WRAPS.test(word) && !IDENTIFIES.test(word));

/** The kinds of thing that an operation or a segment speaks of: `createTodo` and `todos` both give "todo". */
export function nounsOf(name: string): string[] {
  const words = tellingWords(name);
  const verb = words.findIndex((word) =>
    [CREATES, DELETES, READS, CHANGES].some((verbs) => verbs.test(word)),
  );
  return words.filter((_, index) => index !== verb).map(singular);
}

/** The same for a key, in which a word by itself is no verb: `list` and `listId` both give "list". */
export const nounsOfKey = cached((key): readonly string[] => {
  const words = tellingWords(key);
  return words.length === 1 ? words.map(singular) : nounsOf(key);
});

export const isIdName = (name: string): boolean => IDENTIFIES.test(wordsOf(name).at(-1) ?? '');

/** These match the words of a name, with spaces between them. */
const SECRET_NAMES = [
  /passw(?:or)?d|passphrase|[cx]srf/,
  /(?:(?<!\b(?:page|next|continuation|sync) )token|secret|sess(?:ion)? ?id)$/,
  /(?:api|access|private|secret|auth|subscription) ?key$/,
  /\b(?:pass|pwd?|passcode|pin|otp|jwt|sid|session|auth|authorization|bearer|credentials?|signature|sig|assertion)$/,
];
/** `tokenValue` and `token2` are tokens, and `tokenType` is none. */
const SECRET_ENDING = / (?:value|string|base|answer|hash)$| ?\d+$/;

export const isSecretName = cached((name): boolean => {
  const words = wordsOf(name).join(' ').replace(SECRET_ENDING, '');
  return SECRET_NAMES.some((pattern) => pattern.test(words));
});

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Whether `value` is unlikely to come up twice by chance. */
export function isDistinctive(value: string): boolean {
  if (!/^\S{8,}$/.test(value) || /^\d{4}-\d\d-\d\d(?:T|$)|^-?\d+\.\d+$|^[a-z]+\/[\w.+-]+$/.test(value))
    return false;
  return /\d/.test(value) || (value.length >= 16 && /[a-z][A-Z].*[a-z][A-Z]/.test(value));
}

/** A segment of a path may end in parameters, such as `;jsessionid=x`. */
export const withoutParameters = (segment: string): string => segment.replace(/;.*/s, '');

/** Whether a segment of a path stands for one item: it is a number, looks generated, or holds a variable. */
export function isIdSegment(whole: string): boolean {
  const segment = withoutParameters(whole);
  return (
    /^\d+(?:\.[a-z]+)?$|\$\{\w/.test(segment) ||
    (isDistinctive(segment) && !/^v\d|^[a-z_-]+\d[a-z_-]*$/i.test(segment))
  );
}

const MISSING_NUMBER = 999_999_999;

/** A value that no item should have, of the same form as `example`. */
export function missingLike(example: string, isNumber: boolean): string | number {
  if (isNumber) return MISSING_NUMBER;
  if (/^\d+$/.test(example)) return String(MISSING_NUMBER);
  if (UUID.test(example)) return '00000000-0000-4000-8000-000000000000';
  if (/^(?:W\/)?".*"$/.test(example)) return '"missing"';
  return /^[\da-f]{12,64}$/.test(example) ? 'f'.repeat(example.length) : 'missing';
}
