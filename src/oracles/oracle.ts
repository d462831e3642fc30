/**
 * Answers a plan's queries: from the observation tree where it can, and else on one of its workers.
 *
 * Answers enter the tree in the order in which they would arrive if every reset and input took the same time, not in
 * the order in which they do. So the same seed gives the same queries however the workers race, and no worker waits
 * for a whole batch to end.
 */
import { setMaxListeners } from 'node:events';
import type { Alphabet } from '../automata/alphabet.js';
import { Interner } from '../automata/interner.js';
import { BackgroundError, dueErrors } from './background.js';
import type { Budget } from './budget.js';
import type { PlacedIncident } from './incidents.js';
import { Meter, reasonToAbort } from './meter.js';
import { ObservationTree, ROOT } from './observation-tree.js';
import { type Batch, forEach, type Plan, type OutputQuery } from './query.js';
import { QueryResolver } from './query-resolver.js';
import { drive, isPromise, type Routine, wait } from './routine.js';
import type { Answer, Cost, WorkerPool, Exchange, Request, Runner, RunnerContext } from './runner.js';
import { InconsistencyError } from './voting/inconsistency.js';
import type { VotingPolicy } from './voting/policy.js';

/** How long a synchronous system may keep timers and signal handlers waiting. */
const TICK_MS = 50;
/** How long the input under way may take once the run is halted. */
const GRACE_MS = 2000;

export interface OracleOptions {
  inputs: Alphabet<unknown>;
  budget?: Budget | undefined;
  signal?: AbortSignal | undefined;
  /** Without one, the first contradiction is an error. */
  voting?: VotingPolicy | undefined;
  /** Called a few times a second while queries run. */
  onTick?: () => void;
  onIncident?: (incident: PlacedIncident) => void;
}

export interface PlanOptions<T> {
  /** Each batch begins with at most so many workers, and gains one with each answer. Default: all. */
  readonly firstWorkers?: number;
  /** Is called when the plan is over, and the systems still stand where its last queries left them. */
  readonly beforeCleanup?: (result: T) => Promise<void>;
}

interface Worker {
  readonly resolver: QueryResolver;
  readonly runner: Runner;
  pending?: PendingRequest | undefined;
}

interface PendingRequest {
  readonly exchange: Exchange<void>;
  readonly request: Request;
  readonly answer: Answer | Promise<Answer>;
  /** When the answer arrives on a logical clock, which ticks once for each reset and input. */
  readonly due: number;
}

export class Oracle {
  /** It has room for one input more than the alphabet: an acceptor's end mark. */
  readonly tree: ObservationTree;
  readonly outputs = new Interner<unknown>();
  /** What reached the system. */
  readonly cost: Cost;
  /** The cost of all answers so far, including replayed ones. Unlike `cost`, it never depends on timing. */
  readonly asked: Cost = { resets: 0, inputs: 0 };
  /** The inputs of `asked` that came in after their batch had run out of tasks. With one worker there are none. */
  overrun = 0;
  readonly #options: OracleOptions;
  readonly #meter: Meter;
  readonly #workers: Worker[] = [];
  #workerPool: WorkerPool | undefined;
  /** The workers from this one on have never had a task. */
  #usedWorkers = 0;
  /** The user's code that was last waited for between plans. Closing gives it the same grace as a run. */
  #userWork: Promise<unknown> | undefined;
  #lastTick = performance.now();
  #clock = 0;

  constructor(options: OracleOptions) {
    this.#options = options;
    this.#meter = new Meter(options.budget, options.signal);
    this.cost = this.#meter.cost;
    this.tree = new ObservationTree(options.inputs.size + 1);
  }

  get seconds(): number {
    return this.#meter.seconds;
  }

  /** How many workers take tasks just now. */
  get workerCount(): number {
    return Math.min(this.#workers.length, this.#workerPool?.present?.(this.asked.inputs) ?? Infinity);
  }

  /** Starts the workers. `close` must follow, also if this fails. */
  async open(workerPool: WorkerPool): Promise<void> {
    const { inputs, voting, onIncident = () => {} } = this.#options;
    const { spend, halt, cost, clock } = this.#meter;
    this.#workerPool = workerPool;
    this.#meter.start();
    setMaxListeners(0, halt); // each worker may listen
    const context: RunnerContext = { inputs, outputs: this.outputs, spend, cost, halt, clock, onIncident };
    const starts = await Promise.allSettled(
      Array.from({ length: workerPool.parallel ?? 1 }, async (_, i) => workerPool.runners(context, i)),
    );
    for (const start of starts) {
      if (start.status === 'fulfilled')
        this.#workers.push({ resolver: new QueryResolver(this.tree, context, voting), runner: start.value });
    }
    throwFirst(starts);
  }

  /**
   * Carries out a plan. Every query to a system takes this path. Rejects with `Stop` when the run must end early, and
   * with an `InconsistencyError` when an answer contradicts the tree; the oracle is then ready for another plan.
   */
  async run<T>(plan: Plan<T>, { firstWorkers = Infinity, beforeCleanup }: PlanOptions<T> = {}): Promise<T> {
    let result: T;
    try {
      result = await drive(this.#serve(plan, firstWorkers));
    } catch (error) {
      if (error instanceof InconsistencyError) await this.drain();
      throw error;
    }
    if (beforeCleanup) await beforeCleanup(result);
    await this.#endRuns();
    return result;
  }

  /** Between plans: waits for the user's own code, which an abort treats like an input that is under way. */
  async unlessAborted<T>(work: T | PromiseLike<T>): Promise<T> {
    const { signal } = this.#options;
    if (!signal || !isPromise(work)) return work;
    let abort!: () => void;
    const aborted = new Promise<never>((_, reject) => (abort = () => reject(reasonToAbort(signal))));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    try {
      this.#userWork = Promise.resolve(work);
      return await Promise.race([work, aborted]);
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  /** Stops the plan under way and all later ones, as a spent budget does. */
  halt(): void {
    this.#meter.stop('budget');
  }

  async close(): Promise<void> {
    this.#meter.stop('aborted');
    let timer: ReturnType<typeof setTimeout> | undefined;
    const arrived = Promise.allSettled([this.#userWork, this.#pendingAnswers()]);
    await Promise.race([arrived, new Promise((resolve) => (timer = setTimeout(resolve, GRACE_MS)))]);
    clearTimeout(timer);
    await this.#onAll(function* (runner) {
      try {
        yield* runner.end();
      } finally {
        yield* runner.close();
      }
    });
    await dueErrors();
    const reason: unknown = this.#options.signal?.reason;
    if (reason instanceof BackgroundError) throw reason;
  }

  #pendingAnswers(): Promise<unknown> {
    return Promise.allSettled(this.#workers.map(async ({ pending }) => pending?.answer));
  }

  /** After an error: lets the answers under way arrive, drops them with their tasks, and ends the runs. */
  async drain(): Promise<void> {
    await this.#meter.unlessHalted(this.#pendingAnswers());
    for (const worker of this.#workers) worker.pending = undefined;
    await this.#endRuns();
  }

  async #endRuns(): Promise<void> {
    await this.#onAll((runner) => runner.end());
    for (const { resolver } of this.#workers) resolver.forget();
  }

  async #onAll(routine: (runner: Runner) => Routine<void>): Promise<void> {
    throwFirst(await Promise.allSettled(this.#workers.map(async ({ runner }) => drive(routine(runner)))));
  }

  *#serve<T>(plan: Plan<T>, firstWorkers: number): Routine<T> {
    let node = ROOT;
    function* single(query: OutputQuery): Generator<OutputQuery, void, number> {
      node = yield query;
    }
    for (;;) {
      const step = plan.next(node);
      if (step.done) return step.value;
      const asked = step.value;
      if (typeof asked === 'function') yield* this.#share(asked, firstWorkers);
      else yield* this.#share(forEach([asked], single), firstWorkers, asked.again?.worker);
    }
  }

  /** Hands out a batch's tasks to the workers from `lowest` on, and takes their answers, until the batch is over. */
  *#share(batch: Batch, allowed: number, lowest = 0): Routine<void> {
    const meter = this.#meter;
    let isExhausted = false;
    for (;;) {
      const now = performance.now();
      meter.check(now);
      if (now - this.#lastTick > TICK_MS) yield* this.#tick();
      const workerCount = Math.max(lowest + 1, Math.min(this.workerCount, allowed));
      this.#usedWorkers = Math.max(this.#usedWorkers, workerCount);
      let idle = true;
      let first: Worker | undefined;
      for (let i = lowest; i < this.#usedWorkers; i++) {
        const worker = this.#workers[i]!;
        const isFree = !worker.pending && i < workerCount;
        const task = isFree ? batch(worker.resolver.at) : undefined;
        if (isFree) isExhausted = !task;
        if (task) this.#advance(worker, worker.resolver.perform(task));
        if (task && !worker.pending) idle = false; // the tree knew it all; there may be more to hand out
        if (worker.pending && (!first || worker.pending.due < first.pending!.due)) first = worker;
      }
      if (!idle) continue;
      if (!first) return;
      const { exchange, request, answer, due } = first.pending!;
      const arrived = isPromise(answer) ? yield* wait(meter.unlessHalted(answer)) : answer;
      meter.throwIfHalted();
      this.#clock = due;
      allowed++;
      const before = this.asked.inputs;
      this.#count(request, arrived);
      if (isExhausted) this.overrun += this.asked.inputs - before;
      this.#advance(first, exchange, arrived);
    }
  }

  /** Takes a worker's task on to its next request, and sends that. */
  #advance(worker: Worker, exchange: Exchange<void>, arrived?: Answer): void {
    worker.pending = undefined;
    const step = arrived ? exchange.next(arrived) : exchange.next();
    if (step.done) return;
    const request = step.value;
    const due = this.#clock + request.word.length - request.from + (request.from === 0 ? 1 : 0);
    const answer = drive(worker.runner.run(request));
    if (isPromise(answer)) answer.catch(() => {}); // it is looked at when it is due
    worker.pending = { exchange, request, answer, due };
  }

  #count({ from }: Request, { start, outputs }: Answer): void {
    this.asked.resets += from === 0 ? 1 : 0;
    this.asked.inputs += Math.max(0, start + outputs.length - from);
  }

  *#tick(): Routine<void> {
    this.#options.onTick?.();
    yield new Promise((resolve) => setImmediate(resolve));
    this.#meter.check((this.#lastTick = performance.now()));
  }
}

function throwFirst(results: PromiseSettledResult<unknown>[]): void {
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
