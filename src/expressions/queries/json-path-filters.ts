/** Mends json-p3's filters: how they read and compare numbers, and what `$` means in a nested one. */
import type { jsonpath, JSONPathQuery, JSONValue } from 'json-p3';
import { isExact, readNumber } from '../exact-number.js';
import { compare, strictlyEqual } from '../values.js';

type Library = typeof jsonpath;
type Expression = jsonpath.expressions.FilterExpression;

/** A string literal, or a number that starts with a zero and goes on. */
const ZERO_FIRST = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?<![\w.+-])0\.(\d+)(?:e([+-]?\d+))?/gi;

/** The library refuses `0.5` for its leading zero, but takes `5e-1`. */
export function withoutLeadingZeros(path: string): string {
  return path.replace(ZERO_FIRST, (token, fraction?: string, exponent = '0') => {
    if (fraction === undefined) return token;
    const digits = fraction.replace(/^0+/, '');
    return digits ? `${digits}e${Number(exponent) - fraction.length}` : '0';
  });
}

/**
 * Makes each comparison in `query` go by all the digits of its numbers, in the query and in the data. It also makes `$`
 * give `root`: in a filter inside a filter, the library takes it for the outer filter's `@`.
 */
export function mendFilters(query: JSONPathQuery, root: () => JSONValue, library: Library): void {
  const { expressions, selectors } = library;
  const visit = (node: Expression): void => {
    if (node instanceof expressions.RootQuery) node.evaluate = () => node.path.query(root());
    if (node instanceof expressions.FilterQuery) mendFilters(node.path, root, library);
    else if (node instanceof expressions.LogicalExpression) visit(node.expression);
    else if (node instanceof expressions.PrefixExpression) visit(node.right);
    else if (node instanceof expressions.FunctionExtension) node.args.forEach(visit);
    else if (node instanceof expressions.InfixExpression) {
      [node.left, node.right].forEach(visit);
      if (node.logical) return;
      const [left, right] = [operand(node.left, library), operand(node.right, library)];
      node.evaluate = (context) => {
        const [a, b] = [left(context), right(context)];
        const order = orderOf(a, b, library);
        return order === undefined
          ? expressions.compare(a, node.operator, b)
          : expressions.compare(order, node.operator, 0);
      };
    }
  };
  for (const selector of query.segments.flatMap((segment) => segment.selectors))
    if (selector instanceof selectors.FilterSelector) visit(selector.expression);
}

function operand(node: Expression, { expressions, JSONPathNodeList }: Library): Expression['evaluate'] {
  if (node instanceof expressions.NumberLiteral) {
    const number = readNumber(node.token.value);
    return () => number;
  }
  return (context) => {
    const value = node.evaluate(context);
    return value instanceof JSONPathNodeList && value.nodes.length === 1 ? value.nodes[0]!.value : value;
  };
}

/** As `compare` gives it, where an exact number may be involved. `undefined` leaves the values to the library. */
function orderOf(a: unknown, b: unknown, { JSONPathNodeList }: Library): number | undefined {
  if (isExact(a) || isExact(b)) return compare(a, b);
  const isContainer = (value: unknown): boolean =>
    typeof value === 'object' && !(value instanceof JSONPathNodeList);
  if (!isContainer(a) || !isContainer(b)) return undefined;
  return strictlyEqual(a, b) ? 0 : NaN;
}
