/** The actions that run steps side by side. Which of them ends first never decides an outcome. */
import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { EvaluationFailure } from '../../expressions/index.js';
import { defineAction, type Block, type Compiler, type Run } from '../action.js';
import { isFailure } from '../outcome.js';
import { placed, reworded } from '../placed.js';
import { duration, steps, text } from '../schemas.js';
import { unknownName } from '../validate.js';
import { compileLoop, loopShape } from './loops.js';

export const parallel = defineAction({
  schema: steps.describe(
    'Runs steps at the same time, and waits for all. Use `sequence` for a branch of several.',
  ),
  compile(list, compiler) {
    const branches = compiler.branches(list);
    return async (query) => {
      const controller = new AbortController();
      const stop = (): void => controller.abort();
      query.signal.addEventListener('abort', stop);
      const forks = branches.map(() => query.fork(controller.signal));
      const errors: unknown[] = [];
      const outcomes = await Promise.all(
        branches.map((branch, index) =>
          branch(forks[index]!).catch((error: unknown) => {
            errors.push(error);
            stop();
          }),
        ),
      );
      query.signal.removeEventListener('abort', stop);
      if (errors.length > 0) throw errors[0];
      const last = forks.findLast(({ message }) => message !== query.message);
      if (last) query.message = last.message;
      return outcomes.find(isFailure);
    };
  },
});

export const background = defineAction({
  schema: z
    .union([steps, z.strictObject({ name: text.optional(), steps })])
    .describe('Starts steps in the background, until they end, are cancelled, or the query ends.'),
  compile(args, compiler) {
    const spec = 'steps' in args ? args : { steps: args };
    return startTask(spec.name, compiler.steps(spec.steps, { detached: true }), compiler);
  },
});

export const timer = defineAction({
  schema: z
    .strictObject({ ...loopShape, every: duration, name: text.optional(), delay: duration.optional() })
    .describe('Runs steps in the background at an interval, after `delay`.'),
  compile(args, compiler) {
    const loop = compileLoop(args, compiler, true);
    const delayed: Block = async (query) => {
      if (args.delay) await query.sleep(args.delay);
      return loop(query).catch((thrown: unknown) => {
        if (thrown instanceof EvaluationFailure) return { failure: thrown.message };
        throw thrown;
      });
    };
    return startTask(args.name, delayed, compiler);
  },
});

function startTask(name: string | undefined, block: Block, compiler: Compiler): Run {
  if (name !== undefined) compiler.context.tasks.add(name);
  return (query) =>
    query.tasks.start(name, (signal) => {
      const fork = query.fork(signal);
      fork.spent = { steps: 0 }; // it may outlive the input that started it
      const { stage } = query.incidents;
      return block(fork).catch((thrown: unknown) => {
        if (!(thrown instanceof StateglassError)) throw thrown;
        const note = `It was thrown in the background, by a task that ${stage} started.`;
        throw reworded(
          placed(thrown, compiler.context.locate),
          (message) => `${message}\n${note}`,
          thrown.cause,
        );
      });
    });
}

export const join = defineAction({
  schema: text.describe(
    'Waits for the `async` or `timer` of that name, and fails if it failed or was not started.',
  ),
  compile(name, compiler) {
    checkTask(name, compiler);
    return async (query) => {
      const outcomes = await query.tasks.join(name, query.signal);
      return outcomes.length === 0 ? { failure: `"${name}" was not started` } : outcomes.find(isFailure);
    };
  },
});

export const cancel = defineAction({
  schema: text.describe('Stops the `async` or `timer` of that name, if it runs.'),
  compile(name, compiler) {
    checkTask(name, compiler);
    return (query) => query.tasks.cancel(name);
  },
});

function checkTask(name: string, compiler: Compiler): void {
  const { tasks } = compiler.context;
  compiler.later(() => {
    if (!tasks.has(name)) throw compiler.mistake(unknownName('task', name, tasks));
  });
}
