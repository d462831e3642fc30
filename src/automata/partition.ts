/**
 * A partition of states that can only be refined. Each block keeps its states in an intrusive list, so marking a
 * state moves it in constant time, and a split costs what was marked, however large the block.
 */
import { IntrusiveList } from '../collections/intrusive-list.js';
import { ListEntry } from '../collections/list-entry.js';

class Member extends ListEntry {
  readonly state: number;
  block: Block;

  constructor(state: number, block: Block) {
    super();
    this.state = state;
    this.block = block;
  }
}

interface Block {
  readonly id: number;
  readonly unmarked: IntrusiveList<Member>;
  readonly marked: Map<number, IntrusiveList<Member>>;
}

/** A block that came apart. Its largest part keeps its number. */
export interface Split {
  readonly block: number;
  /** Every other part: a new block, and its states. */
  readonly parts: readonly { readonly block: number; readonly states: readonly number[] }[];
}

export class Partition {
  readonly #members: Member[];
  readonly #touched: Block[] = [];
  #blocks = 0;

  /** All states start in block 0. */
  constructor(size: number) {
    const block = this.#newBlock(new IntrusiveList());
    this.#members = Array.from({ length: size }, (_, state) =>
      block.unmarked.pushBack(new Member(state, block)),
    );
  }

  blockOf(state: number): number {
    return this.#members[state]!.block.id;
  }

  /** A state in the same block as `state`, the same for the whole block until that state is marked. */
  representative(state: number): number {
    return this.#members[state]!.block.unmarked.front!.state;
  }

  /** Sets `state` apart, with the others of its block that get the same `mark`. At most once between splits. */
  mark(state: number, mark: number): void {
    const member = this.#members[state]!;
    const { unmarked, marked } = member.block;
    if (marked.size === 0) {
      if (unmarked.size === 1) return;
      this.#touched.push(member.block);
    }
    let part = marked.get(mark);
    if (!part) marked.set(mark, (part = new IntrusiveList()));
    part.pushBack(unmarked.remove(member));
  }

  /** Splits every block by its marks, and forgets them. */
  split(): Split[] {
    const splits: Split[] = [];
    for (let block; (block = this.#touched.pop());) {
      const parts = [...block.marked.values()];
      block.marked.clear();
      for (const part of parts) if (part.size > block.unmarked.size) part.swap(block.unmarked);
      const smaller = parts.filter((part) => !part.isEmpty);
      if (smaller.length > 0)
        splits.push({ block: block.id, parts: smaller.map((part) => this.#detach(part)) });
    }
    return splits;
  }

  #detach(part: IntrusiveList<Member>): Split['parts'][number] {
    const block = this.#newBlock(part);
    const states: number[] = [];
    for (const member of part.references()) {
      member.block = block;
      states.push(member.state);
    }
    return { block: block.id, states };
  }

  #newBlock(unmarked: IntrusiveList<Member>): Block {
    return { id: this.#blocks++, unmarked, marked: new Map() };
  }
}
