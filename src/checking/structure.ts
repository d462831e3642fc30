/** What the shape of a model gives away, with no pattern to look for. */
import { DirectedGraph } from 'graphology';
import { bfs, bfsFromNode } from 'graphology-traversal';
import { accessTree, wordTo } from '../automata/access.js';
import { comparableTable } from '../automata/behaviour.js';
import type { Machine } from '../automata/machine.js';
import { minimize } from '../automata/operations.js';
import { isIdle } from '../automata/self-loops.js';
import { NONE } from '../automata/table.js';
import { hasNoOutputs } from '../formats/no-outputs.js';

/** States that all lead to each other and to no other, so that only a reset gets out. */
export interface Trap<I> {
  states: number[];
  /** A shortest word into the trap. */
  word: I[];
}

/**
 * The strongly connected components that nothing leaves, nearest first, unless the whole model is one. The graph is
 * searched backwards, again and again until all is seen. A search began in such a component exactly if its start leads
 * only to states which that same search found.
 * Unlike Tarjan's algorithm, this needs no recursion.
 */
export function findTraps<I>(model: Machine<I, unknown>): Trap<I>[] {
  const { table, alphabet } = model;
  const tree = accessTree(table);
  const graph = new DirectedGraph<{ rank: number }>();
  tree.order.forEach((state, rank) => graph.addNode(state, { rank }));
  for (const state of tree.order) {
    for (const target of new Set(
      table.next.subarray(state * table.inputCount, (state + 1) * table.inputCount),
    )) {
      if (target !== NONE) graph.addEdge(state, target);
    }
  }

  const search = new Map<string, string>();
  let start = '';
  bfs(graph, (node, _, depth) => void search.set(node, depth === 0 ? (start = node) : start), {
    mode: 'inbound',
  });

  const traps: { rank: number; states: number[] }[] = [];
  for (const root of new Set(search.values())) {
    const states: number[] = [];
    let [closed, rank] = [true, Infinity];
    bfsFromNode(graph, root, (node, attributes) => {
      closed &&= search.get(node) === root;
      states.push(Number(node));
      rank = Math.min(rank, attributes.rank);
      return !closed;
    });
    if (closed && rank > 0) traps.push({ rank, states });
  }
  return traps
    .sort((x, y) => x.rank - y.rank)
    .map(({ rank, states }) => ({
      states: states.sort((x, y) => x - y),
      word: alphabet.decode(wordTo(tree, tree.order[rank]!)),
    }));
}

/** The inputs after which the model always behaves as it did before. Without outputs, states count as they are drawn. */
export function findIdleInputs<I>(model: Machine<I, unknown>): I[] {
  const table = hasNoOutputs(model) ? model.table : comparableTable(minimize(model));
  return model.inputs.filter((_, input) => isIdle(table, input));
}
