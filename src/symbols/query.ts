import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Map as ImmutableMap } from 'immutable';
import { StateglassError } from '../errors.js';
import { withoutExactNumbers, type Message, type Scope } from '../expressions/index.js';
import type { Random } from '../random.js';
import type { Counters } from './counters.js';
import { QueryIncidents } from './incidents.js';
import type { Secrets } from './secrets.js';
import { Tasks } from './tasks.js';
import { showMessage, type TraceEvent, type Tracer } from './trace.js';

/** One input may run this many steps, which bounds all loops, jumps and calls together. */
const STEP_LIMIT = 100_000;

/** What the queries of one worker share. */
export interface Runtime {
  readonly worker: number;
  readonly random: Random;
  readonly directory: string;
  /** The variables that the worker brings along, such as its ports. */
  readonly given: ReadonlyMap<string, unknown>;
  readonly secrets: Secrets;
  readonly counters: Counters;
  readonly tracer: Tracer | undefined;
  /** By the name of the endpoint. */
  readonly connections: ReadonlyMap<string, unknown>;
}

/**
 * All that lives from one reset to the next, as a step sees it. Steps that run side by side each have a fork, with its
 * own last message, parameters and loop variables; the other variables are shared.
 */
export class Query implements Scope {
  /** The last message, which `expect` and `${body}` read. */
  message: Message | undefined;
  /** Aborted when the step should stop waiting: the run was interrupted, or its task was cancelled. */
  readonly signal: AbortSignal;
  /** @internal */ readonly runtime: Runtime;
  /** @internal */ readonly tasks: Tasks;
  /** @internal */ readonly incidents: QueryIncidents;
  /** @internal The values that this query gave to counters or first saw, whatever other workers do meanwhile. */
  readonly counters: Map<string, number>;
  /** @internal Parameters and loop variables, which hide the others. */
  locals: ImmutableMap<string, unknown>;
  /** @internal */ depth: number;
  /** @internal */ spent: { steps: number };
  readonly #variables: Map<string, unknown>;

  /** @internal With a `parent`, this is a fork of it. */
  constructor(runtime: Runtime, signal: AbortSignal, parent?: Query) {
    setMaxListeners(0, signal);
    this.runtime = runtime;
    this.signal = signal;
    this.message = parent?.message;
    this.tasks = parent?.tasks ?? new Tasks();
    this.incidents = parent?.incidents ?? new QueryIncidents(runtime.secrets);
    this.counters = parent?.counters ?? new Map<string, number>();
    this.locals = parent?.locals ?? ImmutableMap();
    this.depth = parent?.depth ?? 0;
    this.spent = parent?.spent ?? { steps: 0 };
    this.#variables = parent ? parent.#variables : new Map(runtime.given);
  }

  get worker(): number {
    return this.runtime.worker;
  }

  get random(): Random {
    return this.runtime.random;
  }

  variable(name: string, numbers?: 'exact'): unknown {
    const value = this.locals.has(name) ? this.locals.get(name) : this.#variables.get(name);
    return numbers === 'exact' ? value : withoutExactNumbers(value);
  }

  variableNames(): Iterable<string> {
    return new Set([...this.#variables.keys(), ...this.locals.keys()]);
  }

  setVariable(name: string, value: unknown): void {
    if (this.locals.has(name)) return this.setLocal(name, value);
    if (this.runtime.secrets.names.has(name)) this.markSecret(value);
    this.#variables.set(name, value);
  }

  /** @internal */
  setLocal(name: string, value: unknown): void {
    if (this.runtime.secrets.names.has(name)) this.markSecret(value);
    this.locals = this.locals.set(name, value);
  }

  counter(name: string): number | undefined {
    const value = this.counters.get(name) ?? this.runtime.counters.read(name);
    if (value !== undefined) this.counters.set(name, value);
    return value;
  }

  file(name: string): string {
    return resolve(this.runtime.directory, name);
  }

  /** An environment gives its values as variables. */
  environment(name: string): unknown {
    return this.variable(name, 'exact');
  }

  env(name: string): string | undefined {
    return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  }

  /** Makes `message` the last message, and shows it in the trace. */
  receive(message: Message): void {
    this.message = message;
    this.trace('received', () => showMessage(message));
  }

  /** Adds to the trace. A function is called only if somebody listens. */
  trace(kind: TraceEvent['kind'], text: string | (() => string)): void {
    const { tracer, worker } = this.runtime;
    tracer?.add({ worker, depth: this.depth, kind, text: typeof text === 'string' ? text : text() });
  }

  /** Masks `value` from now on, in all that is printed or stored. */
  markSecret(value: unknown): void {
    this.runtime.secrets.capture(value);
  }

  /** Waits, unless `signal` is aborted first. */
  sleep(milliseconds: number): Promise<void> {
    return setTimeout(milliseconds, undefined, { signal: this.signal });
  }

  /** @internal */
  fork(signal: AbortSignal): Query {
    return new Query(this.runtime, signal, this);
  }

  /** @internal Called for each step and each list of steps. */
  spend(): void {
    this.signal.throwIfAborted();
    if (++this.spent.steps <= STEP_LIMIT) return;
    const message = `One input ran more than ${STEP_LIMIT.toLocaleString('en')} steps. Does a loop or a goto never end?`;
    throw new StateglassError('LIMIT_EXCEEDED', message);
  }
}
