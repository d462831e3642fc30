/** Matchers of one value. None accepts a value that is missing. */
import { absolute, subtract } from '../arithmetic.js';
import { datePattern, datePatternOr } from '../dates.js';
import { converted, define, optional, rest } from '../definition.js';
import { anything, number, oneOf, text } from '../parameters.js';
import { regex } from '../regex.js';
import { type } from '../types.js';
import {
  compare,
  contains,
  folded,
  isBlank,
  isNull,
  looselyEqual,
  normalizeWhitespace,
  numberIn,
  toExactNumber,
  toText,
} from '../values.js';
import { matcher, type BuiltInMatcher } from './matcher.js';

/** Both texts go through `change` first. */
const equalAfter = (change: (text: string) => string): BuiltInMatcher =>
  matcher(
    define([text], (expected) => (actual) => actual !== null && change(toText(actual)) === change(expected)),
  );

const onText = (test: (actual: string, expected: string) => boolean): BuiltInMatcher =>
  matcher(define([text], (expected) => (actual) => actual !== null && test(toText(actual), expected)));

const ordered = (test: (order: number) => boolean): BuiltInMatcher =>
  matcher(define([anything], (bound) => (actual) => test(compare(actual, bound))));

const plain = (test: (actual: unknown) => boolean): BuiltInMatcher => matcher(define([], () => test));

const weekday = oneOf({
  monday: 1,
  tuesday: 2,
  wednesday: 3,
  thursday: 4,
  friday: 5,
  saturday: 6,
  sunday: 7,
});
const onWeekday = matcher(
  define(
    [weekday, datePatternOr('dd.MM.yyyy')],
    (day, pattern) => (actual) => pattern.read(actual).weekday === day,
  ),
);

export const valueMatchers: Record<string, BuiltInMatcher> = {
  ignore: plain(() => true),
  isType: matcher(define([type], (wanted) => (actual) => wanted.has(actual))),
  isNumber: plain((actual) => numberIn(actual) !== undefined),
  nullValue: plain(isNull),
  notNullValue: plain((actual) => !isNull(actual)),
  notEmpty: plain((actual) => !isBlank(actual)),
  isEmptyString: plain((actual) => actual === ''),
  isEmptyOrNullString: plain((actual) => actual === '' || actual === null),

  equalTo: matcher(define([anything], (expected) => (actual) => looselyEqual(actual, expected))),
  equalsIgnoreCase: equalAfter((value) => value.toLowerCase()),
  trim: equalAfter((value) => value.trim()),
  equalToIgnoringWhiteSpace: equalAfter(normalizeWhitespace),
  trimAllWhitespaces: equalAfter((value) => value.replace(/\s/g, '')),
  ignoreNewLine: equalAfter((value) => value.replace(/[\r\n]/g, '')),
  containsString: matcher(
    define(
      [anything, rest(anything)],
      (first, others) => (actual) => [first, ...others].every((part) => contains(actual, part)),
    ),
  ),
  containsIgnoreCase: matcher(
    define([anything], (part) => (actual) => contains(folded(actual), folded(part))),
  ),
  startsWith: onText((actual, start) => actual.startsWith(start)),
  endsWith: onText((actual, end) => actual.endsWith(end)),
  matches: matcher(
    define([regex], (pattern) => (actual) => actual !== null && pattern.matches(toText(actual))),
  ),

  greaterThan: ordered((order) => order > 0),
  greaterThanOrEqualTo: ordered((order) => order >= 0),
  lessThan: ordered((order) => order < 0),
  lessThanOrEqualTo: ordered((order) => order <= 0),
  closeTo: matcher(
    define(
      [converted(toExactNumber), optional(number, () => 1e-9)],
      (target, error) => (actual) => compare(absolute(subtract(toExactNumber(actual), target)), error) <= 0,
    ),
  ),

  matchesDatePattern: matcher(define([datePattern], (pattern) => (actual) => pattern.read(actual).isValid)),
  dateRange: matcher(
    define([anything, anything, datePatternOr('yyyy-MM-dd')], (from, to, pattern) => {
      const [start, end] = [pattern.read(from), pattern.read(to)];
      return (actual) => start <= pattern.read(actual) && pattern.read(actual) <= end;
    }),
  ),
  /** Citrus writes the pattern as `MONDAY('yyyy-MM-dd')`. */
  isWeekday(call, site) {
    const [day] = call.args;
    if (day?.kind !== 'call' || !/day$/i.test(day.name)) return onWeekday(call, site);
    return onWeekday(
      { ...call, args: [{ kind: 'literal', value: day.name, offset: day.offset }, ...day.args] },
      site,
    );
  },
};
