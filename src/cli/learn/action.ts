import type { AnyModel } from '../../automata/kinds.js';
import { checkDistinctAsText } from '../../formats/dot/write.js';
import { toJson } from '../../formats/json/write.js';
import { maskModel } from '../../formats/mask-model.js';
import { formatOf, WRITERS } from '../../formats/model-file.js';
import type { LearnResult } from '../../learning/result.js';
import { Curve } from '../../report/curve.js';
import { caveatTexts, type StrictFlag, strictly } from '../caveats.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { checkOutputs } from '../outputs.js';
import { plain } from '../results.js';
import { openSystem } from '../systems/open.js';
import { openWorkerPool } from '../workers.js';
import { type LearnFlags, optionsOf } from './options.js';
import { PartialFiles } from './partial-files.js';
import { reportWriter, save } from './save.js';
import { summary } from './summary.js';
import { learnWithProgress } from './with-progress.js';

const EXITS = { accepted: EXIT.done, stopWhen: EXIT.done, budget: EXIT.budget, aborted: EXIT.interrupted };

export const action: Action<[string | undefined], LearnFlags & StrictFlag> = async (
  session,
  [operand],
  flags,
) => {
  const { output: files = [], report, format = session.json ? 'json' : 'dot' } = flags;
  const formats = files.length > 0 ? files.map(formatOf) : [format];
  const { box, path } = await openSystem(session, { command: 'learn', path: operand }, flags);
  const options = optionsOf(flags, box);
  if (formats.includes('dot')) checkDistinctAsText(box.inputs);
  const sources = [path, options.journal ?? path];
  await checkOutputs(report === undefined ? files : [...files, report], sources);
  const workerPool = await openWorkerPool(session, box, path, flags);

  const curve = new Curve();
  const writeReport = reportWriter(session, curve, path);
  const partial = new PartialFiles(session, { files, report, sources, writeReport });
  let result: LearnResult<AnyModel>;
  try {
    result = await learnWithProgress(session, box, {
      ...options,
      workerPool,
      onProgress: (progress) => curve.add(progress),
      watch: partial.watch.bind(partial),
    });
  } catch (error) {
    await partial.salvage();
    throw error;
  }
  await partial.stop();
  const { stopped, tested, stats, caveats } = result;
  const model = maskModel(result.model, (text) => session.mask(text));
  if (files.length === 0) session.printDocument(() => WRITERS[format](model));
  session.say(summary(result, options.budget));
  for (const file of files) await save(session, model, file);
  if (report !== undefined) {
    await writeReport(report, model, result);
    session.say(`  Report:  ${report}`);
  }
  await partial.remove();
  if (options.journal !== undefined && EXITS[stopped] !== EXIT.done) {
    session.say(`  Resume:  run the same command again; ${options.journal} has the answers so far`);
  }
  for (const text of caveatTexts(session, caveats)) session.say(`\n${text}`);
  if (session.json) {
    session.printJson({
      stopped,
      states: model.size,
      ...plain({ caveats }),
      tested,
      stats,
      files,
      model: JSON.parse(toJson(model)) as unknown,
    });
  }
  return strictly(EXITS[stopped], flags, caveats);
};
