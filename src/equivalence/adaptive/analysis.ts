import { accessTree, wordTo } from '../../automata/access.js';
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
  /** By input; see `idleInputsOf`. */
  readonly isIdle: readonly boolean[];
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
    isIdle: idleInputsOf(table, isDead),
    splits,
    faults: faultModelOf(table, tuning),
    witnesses: new Witnesses(table, tree, splits, tuning),
  };
}

/**
 * By state, whether it is a sink with one output for all inputs, like a closed connection. A sink with several outputs
 * still reads its inputs, and may well have a way out. The only state of a hypothesis is not dead.
 */
export function deadStatesOf({ size, inputCount, next, out }: Table): boolean[] {
  return Array.from({ length: size }, (_, state) => {
    const first = state * inputCount;
    const row = next.subarray(first, first + inputCount);
    return size > 1 && row.every((target, input) => target === state && out[first + input] === out[first]);
  });
}

/** By input, whether it has never done anything: in all states that are not dead, it is a self-loop with one output. */
export function idleInputsOf(table: Table, isDead = deadStatesOf(table)): boolean[] {
  const { inputCount, initial, next, out } = table;
  return Array.from({ length: inputCount }, (_, input) =>
    isDead.every((isLeftOut, state) => {
      const transition = state * inputCount + input;
      return isLeftOut || (next[transition] === state && out[transition] === out[initial * inputCount + input]);
    }),
  );
}
