/** Checks of what a JSONPath or an XPath finds. */
import {
  firstOf,
  jsonBody,
  jsonPath,
  lastMessage,
  textOf,
  xpath,
  type Evaluate,
  type Found,
  type PatternOptions,
} from '../../expressions/index.js';
import type { CheckContext, Test } from './check.js';

/**
 * Where a query can find several values, an expected list is compared with all of them together, and anything else
 * with each of them. Finding none is finding a missing value.
 */
function foundTest(
  find: Evaluate<Found>,
  query: string,
  expected: unknown,
  { language, at }: CheckContext,
  options: PatternOptions,
): Test {
  const name = /([\p{L}_][\p{L}\p{N}_-]*)['"]?\]?$/u.exec(query)?.[1];
  const pattern = language.pattern(expected, at, { ...options, label: query, name });
  return (scope) => {
    const { values, plural } = find(scope);
    if (plural && Array.isArray(expected)) return pattern(values, scope);
    return firstOf(values.length > 0 ? values : [undefined], (value) => pattern(value, scope));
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
  return foundTest((scope) => query(scope)(textOf(lastMessage(scope))), path, expected, context, {});
}
