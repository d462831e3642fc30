/**
 * Answers a plan's queries: from the observation tree where it can, and else on one of its workers.
 *
 * Answers enter the tree in the order in which they would arrive if every reset and input took the same time, not in
 * the order in which they do. So the same seed gives the same queries however the workers race, and no worker waits
 * for a whole batch to end.
 */
import type { Alphabet } from '../automata/alphabet.js';
import { Interner } from '../automata/interner.js';
import { type Budget, Stop } from './budget.js';
import { type Exchange, Lane } from './lane.js';
import { ObservationTree, ROOT } from './observation-tree.js';
import { type Batch, forEach, type Plan, type Query } from './query.js';
import { drive, isPromise, type Routine, wait } from './routine.js';
import type { Answer, Cost, Request, Runner, RunnerContext, RunnerSource } from './runner.js';

/** How long a synchronous system may keep timers and signal handlers waiting, in milliseconds. */
const BREATH = 50;
/** How long the input under way may take once the run is halted, in milliseconds. */
const GRACE = 2000;

export interface OracleOptions {
  inputs: Alphabet<unknown>;
  runners: RunnerSource;
  parallel?: number | undefined;
  budget?: Budget | undefined;
  signal?: AbortSignal | undefined;
  /** Called a few times a second while queries run. */
  onBreath?: () => void;
}

interface Worker {
  readonly lane: Lane;
  readonly runner: Runner;
  flight?: Flight | undefined;
}

interface Flight {
  readonly exchange: Exchange<void>;
  readonly request: Request;
  readonly answer: Answer | Promise<Answer>;
  /** When the answer counts as there, on the clock that ticks once for each reset and input. */
  readonly due: number;
}

export class Oracle {
  /** It has room for one input more than the alphabet: an acceptor's end mark. */
  readonly tree: ObservationTree;
  readonly outputs = new Interner<unknown>();
  /** What reached the system. */
  readonly cost: Cost = { resets: 0, inputs: 0 };
  /** What the answers so far are worth, wherever they came from. Unlike `cost`, it never depends on timing. */
  readonly asked: Cost = { resets: 0, inputs: 0 };
  readonly #options: OracleOptions;
  readonly #halt = new AbortController();
  readonly #workers: Worker[] = [];
  readonly #began = performance.now();
  #breathed = this.#began;
  #clock = 0;
  #halted: Stop | undefined;
  /** Wakes the plan that waits for an answer. */
  #interrupt: ((reason: Stop) => void) | undefined;
  #deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(options: OracleOptions) {
    this.#options = options;
    this.tree = new ObservationTree(options.inputs.size + 1);
  }

  get seconds(): number {
    return (performance.now() - this.#began) / 1000;
  }

  /** Starts the workers. `close` must follow, also if this fails. */
  async open(): Promise<void> {
    const { inputs, runners, parallel = 1, signal, budget } = this.#options;
    signal?.addEventListener('abort', () => this.#stop('aborted'), { signal: this.#halt.signal });
    const milliseconds = (budget?.seconds ?? Infinity) * 1000;
    if (milliseconds < 2 ** 31) this.#deadline = setTimeout(() => this.#stop('budget'), milliseconds);
    const context: RunnerContext = {
      inputs,
      outputs: this.outputs,
      spend: this.#spend.bind(this),
      halt: this.#halt.signal,
    };
    const starts = await Promise.allSettled(
      Array.from({ length: parallel }, async (_, i) => runners(context, i)),
    );
    for (const start of starts) {
      if (start.status === 'fulfilled')
        this.#workers.push({ lane: new Lane(this.tree, context), runner: start.value });
    }
    throwFirst(starts);
  }

  /** Carries out a plan, and ends the runs that it leaves open. Rejects with `Stop` when the run must end early. */
  async run<T>(plan: Plan<T>): Promise<T> {
    const result = await drive(this.#serve(plan));
    await this.#onAll((runner) => runner.end());
    for (const { lane } of this.#workers) lane.forget();
    return result;
  }

  async close(): Promise<void> {
    this.#stop('aborted');
    clearTimeout(this.#deadline);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const landed = Promise.allSettled(this.#workers.map(async ({ flight }) => flight?.answer));
    await Promise.race([landed, new Promise((resolve) => (timer = setTimeout(resolve, GRACE)))]);
    clearTimeout(timer);
    await this.#onAll(function* (runner) {
      try {
        yield* runner.end();
      } finally {
        yield* runner.close();
      }
    });
  }

  async #onAll(routine: (runner: Runner) => Routine<void>): Promise<void> {
    throwFirst(await Promise.allSettled(this.#workers.map(async ({ runner }) => drive(routine(runner)))));
  }

  *#serve<T>(plan: Plan<T>): Routine<T> {
    let node = ROOT;
    function* single(query: Query): Generator<Query, void, number> {
      node = yield query;
    }
    for (;;) {
      const step = plan.next(node);
      if (step.done) return step.value;
      yield* this.#share(typeof step.value === 'function' ? step.value : forEach([step.value], single));
    }
  }

  *#share(batch: Batch): Routine<void> {
    for (;;) {
      if (this.#checkpoint()) yield* this.#breathe();
      let idle = true;
      let first: Worker | undefined;
      for (const worker of this.#workers) {
        const task = worker.flight ? undefined : batch(worker.lane.at);
        if (task) this.#advance(worker, worker.lane.perform(task));
        if (task && !worker.flight) idle = false; // the tree knew it all; there may be more to hand out
        if (worker.flight && (!first || worker.flight.due < first.flight!.due)) first = worker;
      }
      if (!idle) continue;
      if (!first) return;
      const { exchange, request, answer, due } = first.flight!;
      const landed = isPromise(answer) ? yield* wait(this.#unlessStopped(answer)) : answer;
      if (this.#halted) throw this.#halted;
      this.#clock = due;
      this.asked.resets += request.from === 0 ? 1 : 0;
      this.asked.inputs += landed.start + landed.outputs.length - request.from;
      this.#advance(first, exchange, landed);
    }
  }

  /** Takes a worker's task on to its next request, and sends that. */
  #advance(worker: Worker, exchange: Exchange<void>, landed?: Answer): void {
    worker.flight = undefined;
    const step = landed ? exchange.next(landed) : exchange.next();
    if (step.done) return;
    const request = step.value;
    const due = this.#clock + request.word.length - request.from + (request.from === 0 ? 1 : 0);
    const answer = drive(worker.runner.run(request));
    if (isPromise(answer)) answer.catch(() => {}); // it is looked at when it is due
    worker.flight = { exchange, request, answer, due };
  }

  #spend(resets: number, inputs: number): boolean {
    const { cost } = this;
    const { budget } = this.#options;
    if (cost.resets + resets > (budget?.resets ?? Infinity)) this.#stop('budget');
    if (cost.inputs + inputs > (budget?.inputs ?? Infinity)) this.#stop('budget');
    if (this.#halted) return false;
    cost.resets += resets;
    cost.inputs += inputs;
    return true;
  }

  /** Throws if the run is to stop; tells whether it is time to let the event loop turn. */
  #checkpoint(): boolean {
    const now = performance.now();
    if (this.#options.signal?.aborted) this.#stop('aborted');
    if (now - this.#began > (this.#options.budget?.seconds ?? Infinity) * 1000) this.#stop('budget');
    if (this.#halted) throw this.#halted;
    return now - this.#breathed > BREATH;
  }

  *#breathe(): Routine<void> {
    this.#options.onBreath?.();
    yield new Promise((resolve) => setImmediate(resolve));
    this.#breathed = performance.now();
    this.#checkpoint();
  }

  #stop(reason: Stop['reason']): void {
    this.#halted ??= new Stop(reason);
    this.#halt.abort();
    this.#interrupt?.(this.#halted);
  }

  #unlessStopped(answer: PromiseLike<Answer>): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.#halted) reject(this.#halted);
      this.#interrupt = reject;
      answer.then(resolve, reject);
    });
  }
}

function throwFirst(results: PromiseSettledResult<unknown>[]): void {
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
