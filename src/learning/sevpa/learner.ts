/**
 * Learns a 1-SEVPA with a discrimination tree (Isberner, "Foundations of active automata learning", 2015). A leaf is
 * a location, and an inner node a context that sends a word left or right by its verdict there. A transition's word is
 * sifted to its target; when that leaf is split, the transition goes on from there, so it costs one query for each
 * level of the tree, once.
 *
 * Invariant: each location's access word sifts to its own leaf, so no two locations are equivalent in the language.
 * A hypothesis is given out only when it agrees with every verdict known, since those counterexamples cost nothing.
 */
import type { Context } from '../../automata/sevpa/contexts.js';
import { checkSize, forEachBracket, SevpaTable, type Symbols } from '../../automata/sevpa/table.js';
import { NONE, type Word } from '../../automata/table.js';
import { IntrusiveList } from '../../collections/intrusive-list.js';
import { ListEntry } from '../../collections/list-entry.js';
import { Stop } from '../../oracles/budget.js';
import { forEach, type Plan, type Task } from '../../oracles/query.js';
import type { Learner } from '../learner.js';
import { type Breakpoint, findBreakpoint } from './breakpoint.js';
import { type Membership, within } from './membership.js';

class Node {
  /** For an inner node: its context, and its children for "rejected" and "accepted". */
  test: { readonly context: Context; readonly children: readonly [Node, Node] } | undefined;
  /** For a leaf. Only the root's two children can be without one, until a word gets there. */
  location = NONE;
  readonly incoming = new IntrusiveList<Transition>();
  readonly accepting: boolean;

  constructor(accepting: boolean) {
    this.accepting = accepting;
  }
}

/** Internal if `inside` is NONE; else `symbol` is the call. */
class Transition extends ListEntry {
  /** How far it has been sifted. */
  node: Node;
  target = NONE;
  readonly from: number;
  readonly symbol: number;
  readonly inside: number;
  readonly ret: number;

  constructor(node: Node, from: number, symbol: number, inside = NONE, ret = NONE) {
    super();
    this.node = node;
    this.from = from;
    this.symbol = symbol;
    this.inside = inside;
    this.ret = ret;
  }
}

export class SevpaLearner implements Learner<SevpaTable> {
  readonly #symbols: Symbols;
  readonly #membership: Membership;
  readonly #maxLocations: number;
  readonly #root = new Node(false);
  /** By location. */
  readonly #access: Word[] = [];
  readonly #leaves: Node[] = [];
  /** The transitions that are not at a leaf. */
  readonly #open = new IntrusiveList<Transition>();

  constructor(symbols: Symbols, membership: Membership, maxLocations: number) {
    this.#symbols = symbols;
    this.#membership = membership;
    this.#maxLocations = maxLocations;
    this.#root.test = { context: { prefix: [], suffix: [] }, children: [new Node(false), new Node(true)] };
  }

  get size(): number {
    return this.#leaves.length;
  }

  *refine(): Plan<SevpaTable> {
    if (this.size === 0) this.#addLocation(yield* this.#childFor(this.#root, []), []);
    for (;;) {
      yield* this.#close();
      const hypothesis = this.draft();
      const conflict = this.#membership.findConflict(hypothesis);
      if (!conflict) return hypothesis;
      yield* this.#split(yield* findBreakpoint(conflict, hypothesis, this.#access, this.#membership));
    }
  }

  draft(): SevpaTable {
    const table = new SevpaTable(Math.max(1, this.size), this.#symbols);
    this.#leaves.forEach((leaf, location) => (table.label[location] = Number(leaf.accepting)));
    for (const list of [this.#open, ...this.#leaves.map((leaf) => leaf.incoming)]) {
      for (const { from, symbol, inside, ret, target } of list.references()) {
        if (inside === NONE) table.setInternal(from, symbol, target);
        else table.setNested(from, symbol, inside, ret, target);
      }
    }
    return table;
  }

  *#close(): Plan {
    while (!this.#open.isEmpty) {
      const batch = [...this.#open];
      yield forEach(batch, (transition) => this.#sift(transition));
      for (const transition of batch) {
        const leaf = transition.node;
        if (leaf.location === NONE) this.#addLocation(leaf, this.#wordOf(transition));
        transition.target = leaf.location;
        leaf.incoming.pushBack(this.#open.remove(transition));
      }
    }
  }

  *#sift(transition: Transition): Task {
    const word = this.#wordOf(transition);
    while (transition.node.test) transition.node = yield* this.#childFor(transition.node, word);
  }

  *#childFor({ test }: Node, word: Word): Task<Node> {
    return test!.children[(yield* this.#membership.accepts(within(test!.context, word))) ? 1 : 0];
  }

  *#split({ word, target, context }: Breakpoint): Task {
    const node = this.#leaves[target]!;
    const [old, added] = [new Node(node.accepting), new Node(node.accepting)];
    const accepted = yield* this.#membership.accepts(within(context, word));
    this.#addLocation(added, word);
    old.location = target;
    this.#leaves[target] = old;
    node.test = { context, children: accepted ? [old, added] : [added, old] };
    this.#open.concat(node.incoming);
  }

  #addLocation(leaf: Node, word: Word): void {
    if (this.size >= this.#maxLocations) throw new Stop('budget');
    checkSize(this.size + 1, this.#symbols);
    const location = (leaf.location = this.size);
    this.#leaves.push(leaf);
    this.#access.push(word);
    for (let symbol = 0; symbol < this.#symbols.firstCall; symbol++) {
      this.#open.pushBack(new Transition(this.#root, location, symbol));
    }
    forEachBracket(this.#symbols, (call, ret) => {
      for (let other = 0; other <= location; other++) {
        this.#open.pushBack(new Transition(this.#root, other, call, location, ret));
        if (other < location) this.#open.pushBack(new Transition(this.#root, location, call, other, ret));
      }
    });
  }

  #wordOf({ from, symbol, inside, ret }: Transition): Word {
    const start = this.#access[from]!;
    return inside === NONE ? [...start, symbol] : [...start, symbol, ...this.#access[inside]!, ret];
  }
}
