/** Looks over the learner's shoulder, and slips tasks of its own in between the learner's. */
import type { Table } from '../../automata/table.js';
import type { Oracle } from '../../oracles/oracle.js';
import { forEach, type Plan, type Task } from '../../oracles/query.js';
import type { Jury } from '../../oracles/voting/jury.js';
import { confirm, findLone, type Lone } from './audit.js';
import type { Growth } from './growth.js';

/** The share of all cost that may go to confirming, until noise is seen: while learning, and before accepting. */
const ALLOWANCE = { learning: 0.005, accepting: 0.02 };
/** An audit reads the whole tree, so the next waits until the tree has grown by this factor. */
const SPACING = { steady: 1.3, wary: 1.02 };

/** A learner of a system with outputs. */
export interface Watched {
  readonly size: number;
  draft(): Table;
}

export class Watch {
  readonly #oracle: Oracle;
  readonly #jury: Jury;
  readonly #growth: Growth;
  /** The nodes that wait to be confirmed. The newest goes first, for a run confirms the answers on its way. */
  #queue: number[] = [];
  /** The sizes of the tree and of the draft at the last audit, and at the last sweep. */
  #audited = { nodes: 0, states: 1 };
  #swept = { nodes: 1, states: 1 };
  #spent = 0;

  constructor(oracle: Oracle, jury: Jury, growth: Growth) {
    this.#oracle = oracle;
    this.#jury = jury;
    this.#growth = growth;
  }

  /** To be called when the tree has been mended. */
  restart(): void {
    this.#queue = [];
    this.#swept = { nodes: 1, states: 1 };
    this.#audited = { nodes: 0, states: 1 };
  }

  *over<T>(learner: Watched, plan: Plan<T>): Plan<T> {
    const next = (): Task | undefined =>
      this.#growth.look(learner.size, () => learner.draft()) ?? this.#audit(learner);
    let step = plan.next();
    while (!step.done) {
      const asked = step.value;
      step = plan.next(yield typeof asked === 'function' ? (at) => next() ?? asked(at) : asked);
    }
    yield next;
    return step.value;
  }

  /** Confirms what only `hypothesis` would vouch for. */
  *beforeAccepting(hypothesis: Table): Plan {
    const lone = findLone(hypothesis, this.#oracle.tree, this.#jury.sightings);
    if (this.#jury.isWary) this.#sweep(hypothesis.size);
    const nodes = this.#queue.splice(0).concat(this.#affordable(lone, ALLOWANCE.accepting));
    yield forEach(nodes.reverse(), (node) => this.#confirm(node));
  }

  #audit(learner: Watched): Task | undefined {
    const { tree } = this.#oracle;
    const { isWary, sightings } = this.#jury;
    const { nodes, states } = this.#audited;
    if (isWary && learner.size > this.#swept.states) this.#sweep(learner.size);
    if (tree.size > nodes * (isWary ? SPACING.wary : SPACING.steady)) {
      this.#audited = { nodes: tree.size, states: learner.size };
      const lone = learner.size > states ? findLone(learner.draft(), tree, sightings) : [];
      // A true conflict is soon explained; a false one outlasts the states that are built for it.
      const doubtful = lone.filter(({ node, isContested }) => isContested && (isWary || node < nodes));
      this.#queue = this.#queue.concat(this.#affordable(doubtful, ALLOWANCE.learning));
    }
    const node = this.#queue.pop();
    return node === undefined ? undefined : this.#confirm(node);
  }

  /** Any answer that was not foreseen may be what a new state rests on. */
  #sweep(states: number): void {
    const { tree } = this.#oracle;
    for (let node = this.#swept.nodes; node < tree.size; node++) {
      if (!tree.isForeseen(node) && tree.seen(node) < this.#jury.sightings) this.#queue.push(node);
    }
    this.#swept = { nodes: tree.size, states };
  }

  #confirm(node: number): Task {
    return confirm(this.#oracle.tree, node, this.#jury.sightings);
  }

  #affordable(lone: readonly Lone[], share: number): number[] {
    const { resets, inputs } = this.#oracle.asked;
    const nodes: number[] = [];
    for (const { node, depth } of lone) {
      if (!this.#jury.isWary) {
        if (this.#spent + depth + 1 > share * (resets + inputs)) break;
        this.#spent += depth + 1;
      }
      nodes.push(node);
    }
    return nodes;
  }
}
