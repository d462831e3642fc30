/** The model that a journal holds. The journal is only read, so a run may go on writing it. */
import { copyFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AnyModel } from '../automata/kinds.js';
import type { Caveat } from '../caveat.js';
import { StateglassError } from '../errors.js';
import { parseJson } from '../formats/json/read.js';
import { type Summary, summaryOf } from '../oracles/journal/summary.js';
import { learn } from './learn.js';
import { learnDfa } from './learn-dfa.js';

export interface JournalModel {
  readonly model: AnyModel;
  /** Whether testing had accepted it. */
  readonly finished: boolean;
  readonly caveats: readonly Caveat[];
}

/** Nothing if `file` is no journal. */
export async function readJournalModel(file: string): Promise<JournalModel | undefined> {
  const summary = await summaryOf(file);
  if (summary === undefined) return undefined;
  if (summary.latest === undefined) return replay(file, summary);
  const { json, finished, caveats = [] } = summary.latest;
  return { model: parseJson(json, { file }), finished, caveats };
}

/** For a journal without a model, as earlier releases wrote it: learns from a copy, up to the first answer that it lacks. */
async function replay(file: string, { of, fingerprints, hasAnswers }: Summary): Promise<JournalModel> {
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_FILE', message, { place: { file } });
  };
  if (!hasAnswers) refuse('This journal has no answers yet, and so no model.');
  if (of === 'sevpa')
    refuse('This journal holds no model. Run its "learn" again with -o and --max-resets 0.');
  const folder = await mkdtemp(join(tmpdir(), 'stateglass-'));
  const journal = join(folder, 'journal.jsonl');
  try {
    await copyFile(file, journal);
    const options = { inputs: [...fingerprints.keys()], fingerprints, journal, budget: { resets: 0 } };
    const ask = (): never => refuse('The journal lacks an answer.'); // the budget stops the run first
    const { model, stopped, caveats } = await (of === 'dfa'
      ? learnDfa({ ...options, accepts: ask })
      : learn({ ...options, system: { reset: ask, step: ask } }));
    return { model, finished: stopped === 'accepted', caveats };
  } catch (error) {
    if (!(error instanceof StateglassError)) throw error;
    throw new StateglassError(error.code, error.message.replace(journal, file));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
