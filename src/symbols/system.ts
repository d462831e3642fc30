/** Turns a compiled project into one worker's `System`. */
import { StateglassError } from '../errors.js';
import { tracked } from '../oracles/background.js';
import type { Incident } from '../oracles/incidents.js';
import type { System } from '../oracles/system.js';
import type { Locate } from './context.js';
import type { Connection } from './driver.js';
import type { QueryIncidents } from './incidents.js';
import { isFailure } from './outcome.js';
import { placed, presentable } from './placed.js';
import { setVariables, type Program, type Variable } from './program.js';
import { Query, type Runtime } from './query.js';
import { explainReset } from './reset-failure.js';
import { systemError } from './system-error.js';
import type { Attachment } from './trace.js';
import { unknownName } from './validate.js';

/** What a worker has set up around its symbols. */
export interface WorkerSetup {
  readonly runtime: Omit<Runtime, 'connections'> & { readonly connections: ReadonlyMap<string, Connection> };
  readonly variables: readonly Variable[];
  readonly locate: Locate;
  readonly signal: AbortSignal | undefined;
  /** Makes the system under test ready for a query. */
  prepare(signal: AbortSignal): Promise<void>;
  /** Adds to an error what is known of its cause, such as the last words of a program that died. */
  explain(error: StateglassError): StateglassError;
  /** Adds an incident for each program that has crashed. */
  reportCrashes(incidents: QueryIncidents): void;
  attachments(): Attachment[];
  close(): Promise<void>;
}

export interface SymbolSystem extends Required<System<string, string>> {
  reset(): Promise<void>;
  step(input: string): Promise<string>;
  /** May be called during a step, which is then aborted. */
  cleanup(): Promise<void>;
  close(): Promise<void>;
  /** Screenshots and logs that show the present state. Ask before `cleanup`. */
  attachments(): Promise<Attachment[]>;
  /** @internal What went wrong in the last query without showing in an output. Ask after `cleanup`. */
  takeIncidents(): Incident[];
}

interface Running {
  readonly query: Query;
  readonly controller: AbortController;
  /** The reset or the step that was started last. */
  busy?: Promise<unknown>;
  /** Whether any step has run, so that `finally` is due. */
  begun?: boolean;
  broken?: boolean;
}

export function createSystem(program: Program, place: WorkerSetup): SymbolSystem {
  const { runtime, signal } = place;
  const { secrets, connections, tracer } = runtime;
  let running: Running | undefined;
  let ended: Query | undefined;
  let cleaning: Promise<void> = Promise.resolve();
  let closing: Promise<void> | undefined;
  const interrupt = (): void => running?.controller.abort(signal!.reason);
  signal?.addEventListener('abort', interrupt);

  const present = (thrown: unknown): unknown =>
    presentable(
      thrown instanceof StateglassError ? place.explain(placed(thrown, place.locate)) : thrown,
      place.locate,
      secrets,
    );

  const during = <T>(run: Running, work: Promise<T>): Promise<T> =>
    (run.busy = work
      .catch((thrown: unknown) => {
        run.broken = true;
        throw present(thrown);
      })
      .finally(() => tracer?.flush()));

  const onEndpoint = async (name: string, work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (thrown) {
      throw placed(systemError(thrown, `The endpoint "${name}"`), place.locate, ['endpoints', name]);
    }
  };

  const begin = async (run: Running): Promise<void> => {
    const { query } = run;
    query.trace('symbol', 'reset');
    place.reportCrashes(query.incidents);
    await place.prepare(query.signal);
    setVariables(place.variables, query);
    for (const [name, connection] of connections) await onEndpoint(name, () => connection.reset?.(query));
    run.begun = true;
    const outcome = await program.reset(query);
    if (isFailure(outcome)) {
      const at = outcome.step - 1;
      const causes = await explainReset(query, outcome, program.resetDeletes(at), place);
      const message = [`The reset failed: ${outcome.failure.replace(/\.?$/, '.')}`, ...causes].join('\n');
      throw new StateglassError('SYSTEM_ERROR', message, { place: place.locate(['reset', at]) });
    }
    for (const [name, connection] of connections) await onEndpoint(name, () => connection.begin?.(query));
    query.message = undefined; // or an output could depend on what the previous query left for the reset to find
  };

  const answer = async (query: Query, name: string): Promise<string> => {
    const input = program.inputs.get(name);
    if (!input) throw new StateglassError('UNKNOWN_INPUT', unknownName('input', name, program.inputs.keys()));
    query.spent = { steps: 0 };
    query.incidents.stage = `input ${++query.incidents.depth} ("${name}")`;
    query.trace('symbol', name);
    const output = await input.run(query);
    query.tasks.throwErrors();
    query.trace('output', output);
    return output;
  };

  /** After an error or an interrupt, a failure most likely follows from that. */
  const noteFailure = (run: Running, index: number, failure: string): void => {
    const { query } = run;
    if (run.broken) return;
    const { file, line } = place.locate(['finally', index]);
    const where = file === undefined ? '' : ` (${line === undefined ? file : `${file}:${line}`})`;
    const message =
      `Step ${index + 1} of "finally"${where} failed: ${query.incidents.quote(failure)}. What it should remove may ` +
      'reach later queries. Mend the step, or add "ignoreFailure: true" if it may fail.';
    query.incidents.add({ code: 'FINALLY_FAILED', subject: `step ${index + 1}`, message });
  };

  const end = async (run: Running): Promise<void> => {
    run.query.incidents.isEnding = true;
    run.controller.abort();
    await run.busy?.catch(() => undefined);
    const query = run.query.fork(new AbortController().signal);
    const errors: unknown[] = [];
    const attempt = (work: Promise<unknown>): Promise<unknown> =>
      work.catch((thrown: unknown) => errors.push(thrown));
    await attempt(query.tasks.stop());
    place.reportCrashes(query.incidents);
    if (run.begun && program.finally.length > 0) {
      query.spent = { steps: 0 };
      query.incidents.stage = '"finally"';
      query.trace('symbol', 'finally');
      for (const [index, step] of program.finally.entries()) {
        await attempt(
          step(query).then((outcome) => {
            if (!isFailure(outcome)) return;
            query.trace('failure', outcome.failure);
            noteFailure(run, index, outcome.failure);
          }),
        );
      }
      await attempt(query.tasks.stop());
    }
    for (const [name, connection] of connections)
      await attempt(onEndpoint(name, () => connection.cleanup?.(query)));
    tracer?.flush();
    // The error that broke the query is the one to report; these most likely follow from it.
    if (errors.length > 0 && !run.broken) throw present(errors[0]);
  };

  const cleanup = (): Promise<void> => {
    const run = running;
    if (!run) return cleaning;
    running = undefined;
    ended = run.query;
    const ending = end(run);
    cleaning = ending.catch(() => undefined);
    return ending;
  };

  return tracked<SymbolSystem>({
    async reset() {
      await cleanup();
      signal?.throwIfAborted();
      if (closing) throw new StateglassError('INVALID_ARGUMENT', 'The system is closed.');
      const controller = new AbortController();
      running = { controller, query: new Query(runtime, controller.signal) };
      await during(running, begin(running));
    },
    step(input) {
      if (running) return during(running, answer(running.query, input));
      return Promise.reject(new StateglassError('INVALID_ARGUMENT', 'Call reset() before step().'));
    },
    cleanup,
    takeIncidents: () => ended?.incidents.take() ?? [],
    close() {
      signal?.removeEventListener('abort', interrupt);
      return (closing ??= cleanup().finally(() =>
        place.close().catch((thrown: unknown) => {
          throw present(thrown);
        }),
      ));
    },
    async attachments() {
      // Evidence that cannot be had must not hide the failure that it was wanted for.
      const asked = await Promise.allSettled(
        [...connections.values()].map(async (one) => one.attachments?.()),
      );
      const all = [
        ...asked.flatMap((one) => (one.status === 'fulfilled' && one.value) || []),
        ...place.attachments(),
      ];
      return all.map((one) =>
        typeof one.content === 'string' ? { ...one, content: secrets.mask(one.content) } : one,
      );
    },
  });
}
