import { sinksOf } from '../../automata/self-loops.js';
import { NONE, type Table } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../../oracles/observation-tree.js';

/**
 * The least, over inputs, of the most times in a row that the tree has that input without entering a sink. An input
 * whose repetition leads into a sink from every state does not count. `states` has the state of each node.
 */
export function leastRepeats(table: Table, tree: ObservationTree, states: Int32Array): number | undefined {
  const sinks = sinksOf(table);
  const longest = new Int32Array(table.inputCount);
  const runs = new Int32Array(tree.size);
  for (let node = ROOT + 1; node < tree.size; node++) {
    if (states[node] === NONE || sinks[states[node]!]) continue;
    const input = tree.input(node);
    const parent = tree.parent(node);
    runs[node] = tree.input(parent) === input ? runs[parent]! + 1 : 1;
    longest[input] = Math.max(longest[input]!, runs[node]!);
  }
  const counted = longest.filter((_, input) => canRepeat(table, input, sinks));
  return counted.length === 0 ? undefined : counted.reduce((a, b) => Math.min(a, b));
}

/** Whether `input` alone makes a cycle outside the sinks. Each state is walked through once. */
function canRepeat({ size, inputCount, next }: Table, input: number, sinks: readonly boolean[]): boolean {
  const reachedFrom = new Int32Array(size).fill(NONE);
  for (let start = 0; start < size; start++) {
    let state = start;
    for (; reachedFrom[state] === NONE; state = next[state * inputCount + input]!) reachedFrom[state] = start;
    if (reachedFrom[state] === start && !sinks[state]) return true;
  }
  return false;
}
