import { StateglassError } from '../errors.js';
import { AbstractList } from './abstract-list.js';
import { ListEntry } from './list-entry.js';

/**
 * A doubly linked list whose elements carry the links, so that adding allocates nothing and an element is its own
 * reference. An element is in at most one list at a time.
 */
export class IntrusiveList<E extends ListEntry> extends AbstractList<E, E> {
  /** The old element leaves the list, so as a reference it is stale. */
  replace(reference: E, element: E): E {
    if (element === reference) return this.checked(reference);
    this.unlink(reference, this.insertAfter(element, reference));
    return element;
  }

  protected entryFor(element: E): E {
    if (element instanceof ListEntry) return element;
    throw new StateglassError('INVALID_ARGUMENT', 'The elements of an intrusive list must extend ListEntry.');
  }

  protected elementOf(entry: E): E {
    return entry;
  }
}
