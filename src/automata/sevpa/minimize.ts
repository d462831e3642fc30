import { SplittingTree } from '../splitting-tree.js';
import { NONE } from '../table.js';
import { Contexts } from './contexts.js';
import { Reach } from './reach.js';
import { type SevpaSteps, SevpaTable } from './table.js';

/** The reachable part, numbered nearest first, so that isomorphic automata become equal. */
export function canonicalSevpa(steps: SevpaSteps): SevpaTable {
  const { order } = new Reach(steps);
  const numbers: number[] = [];
  order.forEach((location, index) => (numbers[location] = index));
  return SevpaTable.from(steps, order, (location) => (location === NONE ? NONE : numbers[location]!));
}

/** The smallest 1-SEVPA of the same language: complete if the reachable part is, and otherwise without a sink. */
export function minimizeSevpa(steps: SevpaSteps): SevpaTable {
  const reachable = canonicalSevpa(steps);
  const { table } = new Contexts(reachable);
  const tree = new SplittingTree(table);
  const sink = table.size > reachable.size ? tree.representative(reachable.size) : NONE;
  const merged = (location: number): number => {
    const representative = location === NONE ? NONE : tree.representative(location);
    return representative === sink ? NONE : representative;
  };
  if (merged(reachable.initial) === NONE) return new SevpaTable(1, steps.symbols);
  return canonicalSevpa({
    symbols: steps.symbols,
    initial: merged(reachable.initial),
    accepting: (location) => reachable.accepting(location),
    internal: (location, symbol) => merged(reachable.internal(location, symbol)),
    nested: (caller, call, inside, ret) => merged(reachable.nested(caller, call, inside, ret)),
  });
}
