/**
 * Where a transition probably leads, judged by its like. In real systems an output says much about the target: a
 * refusal stays put, a fatal alert closes the connection. This weighs the candidates, and never rules one out.
 */
import type { Hypothesis } from '../hypothesis.js';
import type { Candidate } from './experiment.js';

/** How many transitions of a group it takes to outweigh the estimate from the next wider group. */
const WIDER = 2;
/** The chance that a transition stays put, before anything is known. */
const STAYING = 0.2;
/** How much the state's own transitions with that output count, beside all with that input and output. */
const SIBLINGS = 0.3;

/** The targets of a group of transitions. */
class Tally {
  #total = 0;
  #loops = 0;
  readonly #targets = new Map<number, number>();

  add(source: number, target: number): void {
    this.#total++;
    if (source === target) this.#loops++;
    else this.#targets.set(target, (this.#targets.get(target) ?? 0) + 1);
  }

  /** The chance of `target`, drawn towards `wider` while the group is small. */
  chance(source: number, target: number, wider: number): number {
    const hits = (this.#targets.get(target) ?? 0) + (source === target ? this.#loops : 0);
    return (hits + WIDER * wider) / (this.#total + WIDER);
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
    const weigh = (state: number): number => {
      const any = (1 - STAYING) / hypothesis.size + (state === source ? STAYING : 0);
      const wide = byOutput.chance(source, state, any);
      return (
        (1 - SIBLINGS) * byStep.chance(source, state, wide) + SIBLINGS * siblings.chance(source, state, wide)
      );
    };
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
