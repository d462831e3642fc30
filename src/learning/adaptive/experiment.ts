/**
 * Chooses the next inputs of an adaptive distinguishing sequence (Lee and Yannakakis, 1994), greedily and from partial
 * knowledge. A good input parts many pairs of candidates, and spoils few: it should not send two to one state, or one
 * to where nothing is known, for then only another run could part them.
 */
import { NONE, type Word } from '../../automata/table.js';
import { mix } from '../../random.js';
import type { Hypothesis } from '../hypothesis.js';
import type { Grade } from './evidence.js';

export interface Candidate {
  readonly state: number;
  /** How likely it is, on any scale. */
  readonly weight: number;
  /** The node that speaks for the state after the inputs so far; NONE once none does. */
  readonly cursor: number;
}

export interface Experiment {
  readonly word: Word;
  /** The weight of the pairs that it parts, discounted for those that it spoils. */
  readonly gain: number;
}

/** A spoilt pair costs a reset and a prefix; a parted one saves an input. */
const SPOILING = 8;
/** On testimony, the search for a longer word gives up after this many pairs of nodes. */
const MOST_PAIRS = 2000;
const MOST_PLANS = 100_000;

export class Planner {
  readonly #hypothesis: Hypothesis;
  readonly #proof: boolean;
  readonly #plans = new Map<number, Experiment>();

  constructor(hypothesis: Hypothesis, grade: Grade) {
    this.#hypothesis = hypothesis;
    this.#proof = grade === 'proof';
  }

  /**
   * `candidates` come heaviest first. Gives nothing if no word is known to part them. On proof, that never happens
   * while the cursors are access nodes.
   */
  plan(candidates: readonly Candidate[]): Experiment | undefined {
    const live = candidates.filter(({ cursor }) => cursor !== NONE);
    if (live.length < 2) return undefined;
    // Transition after transition has the same candidates. The key may collide and the plan be stale, so it is checked.
    const key = live.reduce((sum, { cursor }) => (sum + mix(cursor, -1)) | 0, live[0]!.cursor) >> 1;
    const known = this.#plans.get(key);
    if (known && this.#parts(live, known.word)) return known;
    const experiment = this.#bestInput(live) ?? this.#search(live);
    if (this.#plans.size >= MOST_PLANS) this.#plans.clear();
    if (experiment) this.#plans.set(key, experiment);
    return experiment;
  }

  /** The candidates that agree with the outputs along `path`, with their cursors moved along it. */
  follow(candidates: readonly Candidate[], path: readonly number[]): Candidate[] {
    const { tree } = this.#hypothesis;
    const left: Candidate[] = [];
    for (const { state, weight, cursor: start } of candidates) {
      let cursor = start;
      let agrees = true;
      for (let i = 0; i < path.length && cursor !== NONE && agrees; i++) {
        cursor = this.#predict(cursor, tree.input(path[i]!));
        agrees = cursor === NONE || tree.output(cursor) === tree.output(path[i]!);
      }
      if (agrees) left.push({ state, weight, cursor });
    }
    return left;
  }

  #predict(node: number, input: number): number {
    return this.#proof ? this.#hypothesis.tree.child(node, input) : this.#hypothesis.predict(node, input);
  }

  #parts(candidates: readonly Candidate[], word: Word): boolean {
    const { tree } = this.#hypothesis;
    const seen: number[] = [];
    return candidates.some(({ cursor }) => {
      for (let i = 0, node = cursor; i < word.length; i++) {
        node = this.#predict(node, word[i]!);
        if (node === NONE) break;
        if ((seen[i] ??= tree.output(node)) !== tree.output(node)) return true;
      }
      return false;
    });
  }

  #bestInput(candidates: readonly Candidate[]): Experiment | undefined {
    let best: Experiment | undefined;
    for (let input = 0; input < this.#hypothesis.width; input++) {
      const gain = this.#gain(candidates, input);
      if (gain > (best?.gain ?? 0)) best = { word: [input], gain };
    }
    return best;
  }

  #gain(candidates: readonly Candidate[], input: number): number {
    const hypothesis = this.#hypothesis;
    byOutput.clear();
    byOutcome.clear();
    let known = 0;
    let unknown = 0;
    let parted = 0;
    let spoilt = 0;
    for (const { cursor, weight } of candidates) {
      const next = this.#predict(cursor, input);
      if (next === NONE) {
        spoilt += weight * (known + unknown);
        unknown += weight;
        continue;
      }
      const output = hypothesis.tree.output(next);
      const target = hypothesis.stateOf(next);
      const alike = byOutput.add(output, weight);
      const merged = target === NONE ? alike / 2 : byOutcome.add(output * hypothesis.size + target, weight);
      parted += weight * (known - alike);
      spoilt += weight * (unknown + merged);
      known += weight;
    }
    return byOutput.size < 2 ? 0 : (parted * parted) / (parted + SPOILING * spoilt);
  }

  /** A shortest word that parts the heaviest candidate from another. */
  #search([first, ...rivals]: readonly Candidate[]): Experiment | undefined {
    const { tree, width } = this.#hypothesis;
    const queue = rivals.map((rival) => ({ a: first!.cursor, b: rival.cursor, word: [] as Word, rival }));
    const seen = new Set<number>();
    for (const { a, b, word, rival } of queue) {
      for (let input = 0; input < width; input++) {
        const nextA = this.#predict(a, input);
        const nextB = nextA === NONE ? NONE : this.#predict(b, input);
        if (nextB === NONE) continue;
        if (tree.output(nextA) !== tree.output(nextB)) {
          return { word: [...word, input], gain: first!.weight * rival.weight };
        }
        if (this.#proof || (queue.length < MOST_PAIRS && this.#isNew(seen, nextA, nextB))) {
          queue.push({ a: nextA, b: nextB, word: [...word, input], rival });
        }
      }
    }
    return undefined;
  }

  /** Whether two nodes stand for different states, and for a pair that is not in `seen` yet. */
  #isNew(seen: Set<number>, a: number, b: number): boolean {
    const hypothesis = this.#hypothesis;
    const standIn = (node: number): number =>
      hypothesis.stateOf(node) === NONE ? node : hypothesis.access[hypothesis.stateOf(node)]!;
    const before = seen.size;
    return (
      standIn(a) !== standIn(b) && seen.add(standIn(a) * hypothesis.tree.size + standIn(b)).size > before
    );
  }
}

/** Sums of weights by key, for so few keys that a scan beats a map. */
class Sums {
  size = 0;
  readonly #keys: number[] = [];
  readonly #sums: number[] = [];

  clear(): void {
    this.size = 0;
  }

  /** Gives the key's sum before `weight` is added. */
  add(key: number, weight: number): number {
    let i = 0;
    while (i < this.size && this.#keys[i] !== key) i++;
    const before = i < this.size ? this.#sums[i]! : 0;
    if (i === this.size) this.#keys[this.size++] = key;
    this.#sums[i] = before + weight;
    return before;
  }
}

const byOutput = new Sums();
const byOutcome = new Sums();
