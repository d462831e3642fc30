import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { learn, learnDfa, learnSevpa, toDot } from '../../src/index.js';
import { readJournalModel } from '../../src/learning/journal-model.js';
import { ROOT, scratch } from '../support/cli.js';
import { typedBrackets } from '../support/nested-languages.js';
import { randomMachine, simulate } from '../support/systems.js';

const target = randomMachine(10, 3);
const newJournal = async () => join(await scratch(), 'run.jsonl');
const learnWith = (journal: string, options = {}) =>
  learn({ inputs: target.inputs, system: simulate(target), patience: 500, journal, ...options });
const evenAs = { inputs: ['a', 'b'], accepts: (word) => word.filter((one) => one === 'a').length % 2 === 0 };
const shown = async (journal: string) => {
  const { model, finished } = (await readJournalModel(journal))!;
  return [toDot(model), finished];
};
const withoutModels = async (journal: string) => {
  const lines = (await readFile(journal, 'utf8')).split('\n');
  await writeFile(
    journal,
    lines.map((line) => (line.includes('"model"') ? '{"output":null}' : line)).join('\n'),
  );
};

it.each([
  ['another seed and learner', (journal) => learnWith(journal, { seed: 7, algorithm: 'ttt' })],
  ['a Moore machine', (journal) => learnWith(journal, { kind: 'moore' })],
  ['a DFA', (journal) => learnDfa({ ...evenAs, patience: 200, journal })],
  ['a 1-SEVPA', (journal) => learnSevpa({ ...typedBrackets, patience: 500, journal })],
])('holds the model of a finished run: %s', async (_, run) => {
  const journal = await newJournal();
  const { model } = await run(journal);
  expect(await shown(journal)).toEqual([toDot(model), true]);
});

it('holds the model of a run that was cut short, and a shorter replay does not replace it', async () => {
  const journal = await newJournal();
  const { model } = await learnWith(journal, { budget: { inputs: 150 } });
  expect(await shown(journal)).toEqual([toDot(model), false]);
  const before = await readFile(journal, 'utf8');
  const replay = await learnWith(journal, { algorithm: 'lstar', budget: { resets: 0 } });
  expect(replay.model.size).toBeLessThan(model.size);
  expect(await readFile(journal, 'utf8')).toBe(before);
});

it('has a model that grows in any long prefix, and none is finished but the last', async () => {
  const [journal, prefix] = [await newJournal(), await newJournal()];
  const { model } = await learnWith(journal);
  const text = await readFile(journal, 'utf8');
  const seen = [];
  for (const share of [0.1, 0.5, 0.999]) {
    await writeFile(prefix, text.slice(0, text.length * share));
    seen.push((await readJournalModel(prefix))!);
  }
  expect(seen.map(({ finished }) => finished)).toEqual([false, false, false]);
  expect(seen[0].model.size).toBeLessThan(model.size);
  expect(seen[2].model.size).toBe(model.size);
});

it('replays a journal without models, and leaves it as it is', async () => {
  const journal = await newJournal();
  const { model } = await learnDfa({ ...evenAs, journal });
  await withoutModels(journal);
  const before = await readFile(journal, 'utf8');
  expect(await shown(journal)).toEqual([toDot(model), true]);
  expect(await readFile(journal, 'utf8')).toBe(before);
  const released = await readJournalModel(join(ROOT, 'test/fixtures/version-1/journal.jsonl'));
  expect(released!.model.inputs).toEqual(['push', 'pull']);
  expect(released!.model.size).toBeGreaterThan(1);
});

it('says why a journal gives no model, and passes over other files', async () => {
  const header = (of: string, version = 1) => `${JSON.stringify({ stateglass: 'journal', version, of })}\n`;
  const folder = await scratch({
    empty: header('system'),
    newer: header('system', 2),
    damaged: `${header('system')}{"output":null,"finished":true,"model":"AAAA"}\n`,
    nested: `${header('sevpa')}{"input":"a"}\n{"output":true}\n[0,0,[-1],0,[0],0,0]\n`,
    other: 'digraph {}',
  });
  const read = (name: string) => readJournalModel(join(folder, name));
  await expect(read('empty')).rejects.toThrow('no answers yet');
  await expect(read('newer')).rejects.toThrow('has version 2');
  await expect(read('damaged')).rejects.toThrow(/damaged:2: The journal is damaged here/);
  await expect(read('nested')).rejects.toThrow('holds no model');
  expect([await read('other'), await read('missing'), await read('.')]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
