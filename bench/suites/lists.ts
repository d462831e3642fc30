/** Shows that the time of a list operation does not grow with the list. */
import type { AbstractList } from '../../src/collections/abstract-list.js';
import { IntrusiveList, LinkedList, ListEntry } from '../../src/collections/index.js';

type List = AbstractList<ListEntry, ListEntry>;

const SIZES = [1_000, 10_000, 100_000, 1_000_000];
const CALLS = 20_000;
const ROUNDS = 50;

/** Each leaves both lists as long as it found them. */
const OPERATIONS: Record<string, (a: List, b: List) => () => void> = {
  // The long list is joined to a list of one element, and then handed back.
  'concat ×2, pop, push': (a, b) => () => {
    b.pushBack(a.popFront()!);
    b.concat(a);
    a.concat(b);
  },
  'swap ×2': (a, b) => () => {
    a.swap(b);
    b.swap(a);
  },
  'remove, insertAfter': (a) => {
    const middle = [...a.references()][a.size >> 1]!;
    return () => a.insertAfter(a.remove(a.succ(middle)!), middle);
  },
};

export function run(): Promise<void> {
  const rows: Record<string, Record<string, number>> = {};
  for (const List of [LinkedList<ListEntry>, IntrusiveList<ListEntry>]) {
    for (const size of SIZES) {
      const full = new List(Array.from({ length: size }, () => new ListEntry()));
      for (const [name, prepare] of Object.entries(OPERATIONS)) {
        (rows[`${List.name}: ${name}`] ??= {})[`n = ${size}`] = nanoseconds(prepare(full, new List()));
      }
    }
  }
  console.log(`Nanoseconds, the least of ${ROUNDS} rounds of ${CALLS} calls`);
  console.table(rows);
  return Promise.resolve();
}

function nanoseconds(operation: () => void): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const began = performance.now();
    for (let call = 0; call < CALLS; call++) operation();
    return ((performance.now() - began) * 1e6) / CALLS;
  });
  return Math.round(Math.min(...times));
}
