/** What the default tester finds in systems shaped like applications, and in validators. */
import { describe, expect, it } from 'vitest';
import { APPLICATIONS, checklist, exportQuota, form, lockout } from '../../bench/families/applications.js';
import { HELD_OUT } from '../../bench/families/held-out.js';
import { program, put, set } from '../../bench/families/program.js';
import { dfaOf } from '../../bench/families/regex.js';
import { VALIDATORS } from '../../bench/families/validators.js';
import { simulate } from '../../bench/measure.js';
import { inputsOf } from '../../bench/slowed.js';
import { learnValidator } from '../../bench/validator.js';
import { minimize } from '../../src/automata/minimize.js';
import { separatingWord } from '../../src/automata/separating-word.js';
import { outputsAlong, type Table } from '../../src/automata/table.js';
import { analyse } from '../../src/equivalence/adaptive/analysis.js';
import { wordsByLength } from '../../src/equivalence/adaptive/blind-words.js';
import { exceptionTests } from '../../src/equivalence/adaptive/exceptions.js';
import { TESTER_TUNING } from '../../src/equivalence/adaptive/tuning.js';
import { learn } from '../../src/index.js';
import { ObservationTree } from '../../src/oracles/observation-tree.js';
import { Random } from '../../src/random.js';
import { allWords } from '../support/machines.js';

async function run(target: Table, options = {}) {
  const result = await learn({ inputs: inputsOf(target), system: simulate(target), ...options });
  const out = result.model.table.out.map((output) => result.model.outputs[output] as number);
  return { ...result, isExact: !separatingWord({ ...result.model.table, out }, target) };
}

describe('a limit', () => {
  it.each([2, 10, 32])('of %i repeats is found, though only another input shows it', async (limit) => {
    const warnings: string[] = [];
    const result = await run(lockout(limit), { onWarning: (text) => warnings.push(text) });
    expect(result).toMatchObject({ isExact: true, caveats: [] });
    expect(warnings).toEqual([]);
  });

  it('of 32 is found when the input counts in one state only, and looks the same in all', async () => {
    const target = program(
      { room: 0, knocks: 0 },
      {
        enter: (s) => put(s, { room: Math.min(2, s.room + 1) }, s.room),
        knock: (s) =>
          s.knocks === 32 ? 'go away' : put(s, s.room === 2 ? { knocks: s.knocks + 1 } : { room: 0 }),
        leave: set({ room: 0, knocks: 0 }),
      },
    );
    for (const seed of [1, 2, 3]) expect((await run(target, { seed })).isExact).toBe(true);
  });

  it('is found when one input shows it and its neighbours wipe it out', async () => {
    for (const seed of [1, 2, 3, 4, 5]) {
      const { model } = await run(HELD_OUT['attachments-25'](), { seed, budget: { states: 9 } });
      expect(model.size).toBe(9);
    }
  });

  it('is found in a sink that gives every input the same answer', async () => {
    const target = program(
      { isDown: false, waited: 0 },
      { call: () => 200, crash: (s) => put(s, { isDown: true }, 500), wait: () => 'ok' },
      (s, input) => {
        if (!s.isDown) return false;
        const waited = input === 'wait' ? s.waited + 1 : 0;
        return put(s, waited === 30 ? { isDown: false, waited: 0 } : { waited }, 'down');
      },
    );
    for (const seed of [1, 2, 3]) expect((await run(target, { seed })).isExact).toBe(true);
  });

  it('past 32 needs counterLimit, which holds even with no patience', { tags: ['slow'] }, async () => {
    const target = lockout(70);
    const usual = await run(target);
    expect(usual.isExact).toBe(false);
    expect(usual.caveats.map(({ code }) => code)).toContain('NO_EFFECT');
    expect((await run(target, { counterLimit: 70 })).isExact).toBe(true);
    expect((await run(target, { counterLimit: 70, patience: 0 })).model.size).toBeGreaterThan(70);
  });

  it('is searched for as far as the result says', async () => {
    const { ruledOut } = (await run(lockout(2), { counterLimit: 50 })).tested;
    expect(ruledOut!.repeats).toBeGreaterThan(50);
    expect(ruledOut!.wordLength).toBeGreaterThanOrEqual(3);
  });

  it("is not searched for past a patience of the user's", async () => {
    expect((await run(lockout(2), { patience: 100 })).tested.inputs).toBeLessThan(200);
  });
});

it.each([
  ['silent preparations', () => form(4)],
  ['preparations that other inputs wipe out', () => checklist(4)],
  ['a quota behind a login', () => exportQuota(10)],
  ['a limit on a cycle of two inputs', APPLICATIONS['cancellations-6']],
  ['a limit on a longer cycle', APPLICATIONS.moderation],
])('finds %s', async (_, make) => expect((await run(make())).isExact).toBe(true));

it('is exact on nearly all of a family of applications', { tags: ['slow'] }, async () => {
  const missed: string[] = [];
  for (const [name, make] of Object.entries(APPLICATIONS)) {
    const target = minimize(make());
    const { isExact, model, caveats } = await run(target);
    if (!isExact) missed.push(name);
    if (2 * model.size < target.size) expect(caveats, name).not.toEqual([]);
  }
  expect(missed.length, missed.join()).toBeLessThanOrEqual(2);
});

describe('exceptions to laws', () => {
  const tests = (table: Table) => [
    ...exceptionTests(
      analyse(table, TESTER_TUNING),
      new ObservationTree(table.inputCount),
      new Random(),
      TESTER_TUNING,
    ),
  ];

  it('show any one transition that forgets to fill its field, among the first tests', () => {
    const target = minimize(form(4));
    const { next, inputCount } = target;
    const fills = [...next.keys()].filter(
      (t) => t % inputCount >= 4 && t % inputCount < 8 && next[t] !== Math.floor(t / inputCount),
    );
    expect(fills).toHaveLength(32);
    for (const transition of fills) {
      const wrong = minimize({ ...target, next: next.with(transition, Math.floor(transition / inputCount)) });
      const first = tests(wrong).findIndex(
        (word) => `${outputsAlong(wrong, word)}` !== `${outputsAlong(target, word)}`,
      );
      expect(first).toBeGreaterThanOrEqual(0);
      expect(first).toBeLessThan(40);
    }
  });

  it('are none where all laws hold', () => {
    const flags = program(
      { a: false, b: false },
      { flipA: (s) => put(s, { a: !s.a }), flipB: (s) => put(s, { b: !s.b }), read: (s) => `${s.a} ${s.b}` },
    );
    expect(tests(flags)).toEqual([]);
  });
});

describe('validators', () => {
  const named = (name: string) => VALIDATORS.find((validator) => validator.name === name)!;

  it('short words are each given once, shortest first', () => {
    const all = allWords([0, 1, 2], 4).slice(1);
    const words = wordsByLength(3);
    const given = all.map(() => words.next().value);
    expect(given.map(({ length }) => length)).toEqual(all.map(({ length }) => length));
    expect(given.map(String).sort()).toEqual(all.map(String).sort());
  });

  it.each(VALIDATORS)(
    'the DFA of $name agrees with its regular expression',
    ({ pattern, characters, examples }) => {
      const inputs = [...characters];
      const [{ next, label, initial }, expression] = [dfaOf(pattern, inputs), new RegExp(`^(?:${pattern})$`)];
      const accepts = (word: string) =>
        label[
          [...word].reduce((state, char) => next[state * inputs.length + inputs.indexOf(char)]!, initial)
        ] === 1;
      const [example] = examples;
      const edits = [...example].flatMap((_, i) =>
        ['', ...inputs].flatMap((char) =>
          [0, 1].map((cut) => example.slice(0, i) + char + example.slice(i + cut)),
        ),
      );
      expect(edits.map(accepts)).toEqual(edits.map((word) => expression.test(word)));
      expect(accepts(example)).toBe(true);
    },
  );

  it('a short prefix among many characters is found with no help', { tags: ['slow'] }, async () => {
    for (const seed of [1, 2, 3])
      expect((await learnValidator({ ...named('binary'), examples: [] }, seed)).isExact).toBe(true);
  });

  it.each(['email', 'amount', 'user-name', 'duration'])(
    '%s is learned from one example',
    { tags: ['slow'] },
    async (name) => {
      expect((await learnValidator(named(name), 1)).isExact).toBe(true);
    },
  );
});
