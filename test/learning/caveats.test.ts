import { describe, expect, it } from 'vitest';
import { learn } from '../../src/learning/learn.js';
import { learnDfa } from '../../src/learning/learn-dfa.js';
import { learnSevpa } from '../../src/learning/sevpa/learn-sevpa.js';
import { machine, randomMachine, simulate } from '../support/systems.js';

const codesOf = async (run: Promise<{ caveats: { code: string }[] }>) =>
  (await run).caveats.map(({ code }) => code);
const counter = machine(3, 2, (state, input) => [input === 0 ? Math.min(state + 1, 2) : 0, state]);
const learnCounter = (options: object) =>
  learn({ inputs: counter.inputs, system: simulate(counter), ...options });
const notFound = { inputs: ['a', 'b'], system: { reset() {}, step: () => ({ status: 404 }) } };

describe('testing', () => {
  it.each([
    {},
    { kind: 'moore' },
    { tester: 'wp', patience: 0 },
    { tester: ['tour', 'adaptive'] },
    { tester: counter },
    { tester: () => undefined },
  ])('is enough with %o, and a sound model then has no caveat', async (options) =>
    expect(await codesOf(learnCounter(options))).toEqual([]),
  );

  it.each([
    [{ patience: 0 }, /after no testing.*Raise --patience/],
    [{ patience: 20 }, /only 20 inputs/],
    [{ tester: 'tour' }, /only by a transition tour/],
    [{ tester: { name: 'wp', extraStates: 0 } }, /only by the Wp method with 0 extra states/],
    [{ tester: { name: 'random-words', maxLength: 3 } }, /ran out of new tests/],
  ])('is weak with %o', async (options, message) => {
    const { caveats } = await learnCounter(options);
    expect(caveats).toContainEqual({ code: 'WEAK_TESTING', message: expect.stringMatching(message) });
  });

  it('is not called weak because one input leaves few words to try', async () => {
    const ring = machine(3, 1, (state) => [(state + 1) % 3, state]);
    expect(await codesOf(learn({ inputs: ring.inputs, system: simulate(ring) }))).toEqual([]);
  });
});

describe('a run that is cut short', () => {
  it.each(['adaptive', 'ttt', 'lstar'] as const)(
    'says of nothing that it never happens, with %s',
    async (algorithm) => {
      const target = randomMachine(12, 3);
      for (let inputs = 0; inputs < 150; inputs += 7) {
        const options = { inputs: target.inputs, algorithm, budget: { inputs } };
        expect(await codesOf(learn({ ...options, system: simulate(target) }))).toEqual([]);
        expect(await codesOf(learn({ ...options, system: simulate(target), kind: 'moore' }))).toEqual([]);
        expect(await codesOf(learnDfa({ ...options, accepts: (word) => word.length === 9 }))).toEqual([]);
      }
    },
  );

  it('has its caveats once the last model was tested well', async () => {
    const run = learn({ ...notFound, patience: Infinity, budget: { inputs: 30_000 } });
    expect(await codesOf(run)).toEqual(['NEVER_SUCCEEDED', 'SINGLE_STATE']);
  });
});

it('masks secrets in a message', async () => {
  const system = { reset() {}, step: () => 'Failed (hunter2)' };
  const { caveats } = await learn({
    inputs: ['a'],
    system,
    mask: (text) => text.replaceAll('hunter2', '***'),
  });
  expect(caveats[0].message).toContain('Failed (***)');
});

it.each([
  ['nothing', () => false, ['ACCEPTS_NOTHING']],
  ['the empty word', (word) => word.length === 0, ['ACCEPTS_NOTHING']],
  ['everything', () => true, ['ACCEPTS_EVERYTHING']],
  ['words without x', (word) => !word.includes('x'), []],
])('a DFA and a 1-SEVPA that accept %s', async (_, accepts, expected) => {
  const alphabet = { internal: ['x'], call: ['('], return: [')'] };
  expect(await codesOf(learnDfa({ inputs: ['x', 'y'], accepts }))).toEqual(expected);
  expect(await codesOf(learnSevpa({ alphabet, accepts, tester: [{ name: 'adaptive' }] }))).toEqual(expected);
});
