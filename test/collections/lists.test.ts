import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IntrusiveList, LinkedList, ListEntry } from '../../src/collections/index.js';

class Item extends ListEntry {
  constructor(readonly id: number) {
    super();
  }
}
const items = (count: number) => Array.from({ length: count }, (_, id) => new Item(id));
const ids = (list: Iterable<Item>) => Array.from(list, (item) => item.id);

/** Two lists as arrays of { element, reference }, and all that has left them. */
type Held = { element: Item; reference: ListEntry };
type Model = { lists: Held[][]; gone: Held[]; made: number };

/** Each gets the real list and its array, an element to add, a position in the array, and the other of the two. */
const operations = {
  pushBack: ({ list, array, element }) => array.push({ element, reference: list.pushBack(element) }),
  referencedAdd: ({ list, array, element }) =>
    array.push({ element, reference: list.referencedAdd(element) }),
  pushFront: ({ list, array, element }) => array.unshift({ element, reference: list.pushFront(element) }),
  popFront: ({ list, array }) => expect(list.popFront()).toBe(array.shift()?.element),
  popBack: ({ list, array }) => expect(list.popBack()).toBe(array.pop()?.element),
  insertBefore: ({ list, array, element, at }) =>
    array[at] && array.splice(at, 0, { element, reference: list.insertBefore(element, array[at].reference) }),
  insertAfter: ({ list, array, element, at }) =>
    array[at] &&
    array.splice(at + 1, 0, { element, reference: list.insertAfter(element, array[at].reference) }),
  remove: ({ list, array, at }) =>
    array[at] && expect(list.remove(array[at].reference)).toBe(array.splice(at, 1)[0].element),
  replace: ({ list, array, element, at }) =>
    array[at] && (array[at] = { element, reference: list.replace(array[at].reference, element) }),
  clear: ({ list, array }) => [list.clear(), array.splice(0)],
  concat: ({ list, array, other, otherArray }) => [list.concat(other), array.push(...otherArray.splice(0))],
  swap: ({ list, array, other, otherArray }) => [
    list.swap(other),
    array.push(...otherArray.splice(0, Infinity, ...array.splice(0))),
  ],
};

function expectAgreement(model: Model, lists) {
  lists.forEach((list, which) => {
    const array = model.lists[which];
    const references = array.map((held) => held.reference);
    const same = (a: unknown[], b: unknown[]) => a.length === b.length && a.every((x, i) => x === b[i]);
    expect(ids(list)).toEqual(array.map((held) => held.element.id));
    const facts = [
      same([...list.references()], references),
      same([list.size, list.isEmpty], [array.length, array.length === 0]),
      same(
        [list.front, list.choose(), list.back],
        [array[0]?.element, array[0]?.element, array.at(-1)?.element],
      ),
      same(
        [list.frontRef, list.chooseRef(), list.backRef],
        [references[0], references[0], references.at(-1)],
      ),
      references.every((r, i) =>
        same(
          [list.get(r), list.pred(r), list.succ(r)],
          [array[i].element, references[i - 1], references[i + 1]],
        ),
      ),
      [...model.gone, ...model.lists[1 - which]].every((held) => !list.has(held.reference)),
    ];
    expect(facts).not.toContain(false);
  });
}

const commands = Object.entries(operations).map(([name, operation]) =>
  fc.tuple(fc.nat(1), fc.nat(), fc.boolean()).map(([which, position, reuse]) => ({
    check: () => true,
    toString: () => `${name}(list ${which}, ${position}, reuse ${reuse})`,
    run(model: Model, lists) {
      const before = model.lists.flat();
      const array = model.lists[which];
      const element = (reuse && model.gone.pop()?.element) || new Item(model.made++);
      const [other, otherArray] = [lists[1 - which], model.lists[1 - which]];
      operation({ list: lists[which], array, element, at: position % array.length, other, otherArray });
      const held = new Set(model.lists.flat().map(({ reference }) => reference));
      model.gone.push(...before.filter(({ reference }) => !held.has(reference)));
      expectAgreement(model, lists);
    },
  })),
);

describe.each([LinkedList, IntrusiveList])('%o', (List) => {
  it('agrees with an array', () => {
    fc.assert(
      fc.property(fc.commands(commands, { maxCommands: 80, size: 'max' }), (run) => {
        fc.modelRun(
          () => ({ model: { lists: [[], []], gone: [], made: 0 }, real: [new List(), new List()] }),
          run,
        );
      }),
    );
  });

  it('visits exactly what is still there, whatever is moved away during iteration', () => {
    fc.assert(
      fc.property(fc.array(fc.array(fc.nat(9), { maxLength: 3 })), (removals) => {
        const [list, elsewhere] = [new List(items(10)), new List()];
        const references = [...list.references()];
        const remaining = () => references.flatMap((reference, id) => (list.has(reference) ? [id] : []));
        let last = -1;
        for (const item of list) {
          expect(item.id).toBe(remaining().find((id) => id > last));
          last = item.id;
          for (const id of removals[last] ?? []) {
            if (list.has(references[id])) elsewhere.pushBack(list.remove(references[id]));
          }
        }
        expect(remaining().filter((id) => id > last)).toEqual([]);
      }),
    );
  });

  it('visits what is added further on, but not the replacement of the current element', () => {
    const list = new List(items(2));
    const seen = [];
    for (const reference of list.references()) {
      const { id } = list.get(reference);
      seen.push(id);
      if (id === 0) list.replace(reference, new Item(7));
      if (id === 1) list.pushBack(new Item(2));
    }
    expect([seen, ids(list)]).toEqual([
      [0, 1, 2],
      [7, 1, 2],
    ]);
  });

  it('ends an iteration when it is cleared', () => {
    const list = new List(items(3));
    const iterator = list[Symbol.iterator]();
    iterator.next();
    list.clear();
    expect([...iterator]).toEqual([]);
  });

  it("refuses a stale reference, another list's reference, and itself", () => {
    const [list, other] = [new List(items(3)), new List(items(1))];
    const [first, second] = list.references();
    list.remove(first);
    expect(() => list.get(first)).toThrow(/stale/);
    expect(() => list.insertAfter(new Item(9), other.frontRef)).toThrow(/another list/);
    expect(() => list.concat(list)).toThrow(/itself/);
    expect(ids(list)).toEqual([1, 2]);
    list.clear();
    expect(() => list.remove(second)).toThrow(/stale/);
  });
});

it('an intrusive list refuses an element that is in a list, or cannot be', () => {
  const list = new IntrusiveList(items(2));
  expect(() => list.pushBack(list.front)).toThrow(/in a list already/);
  expect(() => new IntrusiveList().pushBack(list.front)).toThrow(/in a list already/);
  expect(() => list.replace(list.front, list.back)).toThrow(/in a list already/);
  expect(() => list.pushBack({})).toThrow(/must extend ListEntry/);
  expect(() => list.concat(new LinkedList([1]))).toThrow(/cannot trade/);
  expect(ids(list)).toEqual([0, 1]);
});
