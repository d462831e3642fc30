/**
 * `output: auto`: the status of a message and the stable shape of its body, such as `200 {done: false, id, title}`.
 * The rules look at one message alone. Rules that learned which fields vary would change the meaning of earlier outputs
 * in the middle of a run. They leave a value out unless it is known to have few forms, for one id too many ends a run.
 */
import { bodyOf, isRecord, toText, type Message } from '../expressions/index.js';
import { Pending } from './pending.js';

const DEPTH_LIMIT = 6;
const LONGEST_TEXT = 120;

/** Stands for a value, a key or a word that is left out. */
const LEFT_OUT = '#';

const words = (list: string): Set<string> => new Set(list.split(' '));

/** The last words of keys whose values are usually one of a few. */
const STATE_KEYS = words(
  'status state phase stage step result outcome type kind mode role visibility level priority severity action event',
);
/** The last words of keys whose small numbers are codes, and no counts. */
const CODE_KEYS = words('code status state');
/** The last words of keys that say what went wrong. */
const ERROR_KEYS = words('error errors err fault');
/** The last words of keys that do so only in an error: elsewhere a `code` may be a voucher, and a `message` a post. */
const REASON_KEYS = words('code errno reason message msg detail title description');
/** Texts that name a state under any key. */
const STATE_WORDS = words(
  'true false yes no on off ok open closed locked unlocked active inactive enabled disabled pending running stopped ' +
    'paused done failed draft published archived deleted approved rejected cancelled canceled expired',
);

const CALENDAR_WORD =
  /^(?:(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?:day)?|Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:tember)?|Oct(?:ober)?|(?:Nov|Dec)(?:ember)?|[AP]M)[,.]?$/;
/** A digit, more letters than a word has, or capitals too close together for camel case. */
const GENERATED = /\d|[a-z]{21}|[A-Z]{21}|[a-z][A-Z]{1,2}[a-z]?[A-Z]{1,2}[a-z]|^[a-f]{8,}$/;
/** In a sentence, a word that is neither in one case nor capitalised is seldom a word. */
const MIXED_CASE = /[a-z][A-Z]|[A-Z]{2}[a-z]/;

interface Place {
  /** The last word of the nearest key, in small letters. */
  readonly key: string;
  readonly isInError: boolean;
  readonly depth: number;
  readonly mask: (text: string) => string;
}

/** `mask` hides secrets. It goes first, because a secret with a word left out would no longer be found. */
export function autoOutput(message: Message, mask: (text: string) => string): string {
  const { status } = message;
  const body = 'data' in message ? lastEventOf(message) : bodyOf(message);
  if (body === undefined) return `${status} (stream)`;
  const place = { key: '', isInError: Number(status) >= 400, depth: 0, mask };
  const isText = typeof body === 'string' || body instanceof Uint8Array;
  const shape = isText ? plainText(mask(toText(body)), status) : (shapeOf(body, place) ?? LEFT_OUT);
  return [status ?? '', shape].join(' ').trim() || 'Ok';
}

/** The data of a stream that has ended. It is not waited for, since it may never end. */
function lastEventOf(message: Message): unknown {
  try {
    return message.fields?.unfinished === undefined ? message.data : undefined;
  } catch (thrown) {
    if (thrown instanceof Pending) return undefined;
    throw thrown;
  }
}

/** Nothing for a value that is left out. */
function shapeOf(value: unknown, place: Place): string | undefined {
  const { key, isInError, depth } = place;
  const isReason = ERROR_KEYS.has(key) || (isInError && REASON_KEYS.has(key));
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'number') {
    const isCode = (isReason && key !== 'errors') || (CODE_KEYS.has(key) && value < 1000);
    return isCode && Number.isInteger(value) ? String(value) : undefined;
  }
  if (typeof value === 'string') {
    const text = place.mask(value);
    if (isReason) return quoted(stableWords(text));
    const isState = STATE_KEYS.has(key) && /^[\p{L}_ ./-]{1,40}$/u.test(text) && !GENERATED.test(text);
    return isState || STATE_WORDS.has(text.toLowerCase()) ? quoted(text) : undefined;
  }
  if (depth === DEPTH_LIMIT) return undefined;
  if (Array.isArray(value))
    return `[${listOnce(value.map((item) => shapeOf(item, { ...place, depth: depth + 1 }) ?? LEFT_OUT))}]`;
  return isRecord(value) ? `{${listOnce(fieldsOf(value, place))}}` : undefined;
}

function fieldsOf(record: Readonly<Record<string, unknown>>, place: Place): string[] {
  return Object.entries(record).map(([name, value]) => {
    const parts = (name.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? []).map((part) => part.toLowerCase());
    const [key = '', isInError] = [
      parts.at(-1),
      place.isInError || parts.some((part) => ERROR_KEYS.has(part)),
    ];
    const shape = shapeOf(value, { ...place, key, isInError, depth: place.depth + 1 });
    const shown = GENERATED.test(name) ? LEFT_OUT : quoted(place.mask(name));
    return shape === undefined ? shown : `${shown}: ${shape}`;
  });
}

/** Sorted and without repeats, so that neither the order of items nor their number shows. */
function listOnce(items: readonly string[]): string {
  return [...new Set(items)].sort().join(', ');
}

/** A reply of a line protocol keeps the code that it starts with. */
function plainText(text: string, status: Message['status']): string {
  const line = text.trim();
  if (/\uFFFD|(?!\s)\p{Cc}/u.test(line)) return '(binary)';
  if (line.startsWith('<')) return '(markup)';
  if (line.includes('\n')) return '(text)';
  const [code = ''] = (status === undefined && /^\d{3}[ -]/.exec(line)) || [];
  return code + stableWords(line.slice(code.length));
}

/** The first line of `text`, with one mark for each run of words that may be an id, a time or a count. */
function stableWords(text: string): string {
  const [line = ''] = text.trim().split('\n', 1);
  const stable = line
    .split(/\s+/, LONGEST_TEXT)
    .map((word) => ([GENERATED, MIXED_CASE, CALENDAR_WORD].some((kind) => kind.test(word)) ? LEFT_OUT : word))
    .filter((word, index, all) => word !== LEFT_OUT || all[index - 1] !== LEFT_OUT);
  return stable.join(' ').slice(0, LONGEST_TEXT);
}

function quoted(text: string): string {
  return /^[\p{L}_@$][\p{L}_./-]*$/u.test(text) && !/^(?:true|false|null)$/.test(text)
    ? text
    : JSON.stringify(text);
}
