/** Names and paths. What the system left out is a failure; a name of ours that is unknown is an error. */
import { didYouMean } from '../suggest.js';
import { orElse } from './definition.js';
import { bodyOf, headerOf, lastMessage, lastMessageIfAny, textOf } from './message.js';
import { compileMethod } from './methods/index.js';
import type { Evaluate, Scope } from './scope.js';
import type { Site } from './site.js';
import { compileStep, dottedName, walk, type Step } from './steps.js';
import { call, type NodeOf, quotesHint } from './syntax/tree.js';
import { own, refuse } from './values.js';

interface Table {
  /** What one of its entries is called, if the project and not the system fills it. */
  readonly noun?: string;
  get(scope: Scope, name: string): unknown;
}

const header: Table = { get: (scope, name) => headerOf(lastMessage(scope), name) };
const variable: Table = { noun: 'variable', get: (scope, name) => scope.variable(name, 'exact') };
const counter: Table = { noun: 'counter', get: (scope, name) => scope.counter(name) };
const file: Table = { noun: 'file', get: (scope, name) => scope.file(name) };
const env: Table = { noun: 'environment variable', get: (scope, name) => scope.env(name) };
const environment: Table = { noun: 'environment value', get: (scope, name) => scope.environment(name) };

/** Names that are followed by the name of an entry. */
const TABLES = new Map(
  Object.entries({
    ...{ header, variable, counter, file, env, environment },
    ...{ headers: header, variables: variable, counters: counter, files: file, sysenv: env },
  }),
);

const VALUES = new Map<string, Evaluate>([
  ['body', (scope) => bodyOf(lastMessage(scope))],
  ['status', (scope) => lastMessage(scope).status],
  ['headers', (scope) => lastMessage(scope).headers ?? {}],
  [
    'variables',
    (scope) =>
      Object.fromEntries([...scope.variableNames()].map((name) => [name, scope.variable(name, 'exact')])),
  ],
  ['worker', (scope) => scope.worker],
]);

/** Names so likely to be a user's own that a variable takes their place. */
const YIELDING = new Map<string, Evaluate>([
  ['text', (scope) => textOf(lastMessage(scope))],
  ['message', wholeMessage],
]);
const WITHOUT_PARENTHESES = ['uuid', 'hostname', 'bodyOneLine', 'prettyBody', 'bodyType'];

function wholeMessage(scope: Scope): unknown {
  const message = lastMessage(scope);
  const { status, headers, fields } = message;
  return { ...fields, status, headers, text: textOf(message), body: bodyOf(message) };
}

/** Camel's names for the variables. */
const PROPERTIES = ['property', 'exchangeProperty', 'exchangeProperties'];
/** What may follow Camel's `in.`. */
const OF_MESSAGE = ['body', 'header', 'headers'];

/** A path while it is compiled. */
interface Context {
  readonly site: Site;
  readonly offset: number;
  readonly optional: boolean;
  /** Ends the message for an unknown name. */
  readonly hint: string;
  /** Notes a variable that must exist, so that a misspelt one is found at load. */
  readonly needs: (name: string) => void;
}

/** With `guarded`, or a `?.` in the path, whatever is missing or unknown is `undefined`. */
export function compilePath(node: NodeOf<'path'>, site: Site, guarded = false): Evaluate {
  const { root, method, offset } = node;
  const compileRoot = (value: Exclude<typeof root, string>): Evaluate =>
    guarded && value.kind === 'path' ? compilePath(value, site, true) : site.compile(value);
  if (method && typeof root !== 'string') {
    const result = compileMethod({ ...node, root }, method, site, () => compileRoot(root));
    return guarded ? orElse(result, undefined) : result;
  }
  const optional = guarded || node.optional;
  const isName = typeof root === 'string' && !TABLES.has(root);
  const hint = node.mayBeText && isName ? quotesHint(node.source) : '';
  const needs = (name: string): void =>
    optional ? undefined : site.readsVariable(name, offset, hint || undefined);
  const steps = node.steps.map((step) => compileStep(step, site));
  const found =
    typeof root === 'string'
      ? compileName(root, steps, { site, offset, optional, hint, needs })
      : walk(compileRoot(root), steps);
  if (optional) return orElse(found, undefined);
  return (scope) => {
    const value = found(scope);
    return value === undefined ? refuse(`There is no ${node.source}.`) : value;
  };
}

/**
 * Camel's `in.` and `property.` yield to a variable or field of that name. Which is meant shows only in a run, so
 * neither has to exist at load.
 */
function compileName(root: string, steps: readonly Step[], context: Context): Evaluate {
  const unchecked = { ...context, needs: () => undefined };
  const next = steps[0]?.name ?? '';
  let camel: Evaluate | undefined;
  if (root === 'in' && OF_MESSAGE.includes(next)) camel = compileOwnName(next, steps.slice(1), unchecked);
  else if (PROPERTIES.includes(root) && (steps[0]?.key || root === 'exchangeProperties'))
    camel = compileOwnName('variables', steps, unchecked);
  if (!camel) return compileOwnName(root, steps, context);
  // Noted as read, so that such a variable is computed first; and as one that may be set, so that none has to be.
  context.site.capturesVariable(root);
  const users = compileOwnName(root, steps, context);
  return (scope) => {
    const taken =
      scope.variable(root, 'exact') !== undefined || own(lastMessageIfAny(scope)?.fields, root) !== undefined;
    return (taken ? users : camel)(scope);
  };
}

function compileOwnName(root: string, steps: readonly Step[], context: Context): Evaluate {
  const { site, offset } = context;
  const table = TABLES.get(root);
  if (table && steps[0]?.key) return compileEntry(table, steps[0].key, steps, context);
  if (root === 'body' && steps.length > 0) return compileInBody(steps);
  const value = VALUES.get(root);
  if (value) return walk(value, steps);
  const builtIn = WITHOUT_PARENTHESES.includes(root)
    ? site.compile(call(root, [], offset))
    : YIELDING.get(root);
  if (!builtIn) context.needs(root);
  const named: Evaluate = (scope) => {
    let found = scope.variable(root, 'exact');
    if (found === undefined) found = builtIn ? builtIn(scope) : own(lastMessageIfAny(scope)?.fields, root);
    if (found !== undefined || site.isField(root)) return found;
    return unknown('variable', root, [...scope.variableNames(), ...VALUES.keys(), ...TABLES.keys()], context);
  };
  return walk(named, steps);
}

/** The body of a stream is text, so a path that finds nothing there goes into the stream's data. */
function compileInBody(steps: readonly Step[]): Evaluate {
  const inBody = walk(VALUES.get('body')!, steps);
  const inData = walk((scope) => lastMessage(scope).data, steps);
  return (scope) => {
    const found = inBody(scope);
    return found === undefined && 'data' in lastMessage(scope) ? inData(scope) : found;
  };
}

/**
 * The first step, whose key is `keyIn`, names the entry. In `file.logo.png` all the steps do; and so they do in
 * `header.kafka.KEY`, if there is no header `kafka`.
 */
function compileEntry(
  table: Table,
  keyIn: Evaluate<string>,
  steps: readonly Step[],
  context: Context,
): Evaluate {
  const dotted = dottedName(steps);
  const missing = (name: string, scope: Scope): undefined =>
    table.noun
      ? unknown(table.noun, name, table === variable ? scope.variableNames() : [], context)
      : undefined;
  if (table === file && dotted !== undefined) return (scope) => scope.file(dotted) ?? missing(dotted, scope);
  if (table === variable && steps[0]!.name !== undefined) context.needs(steps[0]!.name);
  const rest = steps.slice(1);
  const mayBeDotted = dotted !== undefined && (table === header || table === variable);
  return (scope) => {
    const name = keyIn(scope);
    const value = table.get(scope, name);
    if (value !== undefined) return walk(() => value, rest)(scope);
    const whole = mayBeDotted ? table.get(scope, dotted) : undefined;
    return whole === undefined ? missing(name, scope) : whole;
  };
}

function unknown(
  noun: string,
  name: string,
  known: Iterable<string>,
  { site, offset, optional, hint }: Context,
): undefined {
  return optional
    ? undefined
    : site.fail(`Unknown ${noun} "${name}".${didYouMean(name, known)}${hint}`, offset);
}
