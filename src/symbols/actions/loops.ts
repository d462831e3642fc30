/** The actions that run steps more than once, or wait. */
import { z } from 'zod';
import { EvaluationFailure, toText } from '../../expressions/index.js';
import { defineAction, type Block, type Compiler } from '../action.js';
import { isFailure, type Outcome } from '../outcome.js';
import { whenArrived } from '../pending.js';
import type { Query } from '../query.js';
import { duration, steps, text } from '../schemas.js';
import { compileWholeNumber, wholeNumber } from './state.js';

/** Runs `work` with loop variables, and afterwards brings back what they hid. */
async function withLocals(
  query: Query,
  names: readonly (string | undefined)[],
  work: () => Promise<Outcome>,
): Promise<Outcome> {
  const outer = query.locals;
  try {
    return await work();
  } finally {
    for (const name of names) {
      if (name !== undefined)
        query.locals = outer.has(name) ? query.locals.set(name, outer.get(name)) : query.locals.delete(name);
    }
  }
}

export const iterate = defineAction({
  schema: z
    .strictObject({
      over: z.union([z.string(), z.array(z.unknown())]),
      as: text.optional(),
      index: text.optional(),
      steps,
    })
    .describe('Runs steps for each item of a list, which is in the variable `as`, or `item`.'),
  compile({ over, as = 'item', index, steps: list }, compiler) {
    const items = compiler.value(over);
    const body = compiler.steps(list);
    for (const name of [as, index]) if (name !== undefined) compiler.sets(name);
    return (query) =>
      withLocals(query, [as, index], async () => {
        const values = items(query);
        if (!Array.isArray(values)) return { failure: `${toText(over)} is no list` };
        for (const [position, value] of values.entries()) {
          query.setLocal(as, value);
          if (index !== undefined) query.setLocal(index, position + 1);
          const outcome = await body(query);
          if (outcome) return outcome;
        }
        return undefined;
      });
  },
});

export const loopShape = {
  times: wholeNumber.optional().describe('The most rounds to run.'),
  while: text.optional().describe('Checked before each round.'),
  until: text.optional().describe('Checked after each round.'),
  every: duration.optional().describe('The time from the start of one round to the start of the next.'),
  index: text.optional().describe('A variable for the number of the round, from 1.'),
  steps,
};

export function compileLoop(
  args: z.output<z.ZodObject<typeof loopShape>>,
  compiler: Compiler,
  detached: boolean,
): Block {
  const { index, every } = args;
  const times = args.times === undefined ? () => Infinity : compileWholeNumber(args.times, compiler);
  const [goesOn, isDone] = [args.while, args.until].map((source) =>
    source === undefined ? undefined : compiler.condition(source),
  );
  const body = compiler.steps(args.steps, { detached });
  if (index !== undefined) compiler.sets(index);
  return (query) =>
    withLocals(query, [index], async () => {
      let due = 0;
      for (let round = 1, last = times(query); round <= last; round++) {
        if (index !== undefined) query.setLocal(index, round);
        if (goesOn && !(await whenArrived(query, () => goesOn(query)))) break;
        if (every !== undefined) {
          if (round > 1) await query.sleep(Math.max(0, due - performance.now()));
          due = performance.now() + every;
        }
        const outcome = await body(query);
        if (outcome) return outcome;
        if (isDone && (await whenArrived(query, () => isDone(query)))) break;
      }
      return undefined;
    });
}

export const repeat = defineAction({
  schema: z
    .strictObject(loopShape)
    .describe('Runs steps a number of times, while a condition holds, or until one does.'),
  compile(args, compiler) {
    if ((args.times ?? args.while ?? args.until) === undefined)
      throw compiler.mistake('Say when to stop: give "times", "while" or "until".');
    return compileLoop(args, compiler, false);
  },
});

export const retry = defineAction({
  schema: z
    .strictObject({
      times: z.int().min(1).optional(),
      delay: duration.optional(),
      index: text.optional(),
      steps,
    })
    .describe('Runs steps again while they fail: 3 times in all, or `times`.'),
  compile({ times = 3, delay = 0, index, steps: list }, compiler) {
    const body = compiler.steps(list);
    if (index !== undefined) compiler.sets(index);
    return (query) =>
      withLocals(query, [index], async () => {
        for (let attempt = 1; ; attempt++) {
          if (index !== undefined) query.setLocal(index, attempt);
          const outcome = await body(query);
          if (!isFailure(outcome) || attempt === times) return outcome;
          query.trace('failure', `${outcome.failure} (trying again)`);
          if (delay > 0) await query.sleep(delay);
        }
      });
  },
});

export const wait = defineAction({
  schema: z
    .union([
      duration,
      z.strictObject({
        until: z.union([z.string(), steps]),
        timeout: duration.optional(),
        every: duration.optional(),
      }),
    ])
    .describe('Waits for a time; or until a condition holds or steps pass, and fails after `timeout`.'),
  compile(args, compiler) {
    if (typeof args === 'number') return (query) => query.sleep(args);
    const { until, timeout = 5000, every = 50 } = args;
    const probe = typeof until === 'string' ? conditionProbe(until, compiler) : compiler.steps(until);
    return async (query) => {
      const deadline = performance.now() + timeout;
      for (;;) {
        const left = deadline - performance.now(); // taken first, so that the last look is one after the deadline
        const outcome = await probe(query);
        if (!isFailure(outcome)) return outcome;
        if (left <= 0) return { ...outcome, failure: `after ${timeout} ms, ${outcome.failure}` };
        await query.sleep(Math.min(every, left));
      }
    };
  },
});

function conditionProbe(source: string, compiler: Compiler): (query: Query) => Outcome {
  const holds = compiler.condition(source);
  return (query) => {
    try {
      return holds(query) ? undefined : { failure: `${source} does not hold` };
    } catch (thrown) {
      if (thrown instanceof EvaluationFailure) return { failure: thrown.message };
      throw thrown;
    }
  };
}
