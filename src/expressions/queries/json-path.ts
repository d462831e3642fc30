/** JSONPath as RFC 9535 has it, and the closing `.size()` and its kin that Java's libraries add. */
import type { FilterFunction, JSONPathEnvironment, JSONValue } from 'json-p3';
import type { RE2JS } from 're2js';
import { messageOf } from '../../errors.js';
import { onDemand } from '../libraries.js';
import { MAX_DEPTH } from '../limits.js';
import { compileRegex } from '../regex.js';
import { isRecord, refuse, sizeOf, toList } from '../values.js';
import { fillJson, queryIn, type Found } from './query.js';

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
    call(text: unknown, source: unknown) {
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
  const query = attempt(() => (environment ??= createEnvironment()).compile(path));
  const plural = !query.singularQuery();
  return (input) => {
    const values: unknown[] = attempt(() =>
      [...query.lazyQuery(input as JSONValue)].map((node) => node.value),
    );
    if (!ending) return { values, plural };
    return { values: (plural ? [values] : values).map(ENDINGS[ending[1]!]!), plural: false };
  };
}

export const jsonPath = queryIn<unknown>({
  tokens: /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\0/g,
  fill: fillJson,
  compile,
  check: (source, site, offset) => void site.atLoad(offset, () => compile(source)),
});
