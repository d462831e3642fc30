import type { Owner } from './owner.js';

// Symbols, so that a subclass is free to have a `next` or an `owner` of its own.
export const PREVIOUS = Symbol('previous');
export const NEXT = Symbol('next');
export const OWNER = Symbol('owner');

/** The links of a list's entry. Extend it to make a class whose instances can be in an `IntrusiveList`. */
export class ListEntry {
  [PREVIOUS]: this | undefined = undefined;
  [NEXT]: this | undefined = undefined;
  [OWNER]: Owner | undefined = undefined;
}
