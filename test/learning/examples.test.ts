import { describe, expect, it } from 'vitest';
import { findSeparatingWord } from '../../src/automata/operations.js';
import { learn, learnDfa, learnSevpa } from '../../src/index.js';
import { lock, machine, runsOf, simulate } from '../support/systems.js';

const door = lock(12, 4);
const code = Array.from({ length: 12 }, (_, state) => door.inputs[(state * state + 1) % 4]);
const { inputs } = door;

describe('an example', () => {
  it.each(['adaptive', 'ttt', 'lstar'] as const)('opens what no tester finds, for %s', async (algorithm) => {
    const options = { inputs, algorithm, patience: 3000 };
    expect((await learn({ ...options, system: simulate(door) })).model.size).toBe(1);
    const { model } = await learn({ ...options, system: simulate(door), examples: [code] });
    expect(findSeparatingWord(model, door)).toBeUndefined();
  });

  it('is run before anything is learned, whatever the tester', async () => {
    const system = simulate(door);
    const { model } = await learn({
      inputs,
      system,
      examples: [[], code],
      tester: 'tour',
      budget: { resets: 1 },
    });
    expect(runsOf(system.log)).toEqual([code.join('')]);
    expect(model.size).toBe(1);
  });

  it('leads to its near misses, though it shows nothing itself', async () => {
    const typo = code.with(5, 'a');
    expect(door.run(typo)).not.toContain('1');
    const { model } = await learn({ inputs, system: simulate(door), examples: [typo] });
    expect(findSeparatingWord(model, door)).toBeUndefined();
  });

  it('may be a text, for an acceptor of characters', async () => {
    const accepts = (word: string[]) => /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d Z$/.test(word.join(''));
    const { model, caveats } = await learnDfa({ inputs: [...'0239: Z'], accepts, examples: ['23:30:09 Z'] });
    expect([model.size, model.accepts('09:00:33 Z'), model.accepts('29:00:33 Z')]).toEqual([13, true, false]);
    expect(caveats).toEqual([]);
  });

  it('mends a DFA that has found only a small part of its language, which a caveat says', async () => {
    const accepts = (word: string[]) => /^(N|\d\d(:\d\d){4}|\d\d(-\d\d){4})$/.test(word.join(''));
    const options = { inputs: [...'N01:-'], accepts };
    const blind = await learnDfa(options);
    expect(blind.caveats).toMatchObject([{ code: 'UNUSED_INPUTS', inputs: [...'01:-'] }]);
    const { model, caveats } = await learnDfa({ ...options, examples: ['01:10:00:11:01'] });
    expect([model.accepts('00-00-00-00-00'), model.accepts('00-00:00-00-00'), caveats]).toEqual([
      true,
      false,
      [],
    ]);
  });

  it('helps to learn a nested language, and must be well matched', async () => {
    const options = {
      alphabet: { internal: [...'abcde'], call: ['('], return: [')'] },
      accepts: (word: string[]) => word.join('') === '(abc(de)edcba)',
      patience: 2000,
    };
    expect((await learnSevpa(options)).model.accepts([...'(abc(de)edcba)'])).toBe(false);
    const { model } = await learnSevpa({ ...options, examples: ['(abc(de)edcba)'] });
    expect(model.accepts([...'(abc(de)edcba)'])).toBe(true);
    await expect(learnSevpa({ ...options, examples: ['()', '(a'] })).rejects.toThrow(
      'Example 2 is not well matched',
    );
  });
});

it.each([
  [{ examples: [['a'], ['a', 'x']] }, 'UNKNOWN_INPUT', /^In example 2: .*"x"/],
  [{ examples: ['a,b'] }, 'UNKNOWN_INPUT', /A text stands for its characters/],
  [{ examples: 'ab' }, 'INVALID_ARGUMENT', /an array of words/],
  [{ examples: [1] }, 'INVALID_ARGUMENT', /an array of words/],
  [{ examples: ['a'.repeat(1_000_001)] }, 'LIMIT_EXCEEDED', /a million inputs/],
  [{ examples: ['a', 'a'.repeat(1001)] }, 'LIMIT_EXCEEDED', /Example 2 has more than 1000 inputs/],
  [{ example: [['a']] }, 'INVALID_ARGUMENT', /"examples"/],
  [{ counterLimit: 0 }, 'INVALID_ARGUMENT', /counterLimit must be a whole number from 1/],
])('refuses bad options before the first reset (%#)', async (options, code, message) => {
  const system = simulate(machine(1, 2, () => [0, 0]));
  await expect(learn({ inputs: ['a', 'b'], system, ...options } as never)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect(system.log).toEqual([]);
});
