/** Between the learner's tasks, confirms answers that may be noise, and checks for unbounded growth. */
import type { Table } from '../../automata/table.js';
import type { Oracle } from '../../oracles/oracle.js';
import { forEach, type Plan, type Task } from '../../oracles/query.js';
import { confirm } from '../../oracles/rerun.js';
import type { VotingPolicy } from '../../oracles/voting/policy.js';
import type { GrowthDetector } from './growth.js';
import type { PumpSchedule } from './pump-schedule.js';
import { findUnconfirmed, type Unconfirmed } from './unconfirmed.js';

/** The share of all cost that may go to confirming, until noise is seen: while learning, and before accepting. */
const ALLOWANCE = { learning: 0.005, accepting: 0.02 };
/** A search for unconfirmed answers reads the whole tree, so the next waits until the tree has grown by this factor. */
const SPACING = { steady: 1.3, noisy: 1.02 };

/** A learner of a system with outputs. */
export interface MonitoredLearner {
  readonly size: number;
  draft(): Table;
}

export class LearnerMonitor {
  readonly #oracle: Oracle;
  readonly #voting: VotingPolicy;
  readonly #growth: GrowthDetector;
  readonly #pumps: PumpSchedule;
  /** The nodes that wait to be confirmed. The newest goes first, for a run confirms the answers on its way. */
  #queue: number[] = [];
  /** The sizes of the tree and of the draft at the last search for unconfirmed answers, and for unforeseen ones. */
  #searchedUpTo = { nodes: 0, states: 1 };
  #queuedUpTo = { nodes: 1, states: 1 };
  #spent = 0;

  constructor(oracle: Oracle, voting: VotingPolicy, growth: GrowthDetector, pumps: PumpSchedule) {
    this.#oracle = oracle;
    this.#voting = voting;
    this.#growth = growth;
    this.#pumps = pumps;
  }

  /** To be called when the tree has been corrected. */
  restart(): void {
    this.#queue = [];
    this.#queuedUpTo = { nodes: 1, states: 1 };
    this.#searchedUpTo = { nodes: 0, states: 1 };
  }

  *over<T>(learner: MonitoredLearner, plan: Plan<T>): Plan<T> {
    const next = (): Task | undefined => {
      const pump = this.#growth.check(learner.size, () => learner.draft());
      return pump ? this.#pumps.recorded(pump) : this.#nextConfirmation(learner);
    };
    let step = plan.next();
    while (!step.done) {
      const asked = step.value;
      step = plan.next(yield typeof asked === 'function' ? (at) => next() ?? asked(at) : asked);
    }
    yield next;
    return step.value;
  }

  /**
   * Confirms answers that no other observation supports: within the allowance, or all of them if noise is suspected.
   */
  *beforeAccepting(hypothesis: Table): Plan {
    const unconfirmed = findUnconfirmed(hypothesis, this.#oracle.tree, this.#voting.confirmations);
    if (this.#voting.suspectsNoise) this.#queueUnforeseen(hypothesis.size);
    const nodes = this.#queue.splice(0).concat(this.#affordable(unconfirmed, ALLOWANCE.accepting));
    yield forEach(nodes.reverse(), (node) => this.#confirm(node));
  }

  #nextConfirmation(learner: MonitoredLearner): Task | undefined {
    const { tree } = this.#oracle;
    const { suspectsNoise, confirmations } = this.#voting;
    const { nodes, states } = this.#searchedUpTo;
    if (suspectsNoise && learner.size > this.#queuedUpTo.states) this.#queueUnforeseen(learner.size);
    if (tree.size > nodes * (suspectsNoise ? SPACING.noisy : SPACING.steady)) {
      this.#searchedUpTo = { nodes: tree.size, states: learner.size };
      const unconfirmed = learner.size > states ? findUnconfirmed(learner.draft(), tree, confirmations) : [];
      // New states soon resolve a real conflict. One that is caused by noise remains.
      const contested = unconfirmed.filter(
        ({ node, isContested }) => isContested && (suspectsNoise || node < nodes),
      );
      this.#queue = this.#queue.concat(this.#affordable(contested, ALLOWANCE.learning));
    }
    const node = this.#queue.pop();
    return node === undefined ? undefined : this.#confirm(node);
  }

  /** Any answer that was not foreseen may be what a new state rests on. */
  #queueUnforeseen(states: number): void {
    const { tree } = this.#oracle;
    for (let node = this.#queuedUpTo.nodes; node < tree.size; node++) {
      if (!tree.isForeseen(node) && tree.seen(node) < this.#voting.confirmations) this.#queue.push(node);
    }
    this.#queuedUpTo = { nodes: tree.size, states };
  }

  #confirm(node: number): Task {
    return confirm(this.#oracle.tree, node, this.#voting.confirmations);
  }

  #affordable(unconfirmed: readonly Unconfirmed[], share: number): number[] {
    const { resets, inputs } = this.#oracle.asked;
    const nodes: number[] = [];
    for (const { node, depth } of unconfirmed) {
      if (!this.#voting.suspectsNoise) {
        if (this.#spent + depth + 1 > share * (resets + inputs)) break;
        this.#spent += depth + 1;
      }
      nodes.push(node);
    }
    return nodes;
  }
}
