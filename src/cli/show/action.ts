import { readFile } from 'node:fs/promises';
import { basename, extname, parse } from 'node:path';
import type { AnyModel } from '../../automata/kinds.js';
import { StateglassError } from '../../errors.js';
import { formatOf, readModel, WRITERS } from '../../formats/model-file.js';
import { readJournalModel } from '../../learning/journal-model.js';
import { GENERATOR, type HtmlOptions, toHtml } from '../../report/html.js';
import { toSvg } from '../../report/svg.js';
import { caveatTexts } from '../caveats.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { describeModel } from '../learn/summary.js';
import { checkOutputs } from '../outputs.js';
import { plain, writeResult } from '../results.js';

interface Flags {
  readonly output?: string[];
  readonly all?: boolean;
}

export const action: Action<[string], Flags> = async (session, [path], { output, all }) => {
  const journal = await readJournalModel(path);
  const model = journal?.model ?? (await readModel(path));
  const outcome = journal && {
    stopped: journal.finished ? 'accepted' : 'unfinished',
    caveats: journal.caveats,
  };
  const page = { title: basename(path), outcome };
  const files = output ?? [await defaultFile(path)];
  const writers = files.map((file) => writerFor(file, page, all));
  await checkOutputs(files, [path]);
  for (const [i, file] of files.entries()) await writeResult(session, file, await writers[i]!(model));
  if (journal?.finished === false)
    session.warn(
      `the run is still going, or was cut short, so the model may be partial or wrong. It is ${describeModel(model)}.`,
    );
  for (const text of caveatTexts(session, journal?.caveats)) session.say(`\n${text}`);
  const ofRun = journal && plain({ finished: journal.finished, caveats: journal.caveats });
  session.printJson({ states: model.size, files, ...ofRun });
  return EXIT.done;
};

/** A name that the user did not give may replace only an earlier report. */
async function defaultFile(path: string): Promise<string> {
  const file = `${parse(path).name}.html`;
  if ((await readFile(file, 'utf8').catch(() => GENERATOR)).includes(GENERATOR)) return file;
  const message = 'This file is no report of Stateglass, so it stays. Name a file with -o.';
  throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
}

function writerFor(
  file: string,
  page: HtmlOptions,
  all: boolean | undefined,
): (model: AnyModel) => string | Promise<string> {
  const extension = extname(file).toLowerCase();
  if (/^(?:\.html?)?$/.test(extension)) return (model) => toHtml(model, page);
  if (extension === '.svg') return (model) => toSvg(model, { all });
  try {
    return WRITERS[formatOf(file)];
  } catch {
    const message = `No format ends in "${extension}". Use .html, .svg, .dot, .json or .mmd (Mermaid).`;
    throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
  }
}
