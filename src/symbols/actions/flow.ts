/** The actions that choose what runs next, or what a failure means. */
import { z } from 'zod';
import { defineAction } from '../action.js';
import { failureIf, isFailure } from '../outcome.js';
import { dictionary, steps, text } from '../schemas.js';
import { unknownName } from '../validate.js';

export const sequence = defineAction({
  schema: steps.describe('Makes one step of several, so that flags apply to all.'),
  compile: (list, compiler) => compiler.steps(list),
});

export const conditional = defineAction({
  schema: z
    .strictObject({ condition: text, then: steps, else: steps.optional() })
    .describe('Runs steps if a condition holds.'),
  compile(args, compiler) {
    const holds = compiler.condition(args.condition);
    const [yes, no] = [compiler.steps(args.then), compiler.steps(args.else ?? [])];
    return (query) => (holds(query) ? yes(query) : no(query));
  },
});

export const label = defineAction({
  schema: text.describe('Marks a place for `goto`.'),
  compile: () => () => undefined,
});

export const goto = defineAction({
  schema: text.describe('Goes on at a label in this list of steps, or in one around it.'),
  compile(jump, compiler) {
    if (!compiler.labels.has(jump)) throw compiler.mistake(unknownName('label', jump, compiler.labels));
    return () => ({ jump });
  },
});

export const call = defineAction({
  schema: z
    .union([
      text,
      z.strictObject({ symbol: text, with: dictionary(z.unknown()).optional(), as: text.optional() }),
    ])
    .describe('Runs the steps of another symbol, with parameters, and takes its result.'),
  compile(args, compiler) {
    const { symbol, with: given = {}, as } = typeof args === 'string' ? { symbol: args } : args;
    const { symbols } = compiler.context;
    compiler.uses.calls.set(symbol, compiler.pathOf(symbol));
    if (as !== undefined) compiler.sets(as);
    compiler.later(() => {
      const callee = symbols.get(symbol);
      if (!callee) throw compiler.mistake(unknownName('symbol', symbol, symbols.keys()), symbol);
      const extra = Object.keys(given).find((name) => !callee.parameters.has(name));
      if (extra !== undefined)
        throw compiler.mistake(unknownName('parameter', extra, callee.parameters.keys()), given);
      for (const [name, required] of callee.parameters) {
        if (required && !Object.hasOwn(given, name))
          throw compiler.mistake(`"${symbol}" needs "${name}". Give it under "with".`);
      }
      if (as !== undefined && !callee.hasResult)
        throw compiler.mistake(`"${symbol}" has no "returns" to take.`, as);
    });
    const values = compiler.value(given);
    return async (query) => {
      let result: unknown;
      const outcome = await symbols
        .get(symbol)!
        .call(query, values(query) as typeof given, (value) => void (result = value));
      if (!outcome && as !== undefined) query.setVariable(as, result);
      return outcome;
    };
  },
});

export const recover = defineAction({
  schema: z
    .strictObject({ steps, then: steps.optional(), as: text.optional() })
    .describe(
      'Runs `then` if one of `steps` fails, with the reason in the variable `as`. Errors are not caught.',
    ),
  compile(args, compiler) {
    const [attempt, handle] = [compiler.steps(args.steps), compiler.steps(args.then ?? [])];
    if (args.as !== undefined) compiler.sets(args.as);
    return async (query) => {
      const outcome = await attempt(query);
      if (!isFailure(outcome)) return outcome;
      query.trace('failure', `${outcome.failure} (caught)`);
      if (args.as !== undefined) query.setVariable(args.as, outcome.output ?? outcome.failure);
      return handle(query);
    };
  },
});

export const assertFailure = defineAction({
  schema: z
    .union([steps, z.strictObject({ steps, reason: text.optional() })])
    .describe('Passes if one of the steps fails, and for a matching `reason` if that is given.'),
  compile(args, compiler) {
    const spec = 'steps' in args ? args : { steps: args };
    const attempt = compiler.steps(spec.steps, { detached: true });
    const differs = spec.reason === undefined ? undefined : compiler.pattern(spec.reason);
    return async (query) => {
      const outcome = await attempt(query);
      if (!isFailure(outcome)) return { failure: 'the steps passed, but should have failed' };
      return failureIf(differs?.(outcome.output ?? outcome.failure, query));
    };
  },
});

export const echo = defineAction({
  schema: text.describe('Writes a line to the trace.'),
  compile(source, compiler) {
    const template = compiler.template(source);
    return (query) => query.trace('echo', template.output(query));
  },
});

export const fail = defineAction({
  schema: z.union([text, z.strictObject({})]).describe('Fails, for the reason given.'),
  compile(source, compiler) {
    const template = compiler.template(typeof source === 'string' ? source : 'the step is "fail"');
    return (query) => ({ failure: template.output(query) });
  },
});
