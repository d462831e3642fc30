/**
 * How functions, matchers and operators are defined: by a list of parameters and a plain function. A parameter
 * converts its argument once, at load, if that is a constant, so a wrong constant is the author's error; a wrong
 * computed value is a failure.
 */
import { EvaluationFailure } from './errors.js';
import type { Evaluate, Scope } from './scope.js';
import type { Site } from './site.js';
import type { Node } from './syntax/tree.js';

export interface Parameter<T> {
  /** An `optional` one takes an argument if there are enough; a `rest` one takes all that are left. */
  readonly arity?: 'optional' | 'rest';
  bind(args: readonly Node[], site: Site): Evaluate<T>;
}

export type Definition<T = unknown> = (
  call: { name: string; args: readonly Node[]; offset: number },
  site: Site,
) => Evaluate<T>;

export type { Matcher } from './site.js';

type Values<P> = { -readonly [K in keyof P]: P[K] extends Parameter<infer T> ? T : never };

/** `run` is given the arguments, and then the scope. */
export function define<const P extends readonly Parameter<unknown>[], T>(
  parameters: P,
  run: (...args: [...Values<P>, Scope]) => T,
): Definition<T> {
  const least = parameters.filter(({ arity }) => !arity).length;
  const most = parameters.some(({ arity }) => arity === 'rest') ? Infinity : parameters.length;
  return ({ name, args, offset }, site) => {
    if (args.length < least || args.length > most) {
      const count = most === least ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
      const noun = least === 1 && (most === 1 || most === Infinity) ? 'argument' : 'arguments';
      site.fail(`${name}() takes ${count} ${noun}, not ${args.length}.`, offset);
    }
    let spare = args.length - least;
    let next = 0;
    const bound = parameters.map((parameter) => {
      const count = parameter.arity === 'rest' ? spare : parameter.arity ? Math.min(spare, 1) : 1;
      if (parameter.arity) spare -= count;
      return parameter.bind(args.slice(next, (next += count)), site);
    });
    return (scope) => run(...([...bound.map((value) => value(scope)), scope] as [...Values<P>, Scope]));
  };
}

/** A parameter that takes one argument through `convert`. */
export function converted<T>(convert: (value: unknown) => T): Parameter<T> {
  return {
    bind([node], site) {
      if (node!.kind === 'literal') {
        const constant = site.atLoad(node!.offset, () => convert(node!.value));
        return () => constant;
      }
      const evaluate = site.compile(node!);
      return (scope) => convert(evaluate(scope));
    },
  };
}

/** A parameter that may be left out. Its default may depend on the scope. */
export function optional<T>(parameter: Parameter<T>, otherwise: Evaluate<T>): Parameter<T> {
  return {
    arity: 'optional',
    bind: (args, site) => (args.length > 0 ? parameter.bind(args, site) : otherwise),
  };
}

export function rest<T>(parameter: Parameter<T>): Parameter<T[]> {
  return {
    arity: 'rest',
    bind(args, site) {
      const bound = args.map((node) => parameter.bind([node], site));
      return (scope) => bound.map((value) => value(scope));
    },
  };
}

/** Gives `otherwise` where `evaluate` would fail. Errors pass. */
export function orElse<T, U>(evaluate: Evaluate<T>, otherwise: U): Evaluate<T | U> {
  return (scope) => {
    try {
      return evaluate(scope);
    } catch (thrown) {
      if (thrown instanceof EvaluationFailure) return otherwise;
      throw thrown;
    }
  };
}

/** A table with further names for some of its entries. */
export function withAliases<T>(
  table: Record<string, T>,
  aliases: Record<string, string[]>,
): Readonly<Record<string, T>> {
  const more = Object.entries(aliases).flatMap(([name, others]) =>
    others.map((other) => [other, table[name]!] as const),
  );
  return { ...table, ...Object.fromEntries(more) };
}
