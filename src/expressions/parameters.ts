import { didYouMean } from '../suggest.js';
import { converted, optional, orElse, rest, type Parameter } from './definition.js';
import { MAX_LENGTH } from './limits.js';
import { bodyOf, lastMessage, textOf } from './message.js';
import { unquoted } from './syntax/tree.js';
import { isRecord, isTrue, refuse, show, toList, toNumber, toText } from './values.js';

export const asRecord = (value: unknown): Record<string, unknown> =>
  isRecord(value) ? value : refuse(`${show(value)} is not an object.`);

export const anything = converted((value) => value);
export const text = converted(toText);
export const number = converted(toNumber);
export const flag = converted(isTrue);
export const list = wantingList(converted(toList));
export const texts = rest(text);

/** Any value, with what is missing read as null. */
export const lenient: Parameter<unknown> = { bind: ([node], site) => orElse(site.compile(node!), undefined) };

/** For a parameter that wants a list or an object: an expression that stands alone in quotes keeps its value. */
export function wantingList<T>(parameter: Parameter<T>): Parameter<T> {
  return { ...parameter, bind: (args, site) => parameter.bind(args.map(unquoted), site) };
}

export function integerIn(least: number, most: number): Parameter<number> {
  return converted((value) => {
    const integer = toNumber(value);
    if (!Number.isInteger(integer)) refuse(`${show(value)} is not a whole number.`);
    return integer >= least && integer <= most
      ? integer
      : refuse(`${integer} is not from ${least} to ${most}.`);
  });
}

export const integer = integerIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const position = integerIn(0, Number.MAX_SAFE_INTEGER);
export const count = integerIn(0, MAX_LENGTH);

/** The entry that a word names, in any case. The keys of `table` are in lower case. */
export function choose<T>(table: Readonly<Record<string, T>>, value: unknown): T {
  const key = toText(value).toLowerCase();
  if (Object.hasOwn(table, key)) return table[key]!;
  const keys = Object.keys(table);
  return refuse(`${show(value)} is not one of ${keys.join(', ')}.${didYouMean(key, keys)}`);
}

export const oneOf = <T>(table: Readonly<Record<string, T>>): Parameter<T> =>
  converted((value) => choose(table, value));

/** What a function works on. Left out, it is the body of the last message. */
export const subject = optional(anything, (scope) => bodyOf(lastMessage(scope)));
export const subjectText = optional(text, (scope) => textOf(lastMessage(scope)));
export const subjectList = optional(list, (scope) => toList(bodyOf(lastMessage(scope))));
