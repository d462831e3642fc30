/** Compares a value with an expected one, in which any text may be a template or a matcher. */
import { EvaluationFailure, ExpressionError, type Path } from './errors.js';
import { isExact } from './exact-number.js';
import { MAX_DEPTH } from './limits.js';
import type { Evaluate, Message, Scope } from './scope.js';
import { isRecord, looselyEqual, own, show, strictlyEqual } from './values.js';

/** Gives the first difference, or `undefined` if there is none. */
export type Pattern = (actual: unknown, scope: Scope) => string | undefined;

export interface PatternOptions {
  /** Objects may have more keys than expected. Default: false. */
  readonly subset?: boolean;
  /** A constant must have the same type too, so `1` is not `"1"`. Default: false. */
  readonly typed?: boolean;
  /** What to call the value in a difference. Default: nothing. */
  readonly label?: string;
  /** The variable that `@variable()@` sets. Default: the last key of the path. */
  readonly name?: string | undefined;
}

/** Compiles an expected text that is more than a constant; gives the constant otherwise. */
type CompileText = (text: string, at: Path) => Pattern | string;

export function checkDepth(at: Path, depth: number): void {
  if (depth > MAX_DEPTH) throw new ExpressionError(`This value is nested more than ${MAX_DEPTH} deep.`, at);
}

export const mismatch = (expected: string, actual: unknown): string =>
  `expected ${expected}, but got ${show(actual)}`;

export function equalTo(expected: Evaluate): Pattern {
  return (actual, scope) => {
    const value = expected(scope);
    return actual !== undefined && looselyEqual(actual, value) ? undefined : mismatch(show(value), actual);
  };
}

/** A long number may be expected as a text, but a text is never the long number that is expected. */
const isConstant = (actual: unknown, expected: unknown): boolean =>
  strictlyEqual(actual, expected) && !(isExact(expected) && typeof actual === 'string');

export function labelled(label: string, pattern: Pattern): Pattern {
  if (!label) return pattern;
  return (actual, scope) => {
    const difference = pattern(actual, scope);
    return difference && `${label}: ${difference}`;
  };
}

export function compilePattern(
  root: unknown,
  path: Path,
  options: PatternOptions,
  text: CompileText,
): Pattern {
  function compile(expected: unknown, at: Path, label: string): Pattern {
    checkDepth(at, at.length - path.length);
    if (Array.isArray(expected)) {
      const items = expected.map((item, index) => compile(item, [...at, index], `${label}[${index}]`));
      const shape = labelled(label, (actual) => mismatch(`a list of ${items.length}`, actual));
      return (actual, scope) =>
        Array.isArray(actual) && actual.length === items.length
          ? firstOf(items, (item, index) => item(actual[index], scope))
          : shape(actual, scope);
    }
    if (isRecord(expected)) {
      const keys = Object.keys(expected);
      const entries = keys.map((key) =>
        compile(expected[key], [...at, key], label ? `${label}.${key}` : key),
      );
      const shape = labelled(label, (actual) => {
        if (!isRecord(actual)) return mismatch('an object', actual);
        const extra = options.subset
          ? undefined
          : Object.keys(actual).find((key) => !Object.hasOwn(expected, key));
        return extra === undefined ? undefined : `did not expect the key ${show(extra)}`;
      });
      return (actual, scope) =>
        shape(actual, scope) ??
        firstOf(entries, (entry, index) =>
          entry(own(actual as Record<string, unknown>, keys[index]!), scope),
        );
    }
    const leaf = typeof expected === 'string' ? text(expected, at) : expected;
    if (typeof leaf === 'function') return labelled(label, leaf as Pattern);
    if (!options.typed)
      return labelled(
        label,
        equalTo(() => leaf),
      );
    return labelled(label, (actual) => (isConstant(actual, leaf) ? undefined : mismatch(show(leaf), actual)));
  }
  return compile(root, path, options.label ?? '');
}

/** The first difference that any of `items` gives. */
export function firstOf<T>(
  items: readonly T[],
  differ: (item: T, index: number) => string | undefined,
): string | undefined {
  for (let index = 0; index < items.length; index++) {
    const difference = differ(items[index]!, index);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

/**
 * Runs a check with `message` as the last message. A failure becomes its difference, and what it captured reaches
 * `scope` only if it found none.
 */
export function tentatively(
  scope: Scope,
  message: Message | undefined,
  check: (scope: Scope) => string | undefined,
): string | undefined {
  const captured = new Map<string, unknown>();
  try {
    const difference = check({
      message,
      random: scope.random,
      worker: scope.worker,
      variable: (name, numbers) => (captured.has(name) ? captured.get(name) : scope.variable(name, numbers)),
      variableNames: () => new Set([...scope.variableNames(), ...captured.keys()]),
      setVariable: (name, value) => void captured.set(name, value),
      counter: (name) => scope.counter(name),
      file: (name) => scope.file(name),
      environment: (name) => scope.environment(name),
      env: (name) => scope.env(name),
    });
    if (difference === undefined) for (const [name, value] of captured) scope.setVariable(name, value);
    return difference;
  } catch (thrown) {
    if (thrown instanceof EvaluationFailure) return thrown.message;
    throw thrown;
  }
}
