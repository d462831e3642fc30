/** What the text of outputs says about why they differ. */
import { textOf } from '../../automata/text.js';
import { differingFields } from '../../oracles/voting/fields.js';

const CLOCK = /\d{4}-\d\d-\d\d|\d\d?:\d\d:\d\d|(?<!\d)[12]\d{9}(?:\d{3})?(?!\d)/;
const TOKEN = /(?=[\w-]*\d|[\w-]*[A-Z][\w-]*[a-z][\w-]*[A-Z])[\w-]+|\b[a-f]{4,}\b/g;
const SILENCE =
  /^Failed\b|time.?out|timed.out|silen|empty|no.?(?:reply|response|answer)|^(?:undefined|null|)$/i;
const LONGEST_TEXT = 2000;

const text = (output: unknown): string => textOf(output).slice(0, LONGEST_TEXT);
const template = (output: unknown): string => text(output).replace(TOKEN, '#');

export function holdsTime(output: unknown): boolean {
  return CLOCK.test(text(output));
}

/** Whether the outputs are the same but for numbers and tokens. */
export function shareTemplate(outputs: readonly unknown[]): boolean {
  return outputs.every((output) => template(output) === template(outputs[0]));
}

export function differInTime([a, b]: readonly [unknown, unknown]): boolean {
  const times = (output: unknown): string =>
    [...text(output).matchAll(new RegExp(`(?:${CLOCK.source})[\\d.:T]*`, 'g'))].join();
  return holdsTime(a) && holdsTime(b) && times(a) !== times(b) && shareTemplate([a, b]);
}

/** Whether two bodies have the same fields, and other values in some. A list that has grown is not such a case. */
export function differInValues(answers: readonly [unknown, unknown]): boolean {
  const fields = differingFields(answers);
  return fields.length > 0 && fields.every(({ isInBoth }) => isInBoth);
}

/** Whether the outputs get ever longer, or a number in them takes equal steps. */
export function countsUp(outputs: readonly unknown[]): boolean {
  const texts = outputs.map(text);
  const isSteady = (values: number[]): boolean =>
    values[1] !== values[0] &&
    values.every((value, i) => value - values[0]! === i * (values[1]! - values[0]!));
  const numbers = texts.map((each) => (each.match(/\d+/g) ?? []).map(Number));
  return (
    texts.every((each, i) => i === 0 || each.length > texts[i - 1]!.length) ||
    numbers[0]!.some((_, place) => isSteady(numbers.map((row) => row[place] ?? NaN)))
  );
}

export function looksLikeTimeout(output: unknown): boolean {
  return SILENCE.test(text(output));
}
