/** Matchers of lists and objects. Those of lists are collective: they test all that a query found as one list. */
import { define, rest, type Matcher } from '../definition.js';
import { anything, text } from '../parameters.js';
import { contains, isBlank, isRecord, looselyEqual, sizeOf } from '../values.js';
import { inner, matcher, type BuiltInMatcher } from './matcher.js';

/** It is asked once for each value that was found, and tests them only the first time. */
function collective(test: (whole: unknown) => boolean): Matcher {
  let last: { found: readonly unknown[]; result: boolean } | undefined;
  const ask: Matcher = (actual, found) => {
    if (!found) return test(actual);
    if (last?.found !== found) last = { found, result: test(found) };
    return last.result;
  };
  return Object.assign(ask, { collective: true });
}

const onList = (test: (items: readonly unknown[]) => boolean): Matcher =>
  collective((whole) => Array.isArray(whole) && test(whole));

const onEntries =
  (test: (key: string, value: unknown) => boolean): Matcher =>
  (actual) =>
    isRecord(actual) && Object.entries(actual).some(([key, value]) => test(key, value));

function sameItems(actual: readonly unknown[], expected: readonly unknown[]): boolean {
  const left = [...actual];
  const take = (item: unknown): boolean => {
    const index = left.findIndex((candidate) => looselyEqual(candidate, item));
    return index >= 0 && left.splice(index, 1).length > 0;
  };
  return actual.length === expected.length && expected.every(take);
}

const among = (candidates: (values: unknown[]) => unknown[]): BuiltInMatcher =>
  matcher(
    define(
      [anything, rest(anything)],
      (first, others) => (actual) => contains(candidates([first, ...others]), actual),
    ),
  );

export const collectionMatchers: Record<string, BuiltInMatcher> = {
  hasSize: matcher(define([inner], (test) => collective((whole) => whole !== null && test(sizeOf(whole))))),
  hasItem: matcher(define([inner], (test) => onList((items) => items.some((item) => test(item))))),
  hasItems: matcher(
    define([inner, rest(inner)], (first, others) =>
      onList((items) => [first, ...others].every((test) => items.some((item) => test(item)))),
    ),
  ),
  everyItem: matcher(define([inner], (test) => onList((items) => items.every((item) => test(item))))),
  containsInAnyOrder: matcher(
    define([rest(anything)], (expected) => onList((items) => sameItems(items, expected))),
  ),

  // These two test each value, and also accept the list of all values as Hamcrest's matchers of their names do.
  empty: define([], () => (actual, found) => (actual === undefined ? found !== undefined : isBlank(actual))),
  contains: matcher(
    define([anything, rest(anything)], (first, others) => {
      const parts = [first, ...others];
      return (actual, found) =>
        parts.every((part) => contains(actual, part)) ||
        (found?.length === parts.length && parts.every((part, index) => looselyEqual(found[index], part)));
    }),
  ),

  isOneOf: among((values) => values),
  isIn: among((values) => values.flat()),

  hasKey: matcher(define([text], (key) => (actual) => isRecord(actual) && Object.hasOwn(actual, key))),
  hasValue: matcher(define([inner], (test) => onEntries((_, value) => test(value)))),
  hasEntry: matcher(
    define([inner, inner], (keyTest, test) => onEntries((key, value) => keyTest(key) && test(value))),
  ),
};
