import { isMapping } from '../symbols/schemas.js';

/** `value` as a generated project must spell it: with nothing in its texts that would start an expression. */
export function literal<T>(value: T): T {
  if (typeof value === 'string')
    return value.replace(/\$(?=\{|simple\{|\$|$)|\{(?=\{)|citrus(?=:)/g, (start) => `\${'${start}'}`) as T;
  if (Array.isArray(value)) return value.map(literal) as T;
  return isMapping(value)
    ? (Object.fromEntries(Object.entries(value).map(([key, item]) => [literal(key), literal(item)])) as T)
    : value;
}
