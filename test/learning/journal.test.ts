import { copyFile, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { learn, learnDfa, learnSevpa, toDot } from '../../src/index.js';
import { Random } from '../../src/random.js';
import { scratch } from '../support/cli.js';
import { costOf, delayed, machine, randomMachine, runsOf, simulate } from '../support/systems.js';

const target = randomMachine(10, 3);
const base = { inputs: target.inputs, patience: 1500, tester: 'random-wp' as const };
const newJournal = async () => join(await scratch(), 'run.jsonl');
const total = ({ resets, inputs }) => resets + inputs;
/** Leaves nothing for the spot check, so that all cost is that of answers which the journal lacks. */
const REPLAY = { budget: { resets: 0 } };
const learnWith = (journal: string | undefined, options = {}) =>
  learn({ ...base, system: simulate(target), journal, ...options });

describe('a journal', () => {
  it.each([
    ['one worker', { tester: 'adaptive' }],
    ['three workers', { parallel: 3, system: () => delayed(simulate(target)) }],
    ['TTT', { algorithm: 'ttt' }],
  ])('replays a finished run of %s for nothing', async (_, options) => {
    const journal = await newJournal();
    const [first, again] = [
      await learnWith(journal, options),
      await learnWith(journal, { ...options, ...REPLAY }),
    ];
    expect([again.stopped, again.stats.rounds]).toEqual(['accepted', first.stats.rounds]);
    expect(again.stats.replayed).toEqual({ resets: first.stats.resets, inputs: first.stats.inputs });
    expect([toDot(again.model), again.tested]).toEqual([toDot(first.model), first.tested]);
    expect(await readdir(dirname(journal))).toEqual(['run.jsonl']);
  });

  it('loses only the run under way each time that the system throws', async () => {
    const [journal, steady, system] = [await newJournal(), simulate(target), simulate(target)];
    const whole = await learnWith(undefined, { system: steady });
    let steps = 0;
    const step = (input: string) =>
      ++steps % 300 === 0 ? Promise.reject(new Error('crash')) : system.step(input);
    let crashes = -1;
    let result;
    for (; !result; crashes++)
      result = await learnWith(journal, { system: { ...system, step } }).catch(() => undefined);
    const longest = Math.max(...runsOf(steady.log).map((run) => run.length + 1));
    expect(crashes).toBeGreaterThan(4);
    expect([toDot(result.model), result.tested.inputs >= whole.tested.inputs]).toEqual([
      toDot(whole.model),
      true,
    ]);
    // Each crash also has its word run again, and two words that had worked, to see whether it comes back.
    expect(
      total(costOf(system.log)) - total(result.stats.spotCheck ?? { resets: 0, inputs: 0 }),
    ).toBeLessThanOrEqual(total(whole.stats) + crashes * 4 * longest);
  });

  it('replays the votes of a noisy run too', async () => {
    const [journal, system, random] = [await newJournal(), simulate(target), new Random(5)];
    const step = (input: string) => [system.step(input), 'noise'][Number(random.chance(0.01))];
    const first = await learnWith(journal, { system: { ...system, step } });
    expect(first.stats.outvoted).toBeGreaterThan(5);
    expect(await learnWith(journal, REPLAY)).toMatchObject({
      stopped: 'accepted',
      stats: { outvoted: first.stats.outvoted },
    });
  });

  it('resumes when it is cut at any byte', { tags: ['slow'] }, async () => {
    const small = machine(2, 2, (state, input) => [input, state]);
    const options = { inputs: small.inputs, system: simulate(small), patience: 10 };
    const journal = await newJournal();
    const { model } = await learnWith(journal, options);
    const bytes = await readFile(journal);
    for (let length = 0; length < bytes.length; length++) {
      await writeFile(journal, bytes.subarray(0, length));
      expect(toDot((await learnWith(journal, options)).model)).toBe(toDot(model));
      expect((await learnWith(journal, { ...options, ...REPLAY })).stopped).toBe('accepted');
    }
  });

  it('asks for no word that it has when the seed and the inputs change', async () => {
    const [journal, before, after] = [await newJournal(), simulate(target), simulate(target)];
    await learnWith(journal, { inputs: ['b', 'a'], system: before });
    const { model, stats } = await learnWith(journal, { system: after, seed: 9 });
    expect(toDot(model)).toBe(toDot((await learnWith(undefined)).model));
    expect(stats.replayed.inputs).toBeGreaterThan(20);
    const known = runsOf(before.log);
    expect(runsOf(after.log).filter((run) => known.some((earlier) => earlier.startsWith(run)))).toEqual([]);
    expect((await learnWith(journal, { seed: 9, ...REPLAY })).stopped).toBe('accepted');
  });

  it('names a changed input, and drops only its answers once told to', async () => {
    const journal = await newJournal();
    const marks = (c: string) => new Map(Object.entries({ a: '1', b: '1', c }));
    await learnWith(journal, { fingerprints: marks('1') });
    const [written, system] = [await readFile(journal), simulate(target)];
    const step = (input: string) => system.step(input) + (input === 'c' ? '!' : '');
    const options = { system: { ...system, step }, fingerprints: marks('2') };
    await expect(learnWith(journal, options)).rejects.toThrow(/, "c" has changed.*--drop-changed/);
    expect([await readFile(journal), system.log]).toEqual([written, []]);

    const { model, stats } = await learnWith(journal, { ...options, dropChanged: true });
    expect(toDot(model)).toBe(toDot((await learnWith(undefined, options)).model));
    expect([stats.outvoted, stats.replayed.inputs > 0]).toEqual([0, true]);
    expect((await learnWith(journal, { ...options, ...REPLAY })).stopped).toBe('accepted');
  });

  it('keeps a second writer out', async () => {
    const journal = await newJournal();
    const stopWhen = async () => {
      await expect(learnWith(journal)).rejects.toThrow(`in use by process ${process.pid}`);
      return true;
    };
    expect((await learnWith(journal, { stopWhen })).stopped).toBe('stopWhen');
  });

  it('does not replay a contradiction once the system is mended', async () => {
    const [journal, system] = [await newJournal(), simulate(target)];
    let fresh = 0;
    const step = (input: string) => [system.step(input), `id ${fresh++}`][Number(input === 'c')];
    await expect(learnWith(journal, { system: { ...system, step } })).rejects.toThrow('contradicts');
    expect(toDot((await learnWith(journal)).model)).toBe(toDot((await learnWith(undefined)).model));
  });

  it('holds no secret, and gives back values of any kind', async () => {
    const journal = await newJournal();
    const outputs = ['token hunter2', undefined, new Map([[1n, [NaN]]])];
    const system = { reset() {}, step: ({ n }) => outputs[n] };
    const options = {
      inputs: [{ n: 0 }, { n: 1 }, { n: 2 }],
      system,
      mask: (text) => text.replace('hunter2', '***'),
    };
    await learnWith(journal, options);
    const { model, stopped } = await learnWith(journal, { ...options, ...REPLAY });
    expect([stopped, model.run(options.inputs as never)]).toEqual([
      'accepted',
      ['token ***', ...outputs.slice(1)],
    ]);
    expect(await readFile(journal, 'utf8')).not.toContain('hunter2');
  });

  it('refuses an output that it could not give back', async () => {
    const system = { reset() {}, step: () => Symbol.iterator };
    await expect(learnWith(await newJournal(), { system })).rejects.toThrow('cannot be stored');
  });

  it('serves acceptors', async () => {
    const accepts = (word: string[]) => word.length % 3 === 0;
    const [flat, nested] = [await newJournal(), await newJournal()];
    const alphabet = { internal: ['a'], call: ['('], return: [')'] };
    for (const budget of [{}, REPLAY.budget]) {
      const dfa = await learnDfa({ inputs: ['a', 'b'], accepts, journal: flat, patience: 200, budget });
      const sevpa = await learnSevpa({ alphabet, accepts, journal: nested, patience: 200, budget });
      expect([dfa.model.size, dfa.stopped, sevpa.stopped]).toEqual([3, 'accepted', 'accepted']);
    }
    await expect(learnWith(flat)).rejects.toThrow('is not of a system with outputs');
  });

  it.each([
    ['digraph {}\n', 'not a journal'],
    ['a note without a line break', 'not a journal'],
    ['{"stateglass":"journal","version":2}\n', 'has version 2'],
    [
      '{"stateglass":"journal","version":1,"of":"system"}\n{"input":"a"}\n[0,0,[7],0,[0],0,0]\n',
      'run.jsonl:3: The journal is damaged',
    ],
    ['{"stateglass":"journal","version":1,"of":"system"}\nnull\n', 'run.jsonl:2: The journal is damaged'],
  ])('leaves the file %j alone', async (content, message) => {
    const journal = await newJournal();
    await writeFile(journal, content);
    await expect(learnWith(journal)).rejects.toThrow(message);
    expect(await readFile(journal, 'utf8')).toBe(content);
  });

  it('of version 1 still opens', async () => {
    const journal = await newJournal();
    await copyFile(new URL('journal-v1.jsonl', import.meta.url), journal);
    // The file has every word of up to three inputs, and the system may be asked nothing.
    const options = { inputs: ['coin', 'push'], algorithm: 'lstar', budget: { inputs: 0 }, patience: 0 };
    const { model } = await learnWith(journal, { ...options, fingerprints: new Map([['coin', 'f1']]) });
    expect(model.run(['push', 'coin'])).toEqual(['blocked', { taken: 1n }]);
  });
});
