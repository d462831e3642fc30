/**
 * Builds each test segment by segment. Of a few dozen random segments it takes the one with the most value for each
 * input that it costs, cut where that ratio is best. Half of the segments extend the test; the others start anywhere,
 * and pay for a reset and a prefix. When one of those wins, the test is complete.
 */
import { NONE, sourceOf, type Table, type Word } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../../oracles/observation-tree.js';
import type { TestContext } from '../generator.js';
import type { Analysis } from './analysis.js';
import { FaultCoverage, TrackedFaults } from './fault-coverage.js';
import { SegmentSampler } from './segments.js';
import type { TesterTuning } from './tuning.js';

interface Choice {
  readonly ratio: number;
  readonly transitions: number[];
  readonly isNewTest: boolean;
}

export class TestPlanner {
  readonly #access: readonly Word[];
  readonly #table: Table;
  readonly #tuning: TesterTuning;
  readonly #canExtendRun: boolean;
  readonly #coverage: FaultCoverage;
  readonly #segments: SegmentSampler;
  readonly #none: TrackedFaults;
  readonly #scratch: TrackedFaults[];
  /** The segment that ended the last test by being better. The next test starts with it. */
  #opening: number[] | undefined;

  /** What `tree` holds counts as tested. */
  constructor(analysis: Analysis, { tree, random, canExtendRun }: TestContext, tuning: TesterTuning) {
    const { table, access } = analysis;
    const steps = tuning.stepsPerNode * tree.size + tuning.stepsPerTransition * table.next.length;
    this.#access = access;
    this.#table = table;
    this.#tuning = tuning;
    this.#canExtendRun = canExtendRun;
    this.#coverage = new FaultCoverage(analysis, steps, tuning);
    this.#segments = new SegmentSampler(analysis, random, tuning);
    this.#none = new TrackedFaults(tuning);
    this.#scratch = [new TrackedFaults(tuning), new TrackedFaults(tuning)];
    this.#read(tree);
  }

  /** The best next test; or `start`, and what is worth adding to it. */
  test(start?: Word): Word {
    const { inputCount, next, initial } = this.#table;
    const buffers = [new TrackedFaults(this.#tuning), new TrackedFaults(this.#tuning)];
    const maxLength = this.#canExtendRun ? this.#tuning.maxTestLength : this.#tuning.maxAcceptorTestLength;
    const word: number[] = [];
    let tracked = this.#none;
    let state = initial;
    let inputs = start ?? this.#wordOf(this.#opening ?? this.#choose(NONE, tracked).transitions);
    if (!start) this.#opening = undefined;
    for (;;) {
      for (const input of inputs) {
        const after = buffers[word.push(input) % 2]!;
        this.#coverage.step(tracked, state * inputCount + input, after);
        tracked = after;
        state = next[state * inputCount + input]!;
      }
      this.#coverage.keep();
      if (word.length >= maxLength) return word;
      const { transitions, isNewTest } = this.#choose(state, tracked);
      if (isNewTest) {
        this.#opening = transitions;
        return word;
      }
      inputs = transitions.map((transition) => transition % inputCount);
    }
  }

  /** A test of about `length` inputs that is not chosen for its value. */
  randomWalk(length: number): Word {
    return this.#wordOf(this.#segments.randomWalk(length));
  }

  /** The word that gets to the first of `transitions` and takes them. */
  #wordOf(transitions: readonly number[]): Word {
    const { inputCount } = this.#table;
    return [
      ...this.#access[sourceOf(this.#table, transitions[0]!)]!,
      ...transitions.map((each) => each % inputCount),
    ];
  }

  #choose(state: number, tracked: TrackedFaults): Choice {
    let best = this.#weigh(this.#segments.anywhere(), undefined);
    for (let i = 1; i < this.#tuning.segmentsPerChoice; i++) {
      const extendsTest = state !== NONE && i % 2 === 1;
      const choice = extendsTest
        ? this.#weigh(this.#segments.from(state), tracked)
        : this.#weigh(this.#segments.anywhere(), undefined);
      if (choice.ratio > best.ratio) best = choice;
    }
    return best;
  }

  /** Cuts a segment that extends a test after `start`, or that begins a new test, where its ratio is best. */
  #weigh(transitions: number[], start: TrackedFaults | undefined): Choice {
    const prefix = this.#canExtendRun ? this.#access[sourceOf(this.#table, transitions[0]!)]!.length + 1 : 0;
    const overhead = start ? 0 : prefix;
    let tracked = start ?? this.#none;
    let value = 0;
    let ratio = -1;
    let length = 0;
    for (let i = 0; i < transitions.length; i++) {
      value += this.#coverage.step(tracked, transitions[i]!, (tracked = this.#scratch[i % 2]!));
      if (i > 0 && value / (overhead + i + 1) > ratio) {
        ratio = value / (overhead + i + 1);
        length = i + 1;
      }
    }
    this.#coverage.undo();
    transitions.length = length;
    return { ratio: start ? ratio : ratio * this.#tuning.newTestBonus, transitions, isNewTest: !start };
  }

  /** Records the words of the tree as covered. */
  #read(tree: ObservationTree): void {
    const { inputCount, next, initial } = this.#table;
    const { maxTreeNodes, maxTreeDepth } = this.#tuning;
    const buffers = [this.#none];
    const stack = [{ node: ROOT, transition: NONE, depth: 0 }];
    for (let left = maxTreeNodes; stack.length > 0 && left > 0; left--) {
      const { node, transition, depth } = stack.pop()!;
      if (depth > 0)
        this.#coverage.step(
          buffers[depth - 1]!,
          transition,
          (buffers[depth] ??= new TrackedFaults(this.#tuning)),
        );
      this.#coverage.keep();
      const state = depth > 0 ? next[transition]! : initial;
      for (
        let child = tree.firstChild(node);
        child !== NONE && depth < maxTreeDepth;
        child = tree.sibling(child)
      ) {
        const input = tree.input(child);
        if (input < inputCount)
          stack.push({ node: child, transition: state * inputCount + input, depth: depth + 1 });
      }
    }
  }
}
