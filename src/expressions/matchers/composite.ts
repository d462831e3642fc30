/** Matchers that are made of matchers, and those that do more than test. */
import { define, rest, type Matcher } from '../definition.js';
import { toText } from '../values.js';
import { compileXml } from '../xml/compare.js';
import { inner, matcher, type BuiltInMatcher } from './matcher.js';

const madeOf = (parts: readonly Matcher[], test: Matcher): Matcher =>
  Object.assign(test, { collective: parts.some((part) => part.collective) });

const combination = (quantifier: 'every' | 'some'): BuiltInMatcher =>
  define([inner, rest(inner)], (first, others) => {
    const tests = [first, ...others];
    return madeOf(tests, (actual, found) => tests[quantifier]((test) => test(actual, found)));
  });

export const compositeMatchers: Record<string, BuiltInMatcher> = {
  absent: define([], () => (actual) => actual === undefined),
  assertThat: define([inner], (test) => test),
  not: matcher(define([inner], (test) => madeOf([test], (actual, found) => !test(actual, found)))),
  allOf: combination('every'),
  anyOf: combination('some'),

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
