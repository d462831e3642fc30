import { NONE, type Table } from '../automata/table.js';
import type { Plan } from '../oracles/query.js';
import { type Breakpoint, findBreakpoint } from './breakpoint.js';
import { Hypothesis } from './hypothesis.js';
import type { Learner, LearnerContext } from './learner.js';

/** A learner of Mealy tables: it closes the hypothesis and mends wrong turns until the whole tree agrees with it. */
export abstract class TableLearner implements Learner {
  protected readonly hypothesis: Hypothesis;

  constructor({ tree, width, maxStates }: LearnerContext) {
    this.hypothesis = new Hypothesis(tree, width, maxStates);
  }

  /** Settles every open transition. */
  protected abstract close(): Plan;

  /** Takes in a wrong turn, so that `close` does not take it again. */
  protected abstract mend(breakpoint: Breakpoint): Plan | void;

  get size(): number {
    return this.hypothesis.size;
  }

  *refine(): Plan<Table> {
    for (;;) {
      yield* this.close();
      const conflict = this.hypothesis.conflict();
      if (conflict === NONE) return this.draft();
      const breakpoint = yield* findBreakpoint(this.hypothesis, conflict);
      if (breakpoint) yield* this.mend(breakpoint) ?? [];
    }
  }

  draft(): Table {
    return this.hypothesis.table();
  }
}
