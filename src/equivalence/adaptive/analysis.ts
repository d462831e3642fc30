import { accessTree, wordTo } from '../../automata/access.js';
import { deadStatesOf, inertInputsOf } from '../../automata/self-loops.js';
import { SplittingTree } from '../../automata/splitting-tree.js';
import type { Table, Word } from '../../automata/table.js';
import { type FaultModel, faultModelOf } from './fault-model.js';
import type { TesterTuning } from './tuning.js';
import { Witnesses } from './witnesses.js';

/** What the tester derives from a hypothesis alone, before its first test. */
export interface Analysis {
  readonly table: Table;
  /** By state, a shortest word that leads to it. */
  readonly access: readonly Word[];
  /** By state; see `deadStatesOf`. */
  readonly isDead: readonly boolean[];
  /** By input; see `inertInputsOf`. */
  readonly isInert: readonly boolean[];
  readonly splits: SplittingTree;
  readonly faults: FaultModel;
  readonly witnesses: Witnesses;
}

export function analyse(table: Table, tuning: TesterTuning): Analysis {
  const tree = accessTree(table);
  const splits = new SplittingTree(table);
  const isDead = deadStatesOf(table);
  return {
    table,
    access: Array.from({ length: table.size }, (_, state) => wordTo(tree, state)),
    isDead,
    isInert: inertInputsOf(table, isDead),
    splits,
    faults: faultModelOf(table, tuning),
    witnesses: new Witnesses(table, tree, splits, tuning),
  };
}
