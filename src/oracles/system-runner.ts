import { isA, isError, isPlain } from '../automata/built-ins.js';
import { NONE, type Word } from '../automata/table.js';
import { messageOf, StateglassError } from '../errors.js';
import type { IncidentSource } from './incidents.js';
import { isPromise, type Routine, wait } from './routine.js';
import { type FailedRun, RunError } from './run-error.js';
import type { Answer, Request, Runner, RunnerContext, RunnerSource } from './runner.js';
import type { System, SystemSource } from './system.js';

const TRANSIENT_CODES =
  /^(?:ECONN(?:REFUSED|RESET)|EPIPE|ETIMEDOUT|EAI_AGAIN|E(?:HOST|NET)UNREACH|UND_ERR_(?:SOCKET|CONNECT_TIMEOUT))$/;

export function systemRunners<I, O>(source: SystemSource<I, O>): RunnerSource {
  return async (context, worker) => {
    let system: System<I, O>;
    try {
      system = typeof source === 'function' ? await source(worker) : source;
    } catch (error) {
      throw systemError(error, 'start');
    }
    if (typeof system?.reset !== 'function' || typeof system.step !== 'function') {
      throw new StateglassError(
        'INVALID_ARGUMENT',
        'The system must have the methods reset() and step(input).',
      );
    }
    return new SystemRunner(system, context);
  };
}

/** Runs words on a `System`, and leaves each run open in case the next request goes on with it. */
class SystemRunner implements Runner {
  readonly #system: System<unknown, unknown> & IncidentSource;
  readonly #context: RunnerContext;
  /** How many inputs the open run has had; NONE if none is open. */
  #position = NONE;
  /** The inputs of the open run. */
  #word: number[] = [];
  #hasThrown = false;
  /** The last run that had inputs and no error. */
  #previous: Word = [];

  constructor(system: System<unknown, unknown> & IncidentSource, context: RunnerContext) {
    this.#system = system;
    this.#context = context;
  }

  *run({ word, expected, from }: Request): Routine<Answer> {
    const { inputs, outputs: known, spend } = this.#context;
    if (from === 0 || from !== this.#position) {
      yield* this.end();
      if (!spend(1, 0)) return { start: 0, outputs: [] };
      this.#position = 0;
      this.#hasThrown = false;
      yield* this.#call('reset');
    }
    const start = this.#position;
    const outputs: unknown[] = [];
    for (let i = start; i < word.length && spend(0, 1); i++) {
      let output: unknown;
      this.#position++;
      this.#word.push(word[i]!);
      try {
        output = this.#system.step(inputs.symbols[word[i]!]);
        if (isPromise(output)) output = yield output;
      } catch (error) {
        throw this.#failure(systemError(error, 'answer an input'), 'step');
      }
      const id = known.find(output);
      outputs.push(id === undefined ? snapshot(output) : known.values[id]);
      if (expected[i] !== NONE && expected[i] !== id) break;
    }
    return { start, outputs };
  }

  *end(): Routine<void> {
    if (this.#position === NONE) return;
    this.#position = NONE;
    const word = this.#word;
    try {
      yield* this.#call('cleanup');
      if (word.length > 0 && !this.#hasThrown) this.#previous = word;
    } finally {
      this.#word = [];
      for (const { depth, ...incident } of this.#system.takeIncidents?.() ?? [])
        this.#context.onIncident({
          ...incident,
          word: depth === undefined ? undefined : word.slice(0, depth),
        });
    }
  }

  *close(): Routine<void> {
    yield* this.#call('close');
  }

  *#call(method: 'reset' | 'cleanup' | 'close'): Routine<void> {
    try {
      yield* wait(this.#system[method]?.());
    } catch (error) {
      const reason = systemError(error, method === 'cleanup' ? 'clean up' : method);
      throw method === 'close' ? reason : this.#failure(reason, method);
    }
  }

  #failure(reason: StateglassError, phase: FailedRun['phase']): RunError {
    this.#hasThrown = true;
    return new RunError(
      reason,
      { phase, word: [...this.#word], previous: this.#previous },
      this.#context.inputs,
    );
  }
}

/** What the user's code threw, as one of our errors. `doing` completes "The system failed to ...". */
export function systemError(thrown: unknown, doing: string): StateglassError {
  if (thrown instanceof StateglassError) return thrown;
  const code = isTransient(thrown) ? 'SYSTEM_UNREACHABLE' : 'SYSTEM_ERROR';
  return new StateglassError(code, `The system failed to ${doing} (${messageOf(thrown)})`, { cause: thrown });
}

/** `fetch` and most clients give the socket's error as a cause. */
function isTransient(thrown: unknown, depth = 4): boolean {
  if (!isError(thrown) || depth === 0) return false;
  return (
    TRANSIENT_CODES.test((thrown as NodeJS.ErrnoException).code ?? '') || isTransient(thrown.cause, depth - 1)
  );
}

/** `source` with the secrets hidden in every output that is text, for answers that are stored or sent. */
export function masked<I, O>(
  source: SystemSource<I, O>,
  mask: (text: string) => string,
): SystemSource<I, unknown> {
  const hide = (output: unknown): unknown => (typeof output === 'string' ? mask(output) : output);
  return async (worker) => {
    const system: System<I, O> & IncidentSource =
      typeof source === 'function' ? await source(worker) : source;
    return {
      reset: () => system.reset(),
      step(input) {
        const output = system.step(input);
        return isPromise(output) ? output.then(hide) : hide(output);
      },
      cleanup: () => system.cleanup?.(),
      close: () => system.close?.(),
      takeIncidents: () => system.takeIncidents?.() ?? [],
    };
  };
}

/** A copy of an output, for a system may return its own state and change it with the next input. */
function snapshot(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(snapshot);
  if (isA(value, 'Uint8Array')) return Uint8Array.prototype.slice.call(value);
  if (isA(value, 'ArrayBuffer')) return value.slice(0);
  if (isA(value, 'Set')) return new Set(Array.from(value, snapshot));
  if (isA(value, 'Map')) return new Map(Array.from(value, ([key, item]) => [key, snapshot(item)]));
  if (isA(value, 'Date')) return new Date(value);
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, snapshot(item)]));
}
