export { IntrusiveList } from './intrusive-list.js';
export { LinkedList } from './linked-list.js';
export { ListEntry } from './list-entry.js';
export type { ElementReference, SmartCollection } from './smart-collection.js';
