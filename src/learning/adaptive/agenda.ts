import { NONE } from '../../automata/table.js';
import type { Hypothesis } from '../hypothesis.js';
import { findRoute, type Route } from './routes.js';

/** A run goes on to states at most this much deeper than the oldest that waits, so that access words stay short. */
const LEAD = 2;

/** The transitions that wait to be identified. */
export class Agenda {
  readonly #hypothesis: Hypothesis;
  /** By state, the inputs that wait; only states that have some, oldest first. */
  readonly #waiting = new Map<number, number[]>();
  #order: Iterator<number> | undefined;
  #oldest = NONE;

  constructor(hypothesis: Hypothesis) {
    this.#hypothesis = hypothesis;
  }

  get isEmpty(): boolean {
    return this.#waiting.size === 0;
  }

  add(transition: number): void {
    const { width } = this.#hypothesis;
    const state = Math.floor(transition / width);
    const inputs = this.#waiting.get(state);
    if (inputs) inputs.push(transition % width);
    else this.#waiting.set(state, [transition % width]);
  }

  /** Takes off a transition that is cheap to walk to from the node `at`, or else the one that has waited longest. */
  take(at: number): { transition: number; route: Route | undefined } {
    const { width, depth } = this.#hypothesis;
    const oldest = this.#first();
    const isGoal = (state: number): boolean =>
      this.#waiting.has(state) && depth[state]! <= depth[oldest]! + LEAD;
    const route = findRoute(this.#hypothesis, at, isGoal, depth[oldest]!);
    const state = route?.state ?? oldest;
    const inputs = this.#waiting.get(state)!;
    const transition = state * width + inputs.shift()!;
    if (inputs.length === 0) this.#waiting.delete(state);
    return { transition, route };
  }

  /** One iterator is kept, for each new one would pass over all the deleted entries again. */
  #first(): number {
    while (!this.#waiting.has(this.#oldest)) {
      const next = (this.#order ??= this.#waiting.keys()).next();
      if (next.done) this.#order = undefined;
      else this.#oldest = next.value;
    }
    return this.#oldest;
  }
}
