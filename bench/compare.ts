/** The benchmark of learning: every model with every learner, tester and seed. */
import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { cross, range } from 'd3';
import { messageOf, StateglassError } from '../src/errors.js';
import { writeWhole } from '../src/formats/write-file.js';
import { costChart } from './charts/cost.js';
import { splitChart } from './charts/split.js';
import { MODES } from './modes.js';
import type { Options } from './options.js';
import { type Peers, readPeers } from './peers.js';
import { runAll } from './pool.js';
import { summarize } from './summary.js';
import { runsTsv, summaryTsv, textTables } from './tables.js';
import { findTargets } from './targets.js';

export async function compare(options: Options): Promise<void> {
  const { mode, learners, firstSeed, limit, out } = options;
  const timed = mode === 'cpu';
  const { seeds = timed ? 3 : 15, threads = timed ? 1 : availableParallelism() } = options;
  const testers = MODES[mode].free ? ['free'] : options.testers;
  const [baseline] = Object.keys(MODES[mode].peers);
  const peers: Peers = options.peers && baseline ? await readPeers(options.peers, [baseline]) : new Map();
  const targets = await findTargets(options, console.error);
  await mkdir(out, { recursive: true }).catch((error) => {
    throw new StateglassError('FILE_ACCESS', `Cannot make the folder "${out}" (${messageOf(error)}).`);
  });

  const setups = cross(learners, testers).flatMap(([learner, tester]) =>
    range(firstSeed, firstSeed + seeds).map((seed) => ({ mode, learner, tester, seed, limit })),
  );
  const jobs = cross(targets, setups, (target, setup) => ({ target, setup }));
  const runs = await runAll(jobs, threads);
  const summaries = summarize(runs, (model) => peers.get(model)?.get(baseline!));
  console.log(textTables(summaries, mode));

  const files = {
    'runs.tsv': runsTsv(runs),
    'summary.tsv': summaryTsv(summaries, mode),
    ...(!timed && { 'cost.svg': costChart(summaries, MODES[mode], peers) }),
    ...(!MODES[mode].free && { 'split.svg': splitChart(summaries) }),
  };
  for (const [name, text] of Object.entries(files)) await writeWhole(join(out, `${mode}-${name}`), text);
  console.error(`\nWrote ${join(out, `${mode}-{${Object.keys(files).join()}}`)}`);
}
