import { basename } from 'node:path';
import type { AnyModel } from '../../automata/kinds.js';
import { some, textOf } from '../../automata/text.js';
import { nameMatches } from '../../checking/patterns/names.js';
import { count } from '../../count.js';
import { refuseArgument } from '../../errors.js';
import { readModel } from '../../formats/model-file.js';
import { hasNoOutputs } from '../../formats/no-outputs.js';
import { comparisonText } from '../../formats/wording.js';
import { toHtml } from '../../report/html.js';
import {
  describeDifference,
  headline,
  onlyInLines,
  scopeLines,
  traceComparison,
} from '../../testing/diff/describe.js';
import { diffModels } from '../../testing/diff/diff.js';
import type { ModelDiff } from '../../testing/diff/result.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { checkOutputs } from '../outputs.js';
import { plain, writeResult } from '../results.js';

const MOST_PRINTED = 50;

interface Flags {
  readonly report?: string;
  readonly refusal?: readonly string[];
}

export const action: Action<[string, string], Flags> = async (session, paths, { report, refusal }) => {
  const [a, b] = [await readModel(paths[0]), await readModel(paths[1])];
  await checkOutputs(report === undefined ? [] : [report], paths);
  const diff = diffModels(a, b, { isRefusal: refusal && refusalTest(refusal, hasNoOutputs(a) ? b : a) });
  if (!diff.equal)
    session.print(`A: ${paths[0]}, ${count(a.size, 'state')}\nB: ${paths[1]}, ${count(b.size, 'state')}\n`);
  session.print(diffText(diff));
  session.printJson(plain(diff));
  if (report !== undefined) {
    const names = basename(paths[0]) === basename(paths[1]) ? paths : paths.map((path) => basename(path));
    await writeResult(
      session,
      report,
      await toHtml(a, { title: 'Differences', comparedWith: b, names, diff }),
    );
  }
  return diff.equal ? EXIT.done : EXIT.found;
};

/** A name that matches no output is taken for a typo. */
function refusalTest(names: readonly string[], model: AnyModel): (output: unknown) => boolean {
  const matches = (name: string, output: unknown): boolean =>
    nameMatches({ pieces: name.split('*') }, textOf(output));
  const outputs: readonly unknown[] = 'outputs' in model && !hasNoOutputs(model) ? model.outputs : [];
  const unseen = names.find((name) => !outputs.some((output) => matches(name, output)));
  if (unseen !== undefined && outputs.length > 0)
    refuseArgument(
      `--refusal ${JSON.stringify(unseen)} matches no output. The outputs are: ${some(outputs, 12)}.`,
    );
  return (output) => names.some((name) => matches(name, output));
}

function diffText(diff: ModelDiff): string {
  const { trace, differences } = diff;
  const paragraphs = differences.slice(0, MOST_PRINTED).map((difference, i) => {
    const { title, lines } = describeDifference(difference, diff);
    return [`${i + 1}. ${title}`, ...lines].join('\n     ');
  });
  if (differences.length > MOST_PRINTED) paragraphs.push(`--json lists all ${differences.length}.`);
  const shortest = trace
    ? [`A shortest trace that tells them apart:`, comparisonText(traceComparison(trace))]
    : [];
  return [
    [headline(diff), ...scopeLines(diff), ...onlyInLines(diff)].join('\n'),
    ...shortest,
    ...paragraphs,
  ].join('\n\n');
}
