/** Checks of what a JSONPath or an XPath finds. */
import {
  firstOf,
  jsonBody,
  jsonPath,
  lastMessage,
  mismatch,
  textOf,
  toText,
  xpath,
  type Evaluate,
  type Found,
  type PatternOptions,
} from '../../expressions/index.js';
import type { CheckContext, Test } from './check.js';

/** Finding none is finding a missing value. */
const eachOf = (values: readonly unknown[]): readonly unknown[] => (values.length > 0 ? values : [undefined]);

/** A list that is optional may be null. */
const areLists = (values: readonly unknown[]): boolean =>
  values.some(Array.isArray) && values.every((value) => value === null || Array.isArray(value));

/**
 * Where a query can find several values, an expected list and a matcher of lists apply to all of them together, and
 * anything else to each of them. But if the values are lists themselves, a matcher of lists applies to each as well.
 */
function foundTest(
  find: Evaluate<Found>,
  query: string,
  expected: unknown,
  { language, at }: CheckContext,
  options: PatternOptions,
  measuresOneNode = false,
): Test {
  const name = /([\p{L}_][\p{L}\p{N}_-]*)['"]?\]?$/u.exec(query)?.[1];
  const matcher = typeof expected === 'string' && language.matcher(expected, at, { name: name ?? query });
  if (matcher) {
    return (scope) => {
      const { values, plural } = find(scope);
      const isOfText = measuresOneNode && values.length <= 1;
      const found = plural && !isOfText && !areLists(values) ? values : undefined;
      const test = matcher(scope);
      return firstOf(eachOf(values), (value) =>
        test(value, found)
          ? undefined
          : `${query}: ${mismatch(expected.trim(), found && test.collective ? found : value)}`,
      );
    };
  }
  const pattern = language.pattern(expected, at, { ...options, label: query, name });
  return (scope) => {
    const { values, plural } = find(scope);
    if (plural && Array.isArray(expected)) return pattern(values, scope);
    return firstOf(eachOf(values), (value) => pattern(value, scope));
  };
}

export function jsonPathTest(path: string, expected: unknown, context: CheckContext): Test {
  const query = context.language.argument(jsonPath, path, context.at);
  return foundTest((scope) => query(scope)(jsonBody(scope)), path, expected, context, {
    typed: true,
    subset: true,
  });
}

export function xpathTest(
  path: string,
  expected: unknown,
  context: CheckContext,
  namespaces: Record<string, string> | undefined,
): Test {
  const query = context.language.argument(xpath, path, context.at, { namespaces });
  // These two matchers fit a text as well as a list, and a path such as `/order/code` most likely names one node.
  const measuresOneNode = !/\/\/|[*|]/.test(path) && /\b(?:hasSize|empty)\b/.test(toText(expected));
  return foundTest(
    (scope) => query(scope)(textOf(lastMessage(scope))),
    path,
    expected,
    context,
    {},
    measuresOneNode,
  );
}
