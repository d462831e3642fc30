/** Matchers that are made of matchers, and those that do more than test. */
import { define, rest, type Matcher, type Parameter } from '../definition.js';
import { anything, text } from '../parameters.js';
import { isRecord, looselyEqual, sizeOf, toText } from '../values.js';
import { compileXml } from '../xml/compare.js';
import { matcher, type BuiltInMatcher } from './matcher.js';

const inner: Parameter<Matcher> = { bind: ([node], site) => site.matcher(node!) };

function sameItems(actual: readonly unknown[], expected: readonly unknown[]): boolean {
  const left = [...actual];
  const take = (item: unknown): boolean => {
    const index = left.findIndex((candidate) => looselyEqual(candidate, item));
    return index >= 0 && left.splice(index, 1).length > 0;
  };
  return actual.length === expected.length && expected.every(take);
}

export const compositeMatchers: Record<string, BuiltInMatcher> = {
  absent: define([], () => (actual) => actual === undefined),
  assertThat: define([inner], (test) => test),
  not: matcher(define([inner], (test) => (actual) => !test(actual))),
  allOf: define(
    [inner, rest(inner)],
    (first, others) => (actual) => [first, ...others].every((test) => test(actual)),
  ),
  anyOf: define(
    [inner, rest(inner)],
    (first, others) => (actual) => [first, ...others].some((test) => test(actual)),
  ),
  hasSize: matcher(define([inner], (test) => (actual) => actual !== null && test(sizeOf(actual)))),
  hasItem: matcher(
    define([inner], (test) => (actual) => Array.isArray(actual) && actual.some((item) => test(item))),
  ),
  everyItem: matcher(
    define([inner], (test) => (actual) => Array.isArray(actual) && actual.every((item) => test(item))),
  ),
  hasKey: matcher(define([text], (key) => (actual) => isRecord(actual) && Object.hasOwn(actual, key))),
  containsInAnyOrder: matcher(
    define([rest(anything)], (items) => (actual) => Array.isArray(actual) && sameItems(actual, items)),
  ),

  variable: matcher(({ args, offset }, site) => {
    const [given] = args;
    const name = given ? (given.kind === 'literal' ? toText(given.value) : undefined) : site.name;
    if (!name || args.length > 1)
      return site.fail('variable() takes the name of the variable, written out.', offset);
    site.capturesVariable(name);
    return (scope) => (actual) => {
      scope.setVariable(name, actual);
      return true;
    };
  }),

  matchesXml: matcher(({ args: [xml, extra], offset }, site) => {
    if (xml?.kind !== 'literal' || extra)
      return site.fail('matchesXml() takes one XML text, in single quotes.', offset);
    const pattern = compileXml(toText(xml.value), site, xml.offset);
    return (scope) => (actual) => pattern(actual, scope) === undefined;
  }),
};
