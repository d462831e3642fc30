/**
 * Errors that a user's code throws where nobody can catch them: in a timer, in a listener, or as a promise that nobody
 * awaits. A quick system is many runs further by then, so each call of it carries its word along as async context.
 * That slows all promises down, so nothing is tracked in a process that does not listen for such errors.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StateglassError } from '../errors.js';
import { argumentsOf } from './run-error.js';
import type { System } from './system.js';

/** As the reason of a run's signal, it ends the run as an error and not as an interruption. */
export class BackgroundError extends StateglassError {
  constructor(lines: readonly (string | undefined)[], cause?: unknown) {
    super('SYSTEM_ERROR', lines.filter(Boolean).join('\n'), { cause });
  }
}

/** One call of a system: the first `length` inputs of its run, which may have gone on since. */
interface Call {
  readonly run: readonly unknown[];
  readonly length: number;
}

let context: AsyncLocalStorage<Call> | undefined;
let latest: Call | undefined;

/** Takes over the uncaught exceptions of this thread. Node counts unhandled rejections among them. */
export function onBackgroundError(listener: (error: BackgroundError) => void): void {
  context ??= new AsyncLocalStorage();
  process.on('uncaughtException', (cause: unknown) => {
    const lines = [`An error was thrown in the background: ${messageOf(cause)}`, firstFrameOf(cause)];
    listener(new BackgroundError([...lines, whereabouts(context?.getStore())], cause));
  });
}

/** Lets the errors show that are due: a synchronous system has given its timers and rejections no turn. */
export async function dueErrors(): Promise<void> {
  if (context) await sleep(0);
}

/** For when Node has nothing left to wait for. */
export function neverSettles(): BackgroundError {
  return new BackgroundError(['The system returned a promise that never settles.', whereabouts(undefined)]);
}

/** `system`, such that what it throws in the background names its word. */
export function tracked<S extends System<never, unknown>>(system: S): S {
  if (!context) return system;
  let run: unknown[] = [];
  const reset = (): unknown => during((run = []), () => system.reset());
  const step = (input: never): unknown => {
    run.push(input);
    return during(run, () => system.step(input));
  };
  return new Proxy({} as S, {
    get(_, key) {
      if (key === 'step') return step;
      if (key === 'reset') return reset;
      const member: unknown = Reflect.get(system, key);
      return typeof member === 'function' ? (member.bind(system) as unknown) : member;
    },
  });
}

/** Calls a system that has had the inputs of `run`, or an acceptor that is to judge them. */
export function during<T>(run: readonly unknown[], call: () => T): T {
  if (!context) return call();
  const now = { run, length: run.length };
  if (now.length > 0) latest = now;
  return context.run(now, call);
}

function whereabouts(origin: Call | undefined): string | undefined {
  const text = ({ run, length }: Call): string => argumentsOf(run.slice(0, length));
  if (origin && origin.length > 0)
    return `It comes from work that was started at the end of the word: ${text(origin)}`;
  return latest && `The last word that the system was given: ${text(latest)}`;
}

function firstFrameOf(thrown: unknown): string | undefined {
  const lines = thrown instanceof Error ? (thrown.stack ?? '').split('\n') : [];
  return lines.find((line) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !/[( ]node:/.test(line));
}
