import { canonical } from './canonical.js';
import { SplittingTree } from './splitting-tree.js';
import type { Table } from './table.js';

/**
 * The smallest equivalent table, canonically numbered, in O(m log n) time. A missing transition is behaviour like
 * any other here; for a DFA, where it only rejects, see `minimizeAcceptor`.
 */
export function minimize(table: Table): Table {
  const tree = new SplittingTree(table);
  return canonical(table, (state) => tree.representative(state));
}
