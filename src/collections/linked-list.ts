import { AbstractList } from './abstract-list.js';
import { ListEntry } from './list-entry.js';
import type { ElementReference } from './smart-collection.js';

class Cell<E> extends ListEntry {
  element: E;

  constructor(element: E) {
    super();
    this.element = element;
  }
}

/** A doubly linked list of any values. A value may be in it many times, each with a reference of its own. */
export class LinkedList<E> extends AbstractList<E, ElementReference> {
  /** The reference stays valid, and stands for the new element. */
  replace(reference: ElementReference, element: E): ElementReference {
    (this.checked(reference) as Cell<E>).element = element;
    return reference;
  }

  protected entryFor(element: E): ElementReference {
    return new Cell(element);
  }

  protected elementOf(entry: ElementReference): E {
    return (entry as Cell<E>).element;
  }
}
