/**
 * The linking that both lists share. Every operation but iteration takes constant time (see `Owner` for the check
 * of a reference).
 *
 * An iterator remembers the entry it gave last. That entry may be removed, and even join another list, before the
 * iterator goes on, so while any iterator is open, removals are chained up for iterators to catch up on. The list
 * holds only the chain's end, so what every iterator has read is garbage.
 */
import { StateglassError } from '../errors.js';
import { type ListEntry, NEXT, OWNER, PREVIOUS } from './list-entry.js';
import { Owner } from './owner.js';
import type { SmartCollection } from './smart-collection.js';

interface Removal<R> {
  readonly entry?: R;
  /** Where an iterator that stood on `entry` stands now; `undefined` is before the front. */
  readonly standIn?: R | undefined;
  later?: Removal<R>;
}

export abstract class AbstractList<E, R extends ListEntry> implements SmartCollection<E, R> {
  #front: R | undefined;
  #back: R | undefined;
  #size = 0;
  #owner = new Owner();
  /** Counts the times that all entries left at once, which ends open iterations. */
  #epoch = 0;
  #openIterators = 0;
  #lastRemoval: Removal<R> | undefined;

  constructor(elements: Iterable<E> = []) {
    for (const element of elements) this.pushBack(element);
  }

  protected abstract entryFor(element: E): R;
  protected abstract elementOf(entry: R): E;
  abstract replace(reference: R, element: E): R;

  get size(): number {
    return this.#size;
  }

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  get front(): E | undefined {
    return this.#front && this.elementOf(this.#front);
  }

  get back(): E | undefined {
    return this.#back && this.elementOf(this.#back);
  }

  get frontRef(): R | undefined {
    return this.#front;
  }

  get backRef(): R | undefined {
    return this.#back;
  }

  choose(): E | undefined {
    return this.front;
  }

  chooseRef(): R | undefined {
    return this.#front;
  }

  has(reference: R): boolean {
    return ownerOf(reference) === this.#owner;
  }

  get(reference: R): E {
    return this.elementOf(this.checked(reference));
  }

  pred(reference: R): R | undefined {
    return this.checked(reference)[PREVIOUS];
  }

  succ(reference: R): R | undefined {
    return this.checked(reference)[NEXT];
  }

  referencedAdd(element: E): R {
    return this.pushBack(element);
  }

  pushFront(element: E): R {
    return this.#insert(element, undefined, this.#front);
  }

  pushBack(element: E): R {
    return this.#insert(element, this.#back, undefined);
  }

  insertBefore(element: E, reference: R): R {
    return this.#insert(element, this.pred(reference), reference);
  }

  insertAfter(element: E, reference: R): R {
    return this.#insert(element, reference, this.succ(reference));
  }

  popFront(): E | undefined {
    return this.#front && this.remove(this.#front);
  }

  popBack(): E | undefined {
    return this.#back && this.remove(this.#back);
  }

  remove(reference: R): E {
    this.unlink(reference, this.pred(reference));
    return this.elementOf(reference);
  }

  /** Moves all of `other`'s elements to the end of this list. Their references follow them. */
  concat(other: this): void {
    this.#checkKind(other);
    if (other === this) throw new StateglassError('INVALID_ARGUMENT', 'A list cannot be joined to itself.');
    if (other.isEmpty) return;
    this.#link(this.#back, other.#front);
    this.#back = other.#back;
    this.#size += other.#size;
    this.#owner = Owner.join(this.#owner, other.#owner);
    other.#become(undefined, undefined, 0, new Owner());
  }

  /** Exchanges the elements of the two lists. Their references follow them. */
  swap(other: this): void {
    this.#checkKind(other);
    if (other === this) return;
    const mine = [this.#front, this.#back, this.#size, this.#owner] as const;
    this.#become(other.#front, other.#back, other.#size, other.#owner);
    other.#become(...mine);
  }

  clear(): void {
    this.#owner.retired = true;
    this.#become(undefined, undefined, 0, new Owner());
  }

  /**
   * From front to back. Any element may be removed meanwhile, and one that is added further on is visited too.
   * `clear`, `swap` and being joined to another list end the iteration.
   */
  *references(): IterableIterator<R> {
    const epoch = this.#epoch;
    let seen = (this.#lastRemoval ??= {});
    this.#openIterators++;
    try {
      let at = this.#front;
      while (at && epoch === this.#epoch) {
        yield at;
        while (seen.later) {
          seen = seen.later;
          if (seen.entry === at) at = seen.standIn;
        }
        at = at ? at[NEXT] : this.#front;
      }
    } finally {
      if (--this.#openIterators === 0) this.#lastRemoval = undefined;
    }
  }

  *[Symbol.iterator](): IterableIterator<E> {
    for (const entry of this.references()) yield this.elementOf(entry);
  }

  protected checked(reference: R): R {
    if (this.has(reference)) return reference;
    const cause = ownerOf(reference) ? 'belongs to another list' : 'is stale: its element is in no list';
    throw new StateglassError('INVALID_ARGUMENT', `The reference ${cause}.`);
  }

  protected unlink(entry: R, standIn: R | undefined): void {
    this.#link(entry[PREVIOUS], entry[NEXT]);
    entry[PREVIOUS] = entry[NEXT] = entry[OWNER] = undefined;
    this.#size--;
    if (this.#lastRemoval) this.#lastRemoval = this.#lastRemoval.later = { entry, standIn };
  }

  #insert(element: E, before: R | undefined, after: R | undefined): R {
    const entry = this.entryFor(element);
    if (ownerOf(entry)) {
      throw new StateglassError('INVALID_ARGUMENT', 'The element is in a list already. Remove it first.');
    }
    entry[OWNER] = this.#owner;
    this.#link(before, entry);
    this.#link(entry, after);
    this.#size++;
    return entry;
  }

  #link(before: R | undefined, after: R | undefined): void {
    if (before) before[NEXT] = after;
    else this.#front = after;
    if (after) after[PREVIOUS] = before;
    else this.#back = before;
  }

  #become(front: R | undefined, back: R | undefined, size: number, owner: Owner): void {
    this.#front = front;
    this.#back = back;
    this.#size = size;
    this.#owner = owner;
    this.#epoch++;
  }

  #checkKind(other: this): void {
    if (other.entryFor === this.entryFor) return;
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'A linked list and an intrusive list cannot trade elements.',
    );
  }
}

function ownerOf(entry: ListEntry | undefined): Owner | undefined {
  const owner = entry?.[OWNER] && Owner.rootOf(entry[OWNER]);
  return owner?.retired ? undefined : owner;
}
