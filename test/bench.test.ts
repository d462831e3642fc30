/** The benchmark's arithmetic, on which the published figures rest. */
import { describe, expect, it } from 'vitest';
import { costChart } from '../bench/charts/cost.js';
import { APPLICATIONS } from '../bench/families/applications.js';
import { FAMILIES } from '../bench/families/generated.js';
import { measure, simulate } from '../bench/measure.js';
import { MODES } from '../bench/modes.js';
import { readPeers } from '../bench/peers.js';
import { summarize } from '../bench/summary.js';
import { textTables } from '../bench/tables.js';
import { findTargets } from '../bench/targets.js';
import { minimize } from '../src/automata/minimize.js';
import { TESTER_TUNING } from '../src/equivalence/adaptive/tuning.js';
import { learn, learnDfa } from '../src/index.js';
import { LEARNER_TUNING } from '../src/learning/adaptive/tuning.js';
import { scratch } from './support/cli.js';

const setup = { mode: 'first', learner: 'lstar', tester: 'random-words', seed: 1, limit: 100 } as const;
const run = (name: string, inputs: number, outcome = 'exact', mode = 'first') => ({
  target: { name },
  setup: { ...setup, mode },
  measured: { outcome, resets: 10, inputs: inputs - 10, testing: inputs / 4 },
});

describe('a run', () => {
  it('leaves out the test of the first correct model, which the whole cost has', async () => {
    const target = FAMILIES.random(1, 3);
    // The opening check has two runs, of 3 and 4 inputs. L* then asks the two inputs that they did not begin with.
    expect(await measure(target, setup)).toMatchObject({
      outcome: 'exact',
      resets: 4,
      inputs: 9,
      testing: 0,
    });
    expect((await measure(target, { ...setup, mode: 'whole' })).testing).toBeGreaterThan(0);
  });

  it('tells an exact model from a wrong one and from a run at its limit', async () => {
    const outcome = async (changes) =>
      (await measure(FAMILIES.lock(30, 3), { ...setup, ...changes })).outcome;
    expect(await outcome({ mode: 'perfect' })).toBe('exact');
    expect(await outcome({ mode: 'whole', tester: 'wp:extraStates=1' })).toBe('wrong');
    expect(await outcome({ limit: 0.01 })).toBe('limit');
  });
});

describe('the tuned numbers', () => {
  const target = minimize(FAMILIES.sink(10, 4));
  const cost = async (learner: string, tester: string) => {
    const { resets, inputs } = await measure(target, { ...setup, learner, tester });
    return resets + inputs;
  };

  it('can be varied for the learner and for the tester', async () => {
    const usual = await cost('adaptive', 'adaptive');
    expect(await cost('adaptive:mergePenalty=8', 'adaptive:segmentLength=9')).toBe(usual);
    expect(await cost('adaptive:rootBlockSize=2', 'adaptive')).not.toBe(usual);
    expect(await cost('adaptive', 'adaptive:segmentLength=3')).not.toBe(usual);
  });

  it.each([
    ['adaptive:mergePenalti=1', 'adaptive', 'Did you mean "mergePenalty"?'],
    ['adaptive', 'adaptive:segmentLength', 'as setting=number'],
    ['ttt:mergePenalty=1', 'adaptive', 'has no settings'],
  ])('are checked in %s and %s', (learner, tester, message) =>
    expect(cost(learner, tester)).rejects.toThrow(message),
  );

  it('are all in use', async () => {
    const unread = new Set([...Object.keys(LEARNER_TUNING), ...Object.keys(TESTER_TUNING)]);
    const watched = (tuning) =>
      new Proxy(tuning, { get: (_, key: string) => (unread.delete(key), tuning[key]) });
    const adaptiveTuning = {
      learner: watched({ ...LEARNER_TUNING, rootBlockSize: 6 }),
      tester: watched(TESTER_TUNING),
    };
    const large = minimize(FAMILIES.sink(30, 4));
    await learn({ inputs: [0, 1, 2, 3], system: simulate(large), patience: 500, adaptiveTuning });
    const application = APPLICATIONS['vending-14']();
    const guided = { examples: [[0, 1]], adaptiveTuning };
    await learn({ inputs: [0, 1, 2, 3], system: simulate(application), ...guided });
    await learnDfa({ inputs: [0, 1], accepts: (word) => word.length === 2, patience: 2000, ...guided });
    expect([...unread]).toEqual([]);
  });
});

describe('a summary', () => {
  it('has the median, the quartiles, the share of testing and the geometric mean of the ratios', () => {
    const runs = [...[500, 100, 300, 200, 400].map((cost) => run('a', cost)), run('b', 7500)];
    const summaries = summarize(runs, () => 3000);
    expect(summaries[0]).toMatchObject({ low: 200, cost: 300, high: 400, testing: 0.25, ratio: 0.1 });
    expect(textTables(summaries, 'first')).toContain('Ratio on 2 models: 0.500; worst 2.50 (b).');
  });

  it('counts a run without a correct model as infinitely dear, but for the whole cost of a wrong one', () => {
    const median = (outcome: string, mode: string) =>
      summarize(
        [run('a', 20, outcome, mode), run('a', 100, 'exact', mode), run('a', 200, 'exact', mode)],
        () => 1,
      )[0].cost;
    expect([median('limit', 'first'), median('wrong', 'first'), median('limit', 'whole')]).toEqual([
      200, 200, 200,
    ]);
    expect(median('wrong', 'whole')).toBe(100);
  });
});

it('charts names as text, and leaves out what is not known', async () => {
  const folder = await scratch({ 'peers.tsv': 'model\tcost\taalpy_cost\r\n<a&b>\t400\t\r\n' });
  const peers = await readPeers(`${folder}/peers.tsv`, ['cost']);
  const summaries = summarize([run('<a&b>', 100), run('c', 100, 'limit')], (name) =>
    peers.get(name)?.get('cost'),
  );
  const svg = costChart(summaries, MODES.first, peers);
  for (const text of ['&#60;a&#38;b&#62;', '>0.25<', '(0/1 exact)']) expect(svg).toContain(text);
  expect(svg).not.toMatch(/NaN|Infinity|AALpy/);
});

it('skips a partial model and a bad file, with a notice', async () => {
  const folder = await scratch({
    'bad.dot': 'digraph {',
    'good.dot': 'digraph { s -> s [label="a/x"] }',
    'partial.dot': 'digraph { s -> t [label="a/x"] }',
  });
  const notices: string[] = [];
  const targets = await findTargets({ paths: [folder], mode: 'first' }, (text) => notices.push(text));
  expect(targets.map(({ name }) => name)).toEqual(['good']);
  expect(notices).toEqual([expect.stringMatching(/^Skipped bad: /), 'Skipped partial: it is partial.']);
});
