import { extname } from 'node:path';
import { checkDistinctAsText } from '../../formats/dot/write.js';
import { toJson } from '../../formats/json/write.js';
import { formatOf, writeModel, WRITERS } from '../../formats/model-file.js';
import type { Model } from '../../formats/model.js';
import { LearningError, type LearnResult } from '../../learning/result.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { maskModel } from '../mask-model.js';
import { checkOutputs } from '../outputs.js';
import type { Session } from '../session.js';
import { openSystem } from '../systems/open.js';
import { learnSubject } from './learn-subject.js';
import { type LearnFlags, optionsOf } from './options.js';
import { describeModel, summary } from './summary.js';

const EXITS = { accepted: EXIT.done, stopWhen: EXIT.done, budget: EXIT.budget, aborted: EXIT.interrupted };

export const action: Action<[string], LearnFlags> = async (session, [path], flags) => {
  const { output: files = [], format = session.json ? 'json' : 'dot' } = flags;
  const formats = files.length > 0 ? files.map(formatOf) : [format];
  const subject = await openSystem(session, path, flags);
  const options = optionsOf(flags, subject.defaults);
  if (formats.includes('dot')) checkDistinctAsText(subject.inputs);
  await checkOutputs(files, [path]);

  let result: LearnResult<Model>;
  try {
    result = await learnSubject(session, subject, options);
  } catch (error) {
    if (error instanceof LearningError && error.stats.rounds > 0) {
      await salvage(session, maskModel(session, error.model as Model), files);
    }
    throw error;
  }
  const { stopped, tested, stats } = result;
  const model = maskModel(session, result.model);
  if (files.length === 0) session.printDocument(() => WRITERS[format](model));
  session.say(summary(result, options.budget));
  for (const file of files) await save(session, model, file);
  if (session.json) {
    session.printJson({
      stopped,
      states: model.size,
      tested,
      stats,
      files,
      model: JSON.parse(toJson(model)) as unknown,
    });
  }
  return EXITS[stopped];
};

/** A model that took hours is not lost to a full disk: it is printed instead. */
async function save(session: Session, model: Model, file: string): Promise<void> {
  try {
    await writeModel(file, model);
  } catch (error) {
    session.printDocument(() => WRITERS[formatOf(file)](model));
    throw error;
  }
  session.say(`  Written: ${file}`);
}

/** What a broken run had learned goes beside the files that were asked for, which may hold a better model. */
async function salvage(session: Session, model: Model, files: readonly string[]): Promise<void> {
  if (files.length === 0) return;
  session.say(`The run broke off. The best model so far is ${describeModel(model)}.`);
  for (const file of files.filter(extname)) {
    const aside = file.replace(/\.[^.]+$/, '.partial$&');
    await save(session, model, aside).catch((error: Error) => session.say(error.message));
  }
}
