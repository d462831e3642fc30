import { define, optional, type Definition } from '../definition.js';
import { MAX_LENGTH } from '../limits.js';
import { lastMessage, textOf } from '../message.js';
import { anything, count, integer, integerIn, subjectText, text, texts } from '../parameters.js';
import { findGroup, regex } from '../regex.js';
import { normalizeWhitespace, refuse, toText } from '../values.js';

const onText = (change: (text: string) => unknown): Definition =>
  define([subjectText], (value) => change(value));

/** Null stays null, and does not become the text `NULL`. */
const keepingNull = (change: (text: string) => string): Definition =>
  define([optional(anything, (scope) => textOf(lastMessage(scope)))], (value) =>
    value === null ? null : change(toText(value)),
  );

function before(whole: string | undefined, mark: string): string | undefined {
  return whole?.includes(mark) ? whole.slice(0, whole.indexOf(mark)) : undefined;
}

function after(whole: string, mark: string): string | undefined {
  return whole.includes(mark) ? whole.slice(whole.indexOf(mark) + mark.length) : undefined;
}

/** Camel's `substring(head, tail, text)`: how much to cut off each end. */
const clip = define([integer, optional(integer, () => 0), subjectText], (head, tail, whole) => {
  const [start, end] = head < 0 && tail === 0 ? [0, -head] : [Math.abs(head), Math.abs(tail)];
  return whole.slice(start, Math.max(0, whole.length - end));
});

/** Citrus's `substring(text, start, end)`. */
const slice = define([text, count, optional(count, () => Infinity)], (whole, start, end) =>
  whole.slice(start, end),
);

const concat = define(
  [texts],
  (parts, scope) => (parts.length === 1 ? textOf(lastMessage(scope)) : '') + parts.join(''),
);
const splitText = define([subjectText, optional(text, () => ',')], (whole, separator) =>
  whole.split(separator),
);
const splitBody = define([text], (separator, scope) => textOf(lastMessage(scope)).split(separator));

export const textFunctions: Record<string, Definition> = {
  uppercase: keepingNull((value) => value.toUpperCase()),
  lowercase: keepingNull((value) => value.toLowerCase()),
  capitalize: keepingNull((value) => value.replace(/(?<=^|\s)\p{Ll}/gu, (letter) => letter.toUpperCase())),
  trim: keepingNull((value) => value.trim()),
  normalizeWhitespace: keepingNull(normalizeWhitespace),
  bodyOneLine: onText((value) => value.replace(/[\r\n]/g, '')),
  stringLength: onText((value) => value.length),
  length: define([optional(anything, (scope) => textOf(lastMessage(scope)))], (value) =>
    Array.isArray(value) || value instanceof Uint8Array
      ? value.length
      : Buffer.byteLength(toText(value ?? '')),
  ),
  concat,
  substring(call, site) {
    const numeric = call.args.map((node) => node.kind === 'literal' && typeof node.value === 'number');
    return (!numeric[0] && numeric.at(-1) ? slice : clip)(call, site);
  },
  'citrus:substring': slice,
  substringBefore: define([subjectText, text], before),
  substringAfter: define([subjectText, text], after),
  substringBetween: define([subjectText, text, text], (whole, open, close) =>
    before(after(whole, open), close),
  ),
  replace: define([text, text, subjectText], (from, to, whole) => whole.replaceAll(from, () => to)),
  translate: define([text, regex, text], (whole, pattern, to) => pattern.matcher(whole).replaceAll(() => to)),
  regexGroup: define(
    [text, regex, optional<string | undefined>(text, () => undefined)],
    (whole, pattern, group) => findGroup(pattern, whole, group),
  ),
  pad: define([text, integerIn(-MAX_LENGTH, MAX_LENGTH), optional(text, () => ' ')], (value, width, fill) => {
    if (fill === '') refuse('There is nothing to pad with.');
    return width < 0 ? value.padStart(-width, fill) : value.padEnd(width, fill);
  }),
  split: (call, site) =>
    (call.args.length === 1 && call.args[0]!.kind === 'literal' ? splitBody : splitText)(call, site),
};
