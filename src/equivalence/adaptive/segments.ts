/**
 * Random segments of tests, drawn roughly by the weights of the fault model. They need only be varied, because the
 * planner picks among them.
 */
import { sourceOf, type Table, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';
import type { Witnesses } from './witnesses.js';

export class SegmentSampler {
  readonly #table: Table;
  readonly #witnesses: Witnesses;
  readonly #random: Random;
  readonly #tuning: TesterTuning;
  /** Running sums, by transition. */
  readonly #starts: Float64Array;
  readonly #propagation: Float64Array;
  readonly #exposure: Float64Array;

  constructor({ table, access, faults, witnesses }: Analysis, random: Random, tuning: TesterTuning) {
    this.#table = table;
    this.#witnesses = witnesses;
    this.#random = random;
    this.#tuning = tuning;
    const distance = (transition: number): number =>
      access[sourceOf(table, transition)]!.length + tuning.depthOffset;
    this.#starts = runningSums(
      faults.faultWeight.map((weight, transition) => weight / distance(transition) ** tuning.depthBias),
    );
    this.#propagation = runningSums(faults.propagation);
    this.#exposure = runningSums(faults.exposure);
  }

  /** Transitions that start with a likely fault anywhere in the machine. */
  anywhere(): number[] {
    const first = this.#draw(this.#starts, 0, this.#starts.length);
    const state = this.#table.next[first]!;
    const segment = [first];
    const witness = this.#random.chance(this.#tuning.firstWitnessChance) ? this.#witness(state) : [];
    return this.from(this.#append(segment, state, witness), segment);
  }

  /** Transitions from `state` on, added to `segment`. */
  from(state: number, segment: number[] = [], length = this.#tuning.segmentLength): number[] {
    const { inputCount, next } = this.#table;
    const { loopingChance, loopingDraws, laterWitnessChance, exposingStepChance } = this.#tuning;
    const random = this.#random;
    const redraws = random.chance(loopingChance) ? loopingDraws : 0;
    for (let at = state; segment.length < length;) {
      if (random.chance(laterWitnessChance)) {
        at = this.#append(segment, at, this.#witness(at));
        continue;
      }
      let transition = this.#draw(
        random.chance(exposingStepChance) ? this.#exposure : this.#propagation,
        at * inputCount,
        inputCount,
      );
      for (let i = 0; i < redraws && next[transition] !== at; i++)
        transition = this.#draw(this.#exposure, at * inputCount, inputCount);
      segment.push(transition);
      at = next[transition]!;
    }
    return segment;
  }

  /** A likely fault, and a random walk of about `length` transitions after it. */
  randomWalk(length: number): number[] {
    const { inputCount, next } = this.#table;
    const segment = [this.#draw(this.#starts, 0, this.#starts.length)];
    while (segment.length < length)
      segment.push(this.#draw(this.#propagation, next[segment.at(-1)!]! * inputCount, inputCount));
    return this.from(next[segment.at(-1)!]!, segment, length + this.#tuning.walkEndLength);
  }

  /** One of the state's own, or of all; any input if there is none. */
  #witness(state: number): Word {
    const { byState, long } = this.#witnesses;
    const words = this.#random.chance(this.#tuning.ownWitnessChance) ? byState[state]! : long;
    return words.length > 0 ? this.#random.pick(words) : [this.#random.below(this.#table.inputCount)];
  }

  #append(segment: number[], state: number, word: Word): number {
    const { inputCount, next } = this.#table;
    let at = state;
    for (const input of word) {
      segment.push(at * inputCount + input);
      at = next[at * inputCount + input]!;
    }
    return at;
  }

  /** One of the `count` transitions from `first` on, by weight. */
  #draw(sums: Float64Array, first: number, count: number): number {
    let low = first;
    let high = first + count - 1;
    const before = first === 0 ? 0 : sums[first - 1]!;
    const point = before + this.#random.float() * (sums[high]! - before);
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle]! > point) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

function runningSums(weights: Float64Array): Float64Array {
  let sum = 0;
  return weights.map((weight) => (sum += weight));
}
