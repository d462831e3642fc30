/**
 * A decision tree whose leaves are the states. An inner node has a discriminator, and a child for each outcome that
 * it has had. Temporary nodes lie below all final ones; a largest subtree of them is a block.
 */
import type { Word } from '../../automata/table.js';
import { IntrusiveList } from '../../collections/intrusive-list.js';
import { ListEntry } from '../../collections/list-entry.js';

/** The outputs along a discriminator, as a key. */
export type Outcome = string;

export type Node = Leaf | Inner;

export class Transition extends ListEntry {
  /** As the hypothesis numbers it. */
  readonly index: number;
  /** How far it has been sifted. */
  node: Node;

  constructor(index: number, node: Node) {
    super();
    this.index = index;
    this.node = node;
  }
}

abstract class Placed {
  parent: Inner | undefined;
  /** The outcome that leads here from the parent. */
  outcome: Outcome = '';
  /** Kept up only outside blocks and at their roots. */
  depth = 0;
  /** The transitions whose sifting ended here, but for the one that a state was first reached by. */
  readonly incoming = new IntrusiveList<Transition>();
}

export class Leaf extends Placed {
  readonly state: number;

  constructor(state: number) {
    super();
    this.state = state;
  }
}

export class Inner extends Placed {
  readonly discriminator: Word;
  readonly temporary: boolean;
  readonly children = new Map<Outcome, Node>();

  constructor(discriminator: Word, { temporary }: { temporary: boolean }) {
    super();
    this.discriminator = discriminator;
    this.temporary = temporary;
  }

  attach(outcome: Outcome, child: Node): void {
    this.children.set(outcome, child);
    child.parent = this;
    child.outcome = outcome;
    child.depth = this.depth + 1;
  }
}

/** The root of the block that `node` is in, or `node` itself if it is in none. */
export function blockOf(node: Node): Node {
  let top = node;
  while (top.parent?.temporary) top = top.parent;
  return top;
}

/** For nodes that are not below a block's root. */
export function commonAncestor(a: Node, b: Node): Node {
  while (a !== b) {
    if (a.depth > b.depth) a = a.parent!;
    else b = b.parent!;
  }
  return a;
}

/** `root` and all below it, parents first. */
export function subtree(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes)
    if (node instanceof Inner) for (const child of node.children.values()) nodes.push(child);
  return nodes;
}

export function firstLeaf(root: Node): Leaf {
  let node = root;
  while (node instanceof Inner) node = node.children.values().next().value!;
  return node;
}

/**
 * Parts a block by the outcomes of its leaves. Each part is a copy of the block without the other parts' leaves and
 * without the nodes that then decide nothing. The leaves move to the copies, so the block is spent.
 */
export function partBlock(block: Inner, outcomeOf: (leaf: Leaf) => Outcome): Map<Outcome, Node> {
  const partsOf = new Map<Node, Map<Outcome, Node>>();
  for (const node of subtree(block).reverse()) {
    if (node instanceof Leaf) {
      partsOf.set(node, new Map([[outcomeOf(node), node]]));
      continue;
    }
    const copies = new Map<Outcome, Inner>();
    for (const [edge, child] of node.children) {
      for (const [outcome, part] of partsOf.get(child)!) {
        if (!copies.has(outcome)) copies.set(outcome, new Inner(node.discriminator, { temporary: true }));
        copies.get(outcome)!.attach(edge, part);
      }
    }
    const parts = new Map<Outcome, Node>();
    for (const [outcome, copy] of copies) {
      parts.set(outcome, copy.children.size > 1 ? copy : copy.children.values().next().value!);
    }
    partsOf.set(node, parts);
  }
  return partsOf.get(block)!;
}
