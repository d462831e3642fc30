import { NONE } from '../automata/table.js';
import { grown } from '../oracles/grow.js';

/**
 * For each transition, a list of tree nodes, newest first, with O(1) insertion and removal. A node is in one list at
 * most. The links are typed arrays, not list entries, because there is one pair for each of millions of nodes.
 */
export class Occurrences {
  /** By transition. */
  #first: Int32Array = new Int32Array(0);
  #count: Int32Array = new Int32Array(0);
  /** By node. */
  #before: Int32Array = new Int32Array(0);
  #after: Int32Array = new Int32Array(0);

  count(transition: number): number {
    return this.#count[transition] ?? 0;
  }

  /** With `after`, goes through a list; NONE is the end. */
  first(transition: number): number {
    return this.#first[transition] ?? NONE;
  }

  after(node: number): number {
    return this.#after[node]!;
  }

  of(transition: number): number[] {
    const nodes: number[] = [];
    for (let node = this.first(transition); node !== NONE; node = this.after(node)) nodes.push(node);
    return nodes;
  }

  add(transition: number, node: number): void {
    this.#first = grown(this.#first, transition + 1, NONE);
    this.#count = grown(this.#count, transition + 1, 0);
    this.#before = grown(this.#before, node + 1, 0);
    this.#after = grown(this.#after, node + 1, 0);
    const first = this.#first[transition]!;
    this.#before[node] = NONE;
    this.#after[node] = first;
    if (first !== NONE) this.#before[first] = node;
    this.#first[transition] = node;
    this.#count[transition]!++;
  }

  remove(transition: number, node: number): void {
    const before = this.#before[node]!;
    const after = this.#after[node]!;
    if (before === NONE) this.#first[transition] = after;
    else this.#after[before] = after;
    if (after !== NONE) this.#before[after] = before;
    this.#count[transition]!--;
  }
}
