import { expect, test } from 'vitest';
import { sevpa } from '../../../src/automata/index.js';
import { overOwnAlphabet } from '../../../src/automata/sevpa/own-alphabet.js';

const alphabet = { internal: ['a', 'b'], call: ['('], return: [')'] };
const onlyB = sevpa.from({
  alphabet,
  initial: 'start',
  accepting: ['end'],
  locations: { start: [{ input: 'b', to: 'end' }], end: [] },
});
const argumentsOf = overOwnAlphabet((...args: unknown[]) => args);

test.each([
  [{ ...alphabet, internal: ['a'] }],
  [{ ...alphabet, internal: ['a', 'c'] }],
  [{ ...alphabet, call: [')'], return: ['('] }],
  [['a', '(', ')']],
  [new Set(['a'])],
])('another alphabet is refused: %j', (other) => {
  expect(() => argumentsOf(onlyB, other)).toThrow(/takes no alphabet/);
});

test("the automaton's own alphabet is dropped at the end, and refused before other arguments", () => {
  for (const own of [onlyB.alphabet, { ...alphabet, internal: ['b', 'a'] }, onlyB.inputs]) {
    expect(argumentsOf(onlyB, 0, own)).toEqual([onlyB, 0]);
    expect(() => argumentsOf(onlyB, own, 0)).toThrow(/takes no alphabet/);
  }
});

test('options, and the index and the list that map passes, are no alphabet', () => {
  expect([onlyB].map(argumentsOf)).toEqual([[onlyB, 0, [onlyB]]]);
  expect(argumentsOf(onlyB, { return: 'done' }, undefined)).toHaveLength(3);
});

const yes = () => true;

test.each([
  ...['and', 'or', 'xor', 'equiv', 'impl', 'testEquivalence', 'findSeparatingWord'].map((name) => [
    name,
    [onlyB],
    [],
  ]),
  ...['minimize', 'materialize', 'complement', 'computeAccessSequences', 'findReachableLocations'].map(
    (name) => [name, [], []],
  ),
  ...['findAcceptedWord', 'findRejectedWord', 'findCharacterizingSet'].map((name) => [name, [], []]),
  ['findSeparatingWord', [0, 1], []],
  ['combine', [onlyB], [yes]],
  ['computeAccessSequence', [], [yes]],
  ['toSPA', [], ['main', yes, true]],
] as [string, unknown[], unknown[]][])(
  '%s refuses a smaller alphabet where AutomataLib takes one',
  (name, before, after) => {
    expect(() => sevpa[name](onlyB, ...before, { ...alphabet, internal: ['a'] }, ...after)).toThrow(
      /takes no alphabet/,
    );
  },
);

test('an operation still serves as a callback, and still works with the whole alphabet', () => {
  expect([onlyB].map(sevpa.minimize).map(sevpa.findAcceptedWord)).toEqual([['b']]);
  expect(Reflect.apply(sevpa.findAcceptedWord, undefined, [onlyB, alphabet])).toEqual(['b']);
});

test.each([{ internal: new Set(['a']) }, { inputs: ['a'] }, ['a'].values()])(
  '%o is an alphabet too',
  (given) => {
    expect(() => Reflect.apply(sevpa.findAcceptedWord, undefined, [onlyB, given])).toThrow(
      /takes no alphabet/,
    );
  },
);
