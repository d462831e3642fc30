import { wait } from '../routine.js';
import type { Runner } from '../runner.js';

/** Stands in for a runner that is still starting. Only a request waits for the start, or hears that it has failed. */
export function deferredRunner(starting: Promise<Runner>): Runner {
  let runner: Runner | undefined;
  const settled = starting.then(
    (started) => void (runner = started),
    () => {},
  );
  return {
    *run(request) {
      return yield* (runner ?? (yield* wait(starting))).run(request);
    },
    *end() {
      if (runner) yield* runner.end();
    },
    *close() {
      yield settled;
      if (runner) yield* runner.close();
    },
  };
}
