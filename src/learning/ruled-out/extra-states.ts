/**
 * For how many extra states the tree is a complete test suite, by the condition of the H method (Dorofeeva, El-Fakih
 * and Yevtushenko 2005), which the W, Wp and HSI suites meet. The basis is the nodes of the shortest access words, and
 * layer j is the nodes that lie j inputs past it. The tree is complete for k extra states if it has all of the layers
 * up to k + 1, and each node of the basis or of those layers is apart from every node that has another state and is in
 * the basis or above it.
 *
 * Proof: take a word on which a system differs, with the fewest inputs past a basis node. They are more than k + 1. So
 * with n states in the model, the basis and the word's first k + 1 nodes past it are n + k + 1 nodes, and a system with
 * n + k states has one state at two of them. Those are not apart, so the model has one state at both too, and cutting
 * from one to the other gives a difference with fewer inputs.
 *
 * The condition is sufficient and not necessary, and the work is limited, so the result is a lower bound.
 */
import { accessTree } from '../../automata/access.js';
import { NONE, type Table, type Word } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../../oracles/observation-tree.js';

/** How many children may be looked up in all. That many take a second or two. */
const MOST_STEPS = 20_000_000;
/** With one input a layer is one node, and layers would go on for as long as the longest test. */
const MOST_EXTRA_STATES = 100;

/** -1 if not even 0 is proven. `table` is minimal and agrees with the tree, and `states` has the state of each node. */
export function provenExtraStates(table: Table, tree: ObservationTree, states: Int32Array): number {
  const basis = basisOf(table, tree);
  if (!basis) return -1;
  const apartness = new Apartness(tree, states, basis);
  const isInBasis = (node: number): boolean => basis[states[node]!] === node;
  const isSeparated = (node: number): boolean => {
    const above: number[] = [];
    for (let at = tree.parent(node); !isInBasis(at); at = tree.parent(at)) above.push(at);
    return apartness.isIdentified(node) && apartness.witnesses(node, above) !== undefined;
  };

  let layer = basis;
  for (let extra = 0; extra <= MOST_EXTRA_STATES; extra++) {
    const children: number[] = [];
    for (const node of layer) {
      for (let input = 0; input < table.inputCount; input++) {
        const child = tree.child(node, input);
        if (child === NONE) return extra - 1;
        if (!isInBasis(child)) children.push(child);
      }
    }
    // The basis goes second: its nodes have the most below them, and are the least likely to end the search.
    if (!children.every(isSeparated)) return extra - 1;
    if (extra === 0 && !basis.every((node) => apartness.isIdentified(node))) return -1;
    layer = children;
  }
  return MOST_EXTRA_STATES;
}

/** By state, the node of its shortest access word. */
function basisOf(table: Table, tree: ObservationTree): number[] | undefined {
  const { order, parent, input } = accessTree(table);
  const basis = new Array<number>(table.size).fill(ROOT);
  for (const state of order.slice(1)) {
    basis[state] = tree.child(basis[parent[state]!]!, input[state]!);
    if (basis[state] === NONE) return undefined;
  }
  return basis;
}

/** A node that is not yet known to be apart, and where the word so far leads from it. */
interface Candidate {
  readonly origin: number;
  readonly node: number;
}

class Apartness {
  readonly #tree: ObservationTree;
  readonly #states: Int32Array;
  readonly #basis: readonly number[];
  /** By state, the words that identified its last node. A suite runs the same words after the next one. */
  readonly #identifiers: (Word[] | undefined)[] = [];
  #steps = 0;

  constructor(tree: ObservationTree, states: Int32Array, basis: readonly number[]) {
    [this.#tree, this.#states, this.#basis] = [tree, states, basis];
  }

  /** Whether `node` is apart from the basis nodes of all other states. Nodes of one state answer a word alike. */
  isIdentified(node: number): boolean {
    const state = this.#states[node]!;
    const isKnown = (word: Word): boolean =>
      (this.#steps += word.length) <= MOST_STEPS && this.#tree.find(word, node) !== NONE;
    if (this.#identifiers[state]?.every(isKnown)) return true;
    return (this.#identifiers[state] = this.witnesses(node, this.#basis)) !== undefined;
  }

  /** Words that show `start` apart from each of `nodes` that has another state, by a breadth-first search below it. */
  witnesses(start: number, nodes: readonly number[]): Word[] | undefined {
    const [tree, states] = [this.#tree, this.#states];
    const others = nodes.filter((node) => states[node] !== states[start]);
    const left = new Set(others);
    const words: Word[] = [];
    const queue = [{ at: start, candidates: others.map((node): Candidate => ({ origin: node, node })) }];
    this.#steps += nodes.length;
    for (const { at, candidates } of queue) {
      const open = candidates.splice(0).filter(({ origin }) => left.has(origin));
      for (let child = tree.firstChild(at); child !== NONE && left.size > 0; child = tree.sibling(child)) {
        if ((this.#steps += open.length + 1) > MOST_STEPS) return undefined;
        const before = left.size;
        const alike: Candidate[] = [];
        for (const { origin, node } of open) {
          const other = tree.child(node, tree.input(child));
          if (other === NONE) continue;
          if (tree.output(other) !== tree.output(child)) left.delete(origin);
          else if (states[other] !== states[child]) alike.push({ origin, node: other });
        }
        if (left.size < before) words.push(tree.wordTo(child, start));
        if (alike.length > 0) queue.push({ at: child, candidates: alike });
      }
      if (left.size === 0) return words;
    }
    return undefined;
  }
}
