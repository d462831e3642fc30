/** JSONPath as RFC 9535 has it, and the closing `.size()` and its kin that Java's libraries add. */
import type { FilterFunction, JSONPathEnvironment, JSONValue } from 'json-p3';
import type { RE2JS } from 're2js';
import { messageOf } from '../../errors.js';
import { isExact } from '../exact-number.js';
import { onDemand } from '../libraries.js';
import { MAX_DEPTH } from '../limits.js';
import { compileRegex } from '../regex.js';
import { isRecord, refuse, sizeOf, toList } from '../values.js';
import { mendFilters, withoutLeadingZeros } from './json-path-filters.js';
import { fillJson, HOLE, queryIn, type Found } from './query.js';

const library = onDemand('json-p3');
let environment: JSONPathEnvironment | undefined;

const ENDINGS: Record<string, (value: unknown) => unknown> = {
  size: sizeOf,
  length: sizeOf,
  keySet: (value) => (isRecord(value) ? Object.keys(value) : []),
  values: (value) => (isRecord(value) ? Object.values(value) : toList(value)),
};

/** The library's own `match` and `search` use a backtracking engine. */
function linear(test: (pattern: RE2JS, text: string) => boolean): FilterFunction {
  const { ValueType, LogicalType } = library().FunctionExpressionType;
  let last: RE2JS | undefined;
  return {
    argTypes: [ValueType, ValueType],
    returnType: LogicalType,
    call(value: unknown, source: unknown) {
      const text = isExact(value) ? String(value) : value;
      if (typeof text !== 'string' || typeof source !== 'string') return false;
      if (last?.pattern() !== source) last = compileRegex(source);
      return test(last, text);
    },
  };
}

function createEnvironment(): JSONPathEnvironment {
  const created = new (library().JSONPathEnvironment)({ maxRecursionDepth: MAX_DEPTH + 2 });
  created.functionRegister.set(
    'match',
    linear((pattern, text) => pattern.matches(text)),
  );
  created.functionRegister.set(
    'search',
    linear((pattern, text) => pattern.matcher(text).find()),
  );
  return created;
}

function attempt<T>(action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    return refuse(`Bad JSONPath: ${messageOf(thrown)}`);
  }
}

function compile(source: string): (input: unknown) => Omit<Found, 'source'> {
  const ending = /\.(size|length|keySet|values)\(\)$/.exec(source);
  const path = source
    .slice(0, ending?.index)
    .replace(/^(?=\[)/, '$$')
    .replace(/^(?!\$)/, '$$.');
  const query = attempt(() => (environment ??= createEnvironment()).compile(withoutLeadingZeros(path)));
  let root: JSONValue;
  mendFilters(query, () => root, library().jsonpath);
  const plural = !query.singularQuery();
  return (input) => {
    root = input as JSONValue;
    const values: unknown[] = attempt(() => [...query.lazyQuery(root)].map((node) => node.value));
    if (!ending) return { values, plural };
    return { values: (plural ? [values] : values).map(ENDINGS[ending[1]!]!), plural: false };
  };
}

/** In `$.byId[${id}]`, a long id is a name, for no list is that long. */
function fill(token: string, next: () => unknown): string {
  if (!token.startsWith('[')) return fillJson(token, next);
  const key = next();
  return `[${fillJson(HOLE, () => (isExact(key) ? String(key) : key))}]`;
}

export const jsonPath = queryIn<unknown>({
  tokens: /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\[\s*\0\s*\]|\0/g,
  fill,
  compile,
  check: (source, site, offset) => void site.atLoad(offset, () => compile(source)),
});
