import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { checkSystem, learn, learnDfa, learnSevpa, StateglassError, toDot } from '../../src/index.js';
import { scratch } from '../support/cli.js';
import { withRunCaveats } from '../support/run-caveats.js';
import { costOf, delayed, machine, randomMachine, simulate } from '../support/systems.js';

const target = randomMachine(8, 3);
const newJournal = async () => join(await scratch(), 'run.jsonl');
const total = ({ resets, inputs }) => resets + inputs;
const learnWith = (journal: string | undefined, options = {}) =>
  withRunCaveats(() =>
    learn({ inputs: target.inputs, system: () => simulate(target), patience: 2000, journal, ...options }),
  );
const unchecked = (reason: RegExp) => [{ code: 'JOURNAL_UNCHECKED', message: expect.stringMatching(reason) }];

describe('a resumed run', () => {
  it.each([1, 3])('with %i workers gets the model for nothing under any budget', async (parallel) => {
    const journal = await newJournal();
    const first = await learnWith(journal, { parallel });
    for (const budget of [{ resets: 0 }, { resets: 3 }, { inputs: 0 }, { inputs: 40 }, { seconds: 0 }]) {
      const again = await learnWith(journal, { parallel, budget });
      expect(again).toMatchObject({ stopped: 'accepted', stats: { resets: 0, inputs: 0 } });
      expect([toDot(again.model), total(again.stats.replayed)]).toEqual([
        toDot(first.model),
        total(first.stats),
      ]);
      expect(again.caveats).toEqual(unchecked(/asked 0 of \d+ words again, because the budget does not/));
    }
  });

  it.each([{ resets: 1 }, { resets: 20 }, { inputs: 2 }, { inputs: 100 }])(
    'takes the course of an unbroken one after a run with the budget %j',
    async (budget) => {
      const [journal, whole] = [await newJournal(), await learnWith(undefined)];
      expect((await learnWith(journal, { budget })).stopped).toBe('budget');
      await learnWith(journal);
      const { stats } = await learnWith(journal, { budget: { resets: 0 } });
      expect(total(stats.replayed)).toBe(total(whole.stats));
    },
  );

  it('is not charged for the seconds that the replay takes, but for those after it', async () => {
    const journal = await newJournal();
    const first = await learnWith(journal, { patience: Infinity, budget: { inputs: 3000 } });
    const stopWhen = () => sleep(60, false);
    const { stopped, stats } = await learnWith(journal, {
      patience: Infinity,
      budget: { seconds: 0.05 },
      stopWhen,
    });
    expect([stopped, stats.rounds, stats.inputs > 0]).toEqual(['budget', first.stats.rounds, true]);
  });

  it.each([
    [{}, { states: 100 }],
    [{ states: 100 }, {}],
  ])('checks for growth as the first did, with the budgets %j and %j', async (first, second) => {
    const [journal, ring] = [
      await newJournal(),
      machine(30, 2, (state, input) => [(state + input) % 30, input ? 0 : state]),
    ];
    const options = { inputs: ring.inputs, system: simulate(ring), patience: 300 };
    const { stats } = await learnWith(journal, { ...options, budget: first });
    const again = await learnWith(journal, { ...options, budget: { ...second, resets: 0 } });
    expect([again.stopped, total(again.stats.replayed)]).toEqual(['accepted', total(stats)]);
  });

  it('keeps to a limit on the states that was set after unbounded growth', async () => {
    let count = 0;
    const options = { inputs: ['add'], system: { reset: () => void (count = 0), step: () => ++count } };
    const journal = await newJournal();
    await expect(learnWith(journal, options)).rejects.toMatchObject({ code: 'SYSTEM_UNBOUNDED' });
    expect((await learnWith(journal, { ...options, budget: { states: 20 } })).stopped).toBe('budget');
  });
});

describe('the spot check of a finished journal', () => {
  /** Log in, fill a cart, and pay. In the new version, `clear` leaves a full cart as it is. */
  const shop = (isNew: boolean) =>
    machine(4, 4, (state, input) => {
      if (input === 0) return [1, 0];
      if (input === 1) return state === 0 ? [0, 1] : [Math.min(state + 1, 3), 0];
      if (input === 2) return state === 3 ? [1, 2] : [state, 1];
      return [isNew && state === 3 ? 3 : Math.min(state, 1), 0];
    });
  const shopping = (isNew: boolean) => ({ inputs: shop(isNew).inputs, system: () => simulate(shop(isNew)) });

  it('reaches the system in every run, for a small share, and leaves the file as it is', async () => {
    const journal = await newJournal();
    const first = await learnWith(journal);
    const written = await readFile(journal, 'utf8');
    expect(first.stats.spotCheck).toBeUndefined();
    for (let run = 0; run < 3; run++) {
      const system = simulate(target);
      const { stats, caveats } = await learnWith(journal, { system });
      expect([stats.spotCheck, caveats]).toEqual([costOf(system.log), []]);
      expect(total(stats)).toBeGreaterThan(target.size * 3);
      expect(total(stats)).toBeLessThanOrEqual(total(first.stats) / 5);
    }
    expect(await readFile(journal, 'utf8')).toBe(written);
  });

  it.each([1, 2, 3, 4, 5, 6])('finds a changed target with seed %i, and keeps the journal', async (seed) => {
    const options = { seed, parallel: 1 + (seed % 2) };
    const journal = await newJournal();
    await learnWith(journal, { ...options, ...shopping(false) });
    const written = await readFile(journal, 'utf8');
    await expect(learnWith(journal, { ...options, ...shopping(true) })).rejects.toMatchObject({
      code: 'SYSTEM_INCONSISTENT',
      message: expect.stringMatching(/has changed since the journal was made.*\n.*new journal/),
    });
    expect(await readFile(journal, 'utf8')).toBe(written);
  });

  it('gives a caveat or an error for a changed system under every small budget', async () => {
    const journal = await newJournal();
    await learnWith(journal, shopping(false));
    const ends = new Set<string>();
    for (let resets = 0; resets < 25; resets++) {
      const end = await learnWith(journal, { ...shopping(true), budget: { resets } }).then(
        ({ stopped, caveats }) => `${stopped} ${caveats[0]?.code}`,
        (error) => error.code,
      );
      ends.add(end);
    }
    expect([...ends]).toEqual(['accepted JOURNAL_UNCHECKED', 'SYSTEM_INCONSISTENT']);
  });

  it('outvotes noise', async () => {
    const [journal, system] = [await newJournal(), simulate(target)];
    await learnWith(journal);
    let steps = 0;
    const step = (input: string) => [system.step(input), 'noise'][Number(++steps === 10)];
    const { stopped, caveats } = await learnWith(journal, { system: { ...system, step } });
    expect([stopped, caveats.map(({ code }) => code)]).toEqual(['accepted', ['ANSWERS_OUTVOTED']]);
  });

  const down = () => Promise.reject(new StateglassError('SYSTEM_UNREACHABLE', 'Nobody answers.'));
  it.each([
    ['start', down],
    ['reset', () => ({ ...delayed(simulate(target)), reset: down })],
  ])('keeps the model if the system cannot be reached at its %s', async (_, system) => {
    const journal = await newJournal();
    const first = await learnWith(journal);
    const { model, stopped, caveats } = await learnWith(journal, { system, retries: 0 });
    expect([toDot(model), stopped]).toEqual([toDot(first.model), 'accepted']);
    expect(caveats).toEqual(unchecked(/could not be reached.*Nobody answers/));
  });

  it('serves a DFA and a 1-SEVPA', async () => {
    const [flat, nested] = [await newJournal(), await newJournal()];
    const without = (part: RegExp) => ({
      accepts: (word: string[]) => !part.test(word.join('')),
      patience: 3000,
    });
    const dfa = (part: RegExp) => learnDfa({ inputs: ['a', 'b'], journal: flat, ...without(part) });
    const alphabet = { internal: ['a', 'b'], call: ['('], return: [')'] };
    const sevpa = (part: RegExp) => learnSevpa({ alphabet, journal: nested, ...without(part) });
    for (const run of [dfa, sevpa]) {
      await run(/aab/);
      expect((await run(/aab/)).stats.spotCheck!.resets).toBeGreaterThan(0);
      await expect(run(/aab|aaa/)).rejects.toThrow('has changed since');
    }
  });

  it('asks for the witness of a check, or says that it could not', async () => {
    const journal = await newJournal();
    const check = (output: string, options = {}) =>
      withRunCaveats(() =>
        checkSystem({
          inputs: ['a'],
          system: { reset() {}, step: () => output },
          never: 'a / old',
          journal,
          ...options,
        }),
      );
    await check('old');
    expect(await check('old')).toMatchObject({ holds: false, caveats: [] });
    expect(await check('old', { budget: { inputs: 0 } })).toMatchObject({
      holds: false,
      caveats: unchecked(/budget/),
    });
    await expect(check('new')).rejects.toThrow(/the word \[a\] ended in "old" then, and ends in "new" now/);
  });

  it('asks for a replayed witness also if the run goes on with the system, or says that the run was cut short', async () => {
    const journal = await newJournal();
    const [never, system] = [['a / 0', 'a / 1'], simulate(machine(1, 2, () => [0, 0]))];
    const options = { inputs: ['a', 'b'], system, never, allowUnseenOutputs: true, journal, patience: 1000 };
    const check = (budget = {}) => withRunCaveats(() => checkSystem({ ...options, budget }));
    expect(await check({ inputs: 100 })).toMatchObject({ stopped: 'budget', holds: false, caveats: [] });
    expect((await check({ inputs: 0 })).caveats).toEqual(
      unchecked(/before a trace that it reports was asked/),
    );
    expect(await check()).toMatchObject({ stats: { spotCheck: { resets: 1, inputs: 1 } }, caveats: [] });
  });
});
