/**
 * Transitions that have a likely target but still fit others. Ruling out every rival at once would cost a run for each
 * transition and each new lookalike, mostly in vain. So doubts wait here, and the tester takes them up as its own tests
 * grow less likely to find something.
 */
import { NONE, type Word } from '../../automata/table.js';
import type { Hypothesis } from '../hypothesis.js';
import { plausible } from './evidence.js';
import { type Candidate, Planner } from './experiment.js';
import type { Prior } from './prior.js';
import type { List } from './shortlist.js';

/** The learner itself resolves a doubt whose chance, for each input that it costs, is above this. */
const URGENT = 0.015;
/** Each wrong guess lowers that bar by this factor, for in some systems outputs say little of targets. */
const CAUTION = 0.6;

/** The share of the weight that the candidates after the first have. */
function doubtOf(candidates: readonly Candidate[]): number {
  const total = candidates.reduce((sum, { weight }) => sum + weight, 0);
  return candidates.length < 2 ? 0 : 1 - candidates[0]!.weight / total;
}

export class Doubts {
  readonly #hypothesis: Hypothesis;
  readonly #prior: Prior;
  readonly #planner: Planner;
  /** Shelf i has the doubts that are worth between 2 ** -(i + 1) and 2 ** -i. */
  readonly #shelves: (Map<number, List> | undefined)[] = [];
  #urgent = URGENT;

  constructor(hypothesis: Hypothesis, prior: Prior) {
    this.#hypothesis = hypothesis;
    this.#prior = prior;
    this.#planner = new Planner(hypothesis, 'testimony');
  }

  /** Notes that a transition had to be moved to a state that was known already. */
  guessedWrong(): void {
    this.#urgent *= CAUTION;
  }

  /** Whether an open run should go on to rule out the candidates after the first. */
  isWorthAStep(candidates: readonly Candidate[]): boolean {
    return doubtOf(candidates) > this.#urgent;
  }

  /** Whether the learner should start a run to rule out the candidates after the first. */
  isWorthARun(transition: number, candidates: readonly Candidate[]): boolean {
    return this.#worth(transition, candidates) > this.#urgent;
  }

  /** `candidates` are from `list`, and the first is the transition's target. */
  shelve(transition: number, list: List, candidates: readonly Candidate[]): void {
    const worth = this.#worth(transition, candidates);
    if (worth > 0) (this.#shelves[Math.floor(-Math.log2(worth))] ??= new Map()).set(transition, list);
  }

  /** A test for one of the greatest doubts, if that is worth about `least` or more. */
  test(least: number): Word | undefined {
    this.#hypothesis.fold();
    for (let level = 0; level < this.#shelves.length && 2 ** -level > least; level++) {
      for (const [transition, list] of this.#shelves[level] ?? []) {
        this.#shelves[level]!.delete(transition);
        const word = this.#testOf(transition, list, 2 ** -(level + 1));
        if (word) return word;
      }
    }
    return undefined;
  }

  /** The transition's target first, then the states of `states` that the evidence also allows. */
  candidates(transition: number, states: readonly number[]): Candidate[] {
    const target = this.#hypothesis.target(transition);
    const rivals = plausible(
      this.#hypothesis,
      transition,
      states.filter((state) => state !== target),
    );
    const ranked = this.#prior.rank(transition, [target, ...rivals]);
    return ranked.sort((a, b) => Number(b.state === target) - Number(a.state === target));
  }

  /** The chance that the first candidate is not the target, for each input that a run to find out would cost. */
  #worth(transition: number, candidates: readonly Candidate[]): number {
    const { depth, width } = this.#hypothesis;
    return doubtOf(candidates) / (depth[Math.floor(transition / width)]! + 4);
  }

  #testOf(transition: number, list: List, least: number): Word | undefined {
    const hypothesis = this.#hypothesis;
    const { tree, width } = hypothesis;
    if (hypothesis.definesState(transition)) return undefined;
    const candidates = this.candidates(transition, list.states);
    if (this.#worth(transition, candidates) < least / 2) {
      this.shelve(transition, list, candidates);
      return undefined;
    }

    // The adaptive sequence, along the outputs that the target gives: any other output is a counterexample.
    const suffix: number[] = [];
    let left = candidates;
    for (let before = Infinity; left.length < before && left[0]!.cursor !== NONE;) {
      const path: number[] = [];
      for (const input of this.#planner.plan(left)?.word ?? []) {
        const node = hypothesis.predict(path.at(-1) ?? left[0]!.cursor, input);
        if (node === NONE) break;
        path.push(node);
        suffix.push(input);
      }
      before = left.length;
      left = this.#planner.follow(left, path);
    }
    if (left.length === candidates.length) return undefined;
    this.shelve(transition, list, left);
    return [...tree.wordTo(hypothesis.origin(transition)), transition % width, ...suffix];
  }
}
