import type { ListEntry } from './list-entry.js';

/** Stands for one element of a collection, for as long as that element is in it. */
export type ElementReference = ListEntry;

/**
 * A collection that hands out a reference for each element, through which the element can be read, replaced or
 * removed without a search. A reference that is stale, or belongs to another collection, makes any method throw.
 */
export interface SmartCollection<E, R extends ElementReference = ElementReference> extends Iterable<E> {
  readonly size: number;
  readonly isEmpty: boolean;
  referencedAdd(element: E): R;
  /** Whether `reference` stands for an element of this collection. */
  has(reference: R): boolean;
  get(reference: R): E;
  /** Takes the element out and returns it. Its reference is stale from then on. */
  remove(reference: R): E;
  /** Puts `element` in the place of another, and returns the reference that stands for it. */
  replace(reference: R, element: E): R;
  /** Some element, or `undefined` if there is none. */
  choose(): E | undefined;
  chooseRef(): R | undefined;
  references(): IterableIterator<R>;
  clear(): void;
}
