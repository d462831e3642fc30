/**
 * Where a transition probably leads, judged by its like. In real systems an output says much about the target: a
 * refusal stays put, a fatal alert closes the connection. This orders the candidates, and never rules one out.
 */
import type { Hypothesis } from '../hypothesis.js';
import type { Candidate } from './experiment.js';

/** How much each kind of likeness counts. */
const SAME_INPUT_AND_OUTPUT = 3;
const SAME_STATE_AND_OUTPUT = 2;
const SAME_OUTPUT = 1;
/** The weight that all states share evenly, and that staying put has before anything is known. */
const ANY_STATE = 0.5;
const STAYING = 0.1;

/** The targets of a group of transitions. */
class Tally {
  #total = 0;
  #loops = 0;
  readonly #targets = new Map<number, number>();

  add(source: number, target: number): void {
    this.#total++;
    if (source === target) this.#loops++;
    this.#targets.set(target, (this.#targets.get(target) ?? 0) + (source === target ? 0.5 : 1));
  }

  share(source: number, target: number): number {
    return ((this.#targets.get(target) ?? 0) + (source === target ? this.#loops : 0)) / (this.#total + 1);
  }
}

export class Prior {
  readonly #hypothesis: Hypothesis;
  readonly #byOutput = new Map<number, Tally>();
  readonly #byStep = new Map<number, Tally>();

  constructor(hypothesis: Hypothesis) {
    this.#hypothesis = hypothesis;
  }

  /** Learns from a transition that has just been given a target. */
  note(transition: number): void {
    const hypothesis = this.#hypothesis;
    const source = Math.floor(transition / hypothesis.width);
    for (const tally of this.#talliesOf(transition)) tally.add(source, hypothesis.target(transition));
  }

  /** `states` as candidates for the transition's target, likeliest first. */
  rank(transition: number, states: readonly number[]): Candidate[] {
    const hypothesis = this.#hypothesis;
    const { width, access } = hypothesis;
    if (states.length < 2) return states.map((state) => ({ state, weight: 1, cursor: access[state]! }));
    const source = Math.floor(transition / width);
    const [byOutput, byStep] = this.#talliesOf(transition);
    const siblings = new Tally();
    for (let other = source * width; other < (source + 1) * width; other++) {
      const alike = other !== transition && hypothesis.output(other) === hypothesis.output(transition);
      if (alike && hypothesis.target(other) >= 0) siblings.add(source, hypothesis.target(other));
    }
    const weigh = (state: number): number =>
      ANY_STATE / hypothesis.size +
      (state === source ? STAYING : 0) +
      SAME_INPUT_AND_OUTPUT * byStep.share(source, state) +
      SAME_STATE_AND_OUTPUT * siblings.share(source, state) +
      SAME_OUTPUT * byOutput.share(source, state);
    return states
      .map((state) => ({ state, weight: weigh(state), cursor: access[state]! }))
      .sort((a, b) => b.weight - a.weight);
  }

  #talliesOf(transition: number): [Tally, Tally] {
    const { width } = this.#hypothesis;
    const output = this.#hypothesis.output(transition);
    return [tallyAt(this.#byOutput, output), tallyAt(this.#byStep, output * width + (transition % width))];
  }
}

function tallyAt(tallies: Map<number, Tally>, key: number): Tally {
  let tally = tallies.get(key);
  if (!tally) tallies.set(key, (tally = new Tally()));
  return tally;
}
