/** The actions that read and change what a query knows: its last message, variables and counters. */
import { z } from 'zod';
import { EvaluationFailure, toText, type Evaluate } from '../../expressions/index.js';
import { defineAction, type Compiler, type Run } from '../action.js';
import { checksSchema, compileSource, sourceSchema } from '../checks/index.js';
import { failureIf } from '../outcome.js';
import { whenArrived } from '../pending.js';
import { dictionary, text } from '../schemas.js';
import { unknownName } from '../validate.js';

export const expect = defineAction({
  schema: z.union([z.string(), checksSchema]).describe('Checks the last message, or that a condition holds.'),
  compile(args, compiler) {
    const check = compiler.checks(typeof args === 'string' ? { that: args } : args);
    return (query) => failureIf(check(query.message, query));
  },
});

export const set = defineAction({
  schema: dictionary(z.unknown()).describe('Gives variables their values, in order.'),
  compile: (args, compiler) =>
    assign(Object.entries(args), compiler, (value, name) =>
      compiler.context.language.value(value, [...compiler.pathOf(undefined), name]),
    ),
});

export const capture = defineAction({
  schema: dictionary(sourceSchema).describe(
    'Sets variables from a header, a cookie, a JSON path, an XPath or a regex.',
  ),
  compile: (args, compiler) =>
    assign(Object.entries(args), compiler, (source, name) =>
      compileSource(source, {
        language: compiler.context.language,
        at: [...compiler.pathOf(undefined), name],
      }),
    ),
});

function assign<T>(
  entries: [string, T][],
  compiler: Compiler,
  compile: (value: T, name: string) => Evaluate,
): Run {
  const values = entries.map(([name, value]) => [name, compile(value, name)] as const);
  for (const [name] of values) compiler.sets(name);
  return (query) => {
    const left = [...values]; // after a wait, it goes on with the variable that had to wait
    return whenArrived(query, () => {
      for (let next; (next = left[0]); left.shift()) query.setVariable(next[0], next[1](query));
    });
  };
}

/** A whole number, or an expression that gives one. */
export const wholeNumber = z.union([
  z.int(),
  z.string().regex(/\$\{|\{\{/, 'Write a whole number or an expression.'),
]);

export function compileWholeNumber(source: number | string, compiler: Compiler): Evaluate<number> {
  const value = compiler.value(source);
  return (scope) => {
    const written = toText(value(scope));
    if (!/^\s*-?\d{1,15}\s*$/.test(written))
      throw new EvaluationFailure(`${JSON.stringify(written)} is no whole number`);
    return Number(written);
  };
}

export const increment = defineAction({
  schema: z
    .union([text, z.strictObject({ counter: text, by: wholeNumber.optional() })])
    .describe('Adds to a counter. No other worker or process gets the same value.'),
  compile(args, compiler) {
    const { counter, by = 1 } = typeof args === 'string' ? { counter: args } : args;
    return changeCounter(counter, by, compiler, (value, amount) => value + amount);
  },
});

export const setCounter = defineAction({
  schema: z.strictObject({ counter: text, to: wholeNumber }).describe('Gives a counter a value.'),
  compile: ({ counter, to }, compiler) => changeCounter(counter, to, compiler, (_, amount) => amount),
});

function changeCounter(
  name: string,
  source: number | string,
  compiler: Compiler,
  change: (value: number, amount: number) => number,
): Run {
  const { counters } = compiler.context;
  if (!counters.has(name)) {
    throw compiler.mistake(
      `${unknownName('counter', name, counters.keys())} Counters are declared under "counters".`,
      name,
    );
  }
  const evaluate = compileWholeNumber(source, compiler);
  return (query) => {
    const amount = evaluate(query);
    query.counters.set(
      name,
      query.runtime.counters.update(name, (value) => change(value, amount)),
    );
  };
}
