import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dfa, mealy, moore, toGraph } from '../../src/automata/index.js';
import { allWords, mealyMachines, mooreMachines } from '../support/machines.js';

const turnstile = (again: unknown) =>
  mealy.from({
    initial: 'locked',
    states: {
      locked: { coin: { to: 'open', output: { ok: true } }, push: { to: 'locked', output: 'blocked' } },
      open: { coin: { to: 'open', output: again }, push: { to: 'locked', output: 'turn' } },
    },
  });
const runs = (machine) => allWords(machine.inputs, 4).map((word) => machine.run(word).join());

describe('comparing', () => {
  it('goes by value, whatever the order of inputs, outputs and states', () => {
    const reordered = mealy.from({
      initial: 'locked',
      states: {
        open: { push: { to: 'locked', output: 'turn' }, coin: { to: 'open', output: 'refund' } },
        locked: { push: { to: 'locked', output: 'blocked' }, coin: { to: 'open', output: { ok: true } } },
      },
    });
    expect(mealy.testEquivalence(turnstile('refund'), reordered)).toBe(true);
    expect(mealy.findSeparatingWord(turnstile('keep'), reordered)).toEqual(['coin', 'coin']);
    expect(mealy.findSeparatingWord(reordered, turnstile('keep'))).toEqual(['coin', 'coin']);
  });

  it("takes in a Moore machine's first output", () => {
    const lamp = (initial: string, outputs) =>
      moore.from({ initial, outputs, states: { off: { press: 'on' }, on: { press: 'off' } } });
    expect(moore.testEquivalence(lamp('off', { off: 0, on: 1 }), lamp('on', { off: 1, on: 0 }))).toBe(true);
    expect(moore.findSeparatingWord(lamp('off', { off: 0, on: 1 }), lamp('on', { off: 0, on: 1 }))).toEqual(
      [],
    );
  });

  it('refuses machines of two kinds', () => {
    expect(() => mealy.testEquivalence(turnstile(0), mealy.toMoore(turnstile(0)))).toThrow(
      'Cannot compare a Mealy machine with a Moore machine',
    );
  });
});

it('gives covers and access sequences in the inputs of the machine', () => {
  const machine = turnstile('refund');
  expect(mealy.computeAccessSequences(machine)).toEqual([[], ['coin']]);
  expect(mealy.computeAccessSequence(machine, (state) => machine.output(state, 'push') === 'turn')).toEqual([
    'coin',
  ]);
  expect(mealy.computeAccessSequence(machine, () => false)).toBeUndefined();
  expect(mealy.computeStateCover(machine)).toEqual([[], ['coin']]);
  expect(mealy.computeTransitionCover(machine).map(String)).toEqual([
    '',
    'coin',
    'push',
    'coin,coin',
    'coin,push',
  ]);
  expect(mealy.findStateIdentifiers(machine, { harmonized: true })).toEqual([[['coin']], [['coin']]]);
});

describe('conversion', () => {
  it('to Moore keeps the runs, and a minimal machine minimal', () => {
    fc.assert(
      fc.property(mealyMachines({ partial: true }), fc.constantFrom('0', '1', 'new'), (machine, first) => {
        const minimal = mealy.minimize(machine);
        const [free, given] = [mealy.toMoore(minimal), mealy.toMoore(minimal, first)];
        expect([runs(free), runs(given)]).toEqual([runs(machine), runs(machine)]);
        expect(given.output(given.initial)).toBe(first);
        expect(free.size).toBeLessThanOrEqual(given.size);
        expect(moore.minimize(given).table).toEqual(given.table);
      }),
    );
  });

  it('to Mealy and canonical numbering keep the runs', () => {
    fc.assert(
      fc.property(mooreMachines({ partial: true }), (machine) => {
        expect(runs(moore.toMealy(machine))).toEqual(runs(machine));
        const canonical = moore.canonicalize(machine);
        expect(runs(canonical)).toEqual(runs(machine));
        expect(moore.findReachableStates(canonical)).toEqual([...Array(canonical.size).keys()]);
      }),
    );
  });

  it('to a graph keeps parallel edges, outputs and acceptance', () => {
    const graph = toGraph(turnstile('refund'));
    expect(graph.mapOutEdges('1', (_, attributes, _from, to) => ({ ...attributes, to }))).toEqual([
      { input: 'push', output: 'turn', to: '0' },
      { input: 'coin', output: 'refund', to: '1' },
    ]);
    const parallel = toGraph(
      dfa.from({ initial: 'p', accepting: ['q'], states: { p: { a: 'q', b: 'q' }, q: {} } }),
    );
    expect(parallel.edges('0', '1')).toHaveLength(2);
    expect(parallel.getNodeAttributes('1')).toEqual({ initial: false, accepting: true });
    expect(toGraph(mealy.toMoore(turnstile(0), 'idle')).getNodeAttributes('0')).toEqual({
      initial: true,
      output: 'idle',
    });
  });
});

describe('writing a machine by hand', () => {
  it.each([
    [
      () => dfa.from({ initial: 'even', accepting: [], states: { even: { a: 'evn' } } }),
      'From "even" on "a": there is no state "evn". Did you mean "even"?',
    ],
    [
      () => dfa.from({ initial: 'constructor', accepting: [], states: { p: { a: 'p' } } }),
      'no state "constructor"',
    ],
    [() => dfa.from({ initial: 'p', accepting: [], states: { p: {} } }), 'no inputs'],
    [
      () => dfa.from({ inputs: ['b'], initial: 'p', accepting: [], states: { p: { a: 'p' } } }),
      '"a" is not an input',
    ],
    [() => mealy.from({ initial: 'p', states: { p: { a: 'p' } } }), 'a transition is written { to, output }'],
    [
      () => moore.from({ initial: 'p', outputs: {}, states: { p: { a: 'p' } } }),
      'The state "p" has no output',
    ],
  ])('names mistake %#', (write, message) => expect(write).toThrow(message));

  it('takes __proto__ as a name', () => {
    const states = JSON.parse('{ "__proto__": { "__proto__": "__proto__" } }');
    expect(dfa.from({ initial: '__proto__', accepting: ['__proto__'], states }).accepts(['__proto__'])).toBe(
      true,
    );
  });
});
