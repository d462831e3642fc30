import { BackgroundError } from './background.js';
import { type Budget, Stop } from './budget.js';
import type { Clock, Cost } from './runner.js';

/** A paused clock runs out all the same after so many milliseconds, or a run that asks nothing more would never end. */
const LONGEST_PAUSE_MS = 10_000;

/** What ends a run whose signal is aborted. */
export function reasonToAbort(signal: AbortSignal | undefined): Error {
  return signal?.reason instanceof BackgroundError ? signal.reason : new Stop('aborted');
}

/** Counts what reaches the system, and halts the run when a budget is spent or the user says so. */
export class Meter {
  readonly cost: Cost = { resets: 0, inputs: 0 };
  readonly #budget: Budget;
  readonly #signal: AbortSignal | undefined;
  readonly #halt = new AbortController();
  readonly #began = performance.now();
  /** The budget of seconds, in milliseconds, and the time at which it runs out. */
  readonly #allowed: number;
  #due: number;
  #halted: Error | undefined;
  /** Wakes whoever waits for an answer. */
  #interrupt: ((reason: Error) => void) | undefined;
  #deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(budget: Budget = {}, signal?: AbortSignal) {
    this.#budget = budget;
    this.#signal = signal;
    this.#allowed = (budget.seconds ?? Infinity) * 1000;
    this.#due = this.#began + this.#allowed;
  }

  get seconds(): number {
    return (performance.now() - this.#began) / 1000;
  }

  /** Aborted when the run stops. */
  get halt(): AbortSignal {
    return this.#halt.signal;
  }

  /** Begins to listen to the signal and the clock. `stop` must follow. */
  start(): void {
    this.#signal?.addEventListener('abort', () => this.stop('aborted'), { signal: this.halt });
    this.#setDeadline();
  }

  readonly clock: Clock = {
    pause: () => {
      clearTimeout(this.#deadline);
      this.#due = performance.now() + Math.max(this.#allowed, LONGEST_PAUSE_MS);
    },
    restart: () => {
      this.#due = performance.now() + this.#allowed;
      if (this.#allowed === 0) this.stop('budget');
      else this.#setDeadline();
    },
  };

  #setDeadline(): void {
    if (this.#allowed < 2 ** 31 && !this.#halted)
      this.#deadline = setTimeout(() => this.stop('budget'), this.#allowed);
  }

  stop(reason: Stop['reason']): void {
    clearTimeout(this.#deadline);
    this.#halted ??= reason === 'aborted' ? reasonToAbort(this.#signal) : new Stop(reason);
    this.#halt.abort();
    this.#interrupt?.(this.#halted);
  }

  readonly spend = (resets: number, inputs: number): boolean => {
    const { cost } = this;
    if (cost.resets + resets > (this.#budget.resets ?? Infinity)) this.stop('budget');
    if (cost.inputs + inputs > (this.#budget.inputs ?? Infinity)) this.stop('budget');
    if (this.#halted) return false;
    cost.resets += resets;
    cost.inputs += inputs;
    return true;
  };

  /** Polls the signal and the clock, because a synchronous system keeps their callbacks from running. */
  check(now: number): void {
    if (this.#signal?.aborted) this.stop('aborted');
    if (now > this.#due) this.stop('budget');
    this.throwIfHalted();
  }

  throwIfHalted(): void {
    if (this.#halted) throw this.#halted;
  }

  /** `work`, but rejected with `Stop` as soon as the run halts. For one caller at a time. */
  unlessHalted<T>(work: PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#halted) reject(this.#halted);
      this.#interrupt = reject;
      work.then(resolve, reject);
    });
  }
}
