import {
  bodyOf,
  firstOf,
  headerOf,
  jsonBody,
  lastMessage,
  mismatch,
  own,
  regex,
  show,
  tentatively,
  textOf,
  toText,
  type Evaluate,
  type Message,
  type PatternOptions,
  type Scope,
} from '../../expressions/index.js';
import { inside, xmlOrFile, type CheckContext, type Test } from './check.js';
import { jsonSchemaTest } from './json-schema/index.js';
import { jsonPathTest, xpathTest } from './queries.js';
import type { Checks } from './schema.js';
import { xmlTest, xsdTest } from './xml.js';

/** Gives the first thing that differed, or `undefined` if all passed. Only then do captures reach the scope. */
export type Check = (message: Message | undefined, scope: Scope) => string | undefined;

type Compile<T> = (value: T, context: CheckContext, all: Checks) => Test;

const allOf =
  (tests: readonly Test[]): Test =>
  (scope) =>
    firstOf(tests, (test) => test(scope));

/** Compares what `actual` reads with an expected value. */
function valueTest(
  actual: Evaluate,
  expected: unknown,
  context: CheckContext,
  options: PatternOptions,
): Test {
  const pattern = context.language.pattern(expected, context.at, options);
  return (scope) => pattern(actual(scope), scope);
}

const eachEntry =
  (
    compile: (key: string, expected: unknown, context: CheckContext, all: Checks) => Test,
  ): Compile<Record<string, unknown>> =>
  (entries, context, all) =>
    allOf(
      Object.entries(entries).map(([key, expected]) => compile(key, expected, inside(context, key), all)),
    );

function listed<T, R>(
  value: T | T[],
  context: CheckContext,
  compile: (item: T, context: CheckContext) => R,
): R[] {
  if (!Array.isArray(value)) return [compile(value, context)];
  return value.map((item, index) => compile(item, inside(context, index)));
}

const eachItem =
  (compile: (item: string, context: CheckContext) => Test): Compile<string | string[]> =>
  (value, context) =>
    allOf(listed(value, context, compile));

function statusTest(expected: number | string, context: CheckContext): Test {
  const status: Evaluate = (scope) => lastMessage(scope).status;
  const hundreds = /^([1-9])xx$/i.exec(String(expected))?.[1];
  if (!hundreds) return valueTest(status, expected, context, { label: 'status' });
  return (scope) =>
    Math.floor(Number(status(scope)) / 100) === Number(hundreds)
      ? undefined
      : `status: ${mismatch(String(expected), status(scope))}`;
}

/** Of a header that came several times, one value must match, unless a list is expected. */
function headerTest(name: string, expected: unknown, { language, at }: CheckContext): Test {
  const pattern = language.pattern(expected ?? '@absent@', at, { label: `header ${name}` });
  return (scope) => {
    const actual = headerOf(lastMessage(scope), name);
    if (!Array.isArray(actual) || Array.isArray(expected)) return pattern(actual, scope);
    return actual.some((value) => pattern(value, scope) === undefined)
      ? undefined
      : pattern(actual[0], scope);
  };
}

/** A name that is not known is an error, unless the check is about just that. */
const named = (table: 'variable' | 'counter'): Compile<Record<string, unknown>> =>
  eachEntry((name, expected, context) => {
    const aboutPresence = typeof expected === 'string' && /^@(absent|exists)(\(\))?@$/.test(expected);
    const actual: Evaluate = aboutPresence
      ? (scope) => scope[table](name)
      : context.language.entry(table, name, context.at);
    return valueTest(actual, expected, context, { label: `${table} ${name}` });
  });

const text: Evaluate<string> = (scope) => textOf(lastMessage(scope));

/** In the order in which they run. */
const CHECKS: { [K in Exclude<keyof Checks, 'namespaces'>]-?: Compile<Exclude<Checks[K], undefined>> } = {
  status(expected, context) {
    const tests = listed(expected, context, statusTest);
    if (tests.length === 1) return tests[0]!;
    return (scope) =>
      tests.some((test) => test(scope) === undefined)
        ? undefined
        : `status: ${mismatch(`one of ${toText(expected)}`, lastMessage(scope).status)}`;
  },
  headers: eachEntry(headerTest),
  fields: eachEntry((name, expected, context) =>
    valueTest((scope) => own(lastMessage(scope).fields, name), expected, context, {
      label: name,
      subset: true,
    }),
  ),
  text: (expected, context) => valueTest(text, expected, context, { label: 'text' }),
  contains: eachItem((part, { language, at }) => {
    const template = language.template(part, at);
    return (scope) => {
      const wanted = template.text(scope);
      return text(scope).includes(wanted)
        ? undefined
        : `text: ${mismatch(`${show(wanted)} in it`, text(scope))}`;
    };
  }),
  regex: eachItem((source, { language, at }) => {
    const pattern = language.argument(regex, source, at);
    return (scope) =>
      pattern(scope).matcher(text(scope)).find()
        ? undefined
        : `text: ${mismatch(`a match of /${source}/`, text(scope))}`;
  }),
  body: (expected, context) =>
    valueTest((scope) => bodyOf(lastMessage(scope)), expected, context, { label: 'body' }),
  json: (expected, context) =>
    valueTest(jsonBody, expected, context, { label: 'body', typed: true, subset: true }),
  exactJson: (expected, context) => valueTest(jsonBody, expected, context, { label: 'body', typed: true }),
  paths: eachEntry(jsonPathTest),
  jsonSchema: jsonSchemaTest,
  xml: (expected, context) => xmlTest(xmlOrFile(expected, context), context),
  xpath: eachEntry((query, expected, context, { namespaces }) =>
    xpathTest(query, expected, context, namespaces),
  ),
  xsd: (schema, context) => xsdTest(xmlOrFile(schema, context), context),
  variables: named('variable'),
  counters: named('counter'),
  that: eachItem((condition, { language, at }) => {
    const holds = language.condition(condition, at);
    return (scope) => (holds(scope) ? undefined : `${condition} does not hold`);
  }),
};

/** Keys of `checks` that name no check are left alone, so an action may pass all its settings. */
export function compileChecks(checks: Checks, context: CheckContext): Check {
  const keys = Object.keys(CHECKS) as (keyof typeof CHECKS)[];
  const test = allOf(
    keys
      .filter((key) => checks[key] !== undefined)
      .map((key) => CHECKS[key](checks[key] as never, inside(context, key), checks)),
  );
  return (message, scope) => tentatively(scope, message, test);
}
