/** Runs a word again, after ever longer pauses, when the system could not be reached. */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StateglassError } from '../errors.js';
import type { Routine } from './routine.js';
import { RunError } from './run-error.js';
import type { Runner, RunnerSource } from './runner.js';

const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 30_000;
/** The pauses add up to half a minute. */
const RETRIES = 7;
/** A system that has never answered is more likely not running than restarting. */
const RETRIES_AT_FIRST = 2;

export interface RetryOptions {
  /** How often a run is tried again when the system cannot be reached. Default: 7, and 2 before its first answer. */
  retries?: number | undefined;
  /** Hears of what the user should know while the run goes on. */
  onWarning?: ((message: string) => void) | undefined;
}

export function retrying(source: RunnerSource, { retries, onWarning }: RetryOptions): RunnerSource {
  let hasAnswered = false;
  /** How many workers wait for the system. Only the first tells the user. */
  let waiting = 0;

  return async (context, worker): Promise<Runner> => {
    const runner = await source(context, worker);
    const isTransient = (error: unknown): boolean =>
      retries !== 0 && error instanceof StateglassError && error.code === 'SYSTEM_UNREACHABLE';

    /** If the system is still away at the next reset, that is retried. */
    function* end(report?: (message: string) => void): Routine<void> {
      try {
        yield* runner.end();
      } catch (error) {
        if (!isTransient(error)) throw error;
        report?.(`A run could not be cleaned up. ${messageOf(error)}`);
      }
    }

    return {
      *run(request) {
        for (let attempt = 0; ; attempt++) {
          try {
            const answer = yield* runner.run(attempt === 0 ? request : { ...request, from: 0 });
            hasAnswered = true;
            return answer;
          } catch (error) {
            const most = retries ?? (hasAnswered ? RETRIES : RETRIES_AT_FIRST);
            if (!isTransient(error) || attempt >= most || context.halt.aborted) throw error;
            if (waiting++ === 0 && attempt === 0 && hasAnswered)
              onWarning?.(`Trying again. ${messageOf(error instanceof RunError ? error.reason : error)}`);
            yield* end();
            const pause = Math.min(FIRST_PAUSE * 2 ** attempt, LONGEST_PAUSE);
            yield sleep(pause, undefined, { signal: context.halt }).catch(() => {});
            waiting--;
            if (context.halt.aborted) return { start: 0, outputs: [] };
          }
        }
      },
      end: () => end(onWarning),
      close: () => runner.close(),
    };
  };
}
