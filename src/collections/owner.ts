/**
 * What tells an entry's list. `concat`, `swap` and `clear` cannot visit the entries, so entries point at an owner,
 * and those three only join, exchange or retire owners. Owners form a union-find forest (Tarjan, 1975): joining takes
 * constant time, and looking one up takes amortised inverse-Ackermann time, which is under five steps.
 */
export class Owner {
  /** Set on a root when its list is cleared: its entries are free again. */
  retired = false;
  #parent: Owner = this;
  #rank = 0;

  static rootOf(owner: Owner): Owner {
    while (owner.#parent !== owner) owner = owner.#parent = owner.#parent.#parent;
    return owner;
  }

  /** Joins two roots, and returns the one that is still a root. */
  static join(a: Owner, b: Owner): Owner {
    const [low, high] = a.#rank < b.#rank ? [a, b] : [b, a];
    if (low.#rank === high.#rank) high.#rank++;
    low.#parent = high;
    return high;
  }
}
