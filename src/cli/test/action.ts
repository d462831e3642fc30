import { basename } from 'node:path';
import { emptinessCaveats } from '../../automata/caveats/index.js';
import { finite } from '../../automata/check-kind.js';
import { textOf } from '../../automata/text.js';
import { count } from '../../count.js';
import type { MethodName } from '../../equivalence/methods.js';
import { messageOf, refuseArgument } from '../../errors.js';
import { readModel } from '../../formats/model-file.js';
import { toHtml } from '../../report/html.js';
import { JunitReport } from '../../report/junit.js';
import { factsOf, failureText, suiteText, verdictText } from '../../testing/conformance/describe.js';
import type { TestFailure, AnyTestResult } from '../../testing/conformance/result.js';
import { SuiteRun } from '../../testing/conformance/run.js';
import { makeSuite, type Suite, type SuiteOptions, counted } from '../../testing/conformance/suite.js';
import { readSuite, suiteToJson } from '../../testing/conformance/suite-file.js';
import { targetOf } from '../../testing/conformance/target.js';
import { caveatTexts, type StrictFlag, strictly } from '../caveats.js';
import type { Action } from '../define.js';
import { EXIT, type ExitCode } from '../exit.js';
import { checkOutputs } from '../outputs.js';
import { plain, writeResult } from '../results.js';
import type { Session } from '../session.js';
import { namesMapper, type SystemFlags } from '../systems/flags.js';
import { openSystem } from '../systems/open.js';
import { runLine } from '../systems/run-line.js';
import { duration } from '../words.js';
import { type WorkerFlags, openWorkerPool } from '../workers.js';

interface Flags extends SystemFlags, WorkerFlags, StrictFlag {
  readonly model?: string;
  readonly suite?: string;
  readonly method?: MethodName;
  readonly extraStates?: number;
  readonly save?: string;
  readonly maxFailures?: number;
  readonly retries?: number;
  readonly maxInputs?: number;
  readonly maxResets?: number;
  readonly maxSeconds?: number;
  readonly junit?: string;
  readonly report?: string;
}

export const action: Action<[string | undefined], Flags> = async (session, [path], flags) => {
  const { save, junit, report } = flags;
  const source = flags.suite ?? flags.model;
  if (source === undefined) refuseArgument('Give a model with --model, or a saved suite with --suite.');
  const hasSystem = path !== undefined || namesMapper(flags);
  if (!hasSystem && (save === undefined || (junit ?? report) !== undefined)) {
    refuseArgument('Name the system to test. Without one, a suite can only be saved, with --save.');
  }
  await checkOutputs(
    [save, junit, report].filter((file) => file !== undefined),
    [source, path ?? source],
  );

  const made = flags.suite
    ? await readSuite(source)
    : makeSuite(finite(await readModel(source), 'tested against'), { ...flags, budget: budgetOf(flags) });
  const suite = save === undefined ? made : counted(made);
  const summary = { method: suite.method, extraStates: suite.extraStates, ...suite.size };
  session.say(`Suite: ${suiteText(summary)}.`);
  if (save !== undefined) await writeResult(session, save, suiteToJson(suite));
  if (hasSystem) return test(session, suite, path, flags);
  const caveats = emptinessCaveats(suite.model);
  for (const text of caveatTexts(session, caveats)) session.say(`\n${text}`);
  session.printJson({ suite: summary, files: [save], ...plain({ caveats }) });
  return strictly(EXIT.done, flags, caveats);
};

async function test(
  session: Session,
  suite: Suite,
  operand: string | undefined,
  flags: Flags,
): Promise<ExitCode> {
  const path = operand ?? (await import('../systems/from-mapper.js')).mapperName(flags);
  const mask = session.mask.bind(session);
  const commandOf = ({ word }: TestFailure): string => runLine(session, path, flags, word);
  const junit = new JunitReport(basename(path), mask);
  let done = 0;
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const writeJunit = async (error?: string, notes: string[] = []): Promise<void> => {
    const ending = { tests: suite.size?.tests ?? done, seconds: seconds(), error, notes, commandOf };
    if (flags.junit !== undefined) await writeResult(session, flags.junit, junit.toXml(ending));
  };

  let result: AnyTestResult;
  try {
    const inputs = suite.model.inputs.map(textOf);
    const { box } = await openSystem(session, { command: 'test', path: operand, inputs }, flags);
    const parallel = flags.parallel ?? (box.defaults?.parallel as number | undefined);
    const target = targetOf(suite.model, { ...box, parallel });
    const workerPool = await openWorkerPool(session, box, path, flags);
    const run = new SuiteRun(
      suite,
      { ...target, ...workerPool },
      {
        parallel: workerPool?.parallel ?? parallel,
        retries: flags.retries,
        onWarning: (message) => session.warn(message),
        mask,
        budget: budgetOf(flags),
        maxFailures: flags.maxFailures,
        signal: session.signal,
        onTest(word, failure) {
          done++;
          junit.add(suite.model.alphabet.decode(word), failure);
        },
      },
    );
    const progress = (): string =>
      suite.size
        ? `${done.toLocaleString('en-US')} of ${count(suite.size.tests, 'test')}`
        : count(done, 'test');
    const status = (): string =>
      `${progress()}, ${duration(seconds())}${run.isShrinking ? '; shrinking a failure' : ''}`;
    result = await session.withProgress(status, () => run.run());
  } catch (error) {
    await writeJunit(messageOf(error)); // or CI would show the results of an earlier run
    throw error;
  }

  const { failures, passed, stopped, caveats } = result;
  const code = strictly(passed ? EXIT.done : failures.length > 0 ? EXIT.found : EXIT.budget, flags, caveats);
  const notes = caveatTexts(session, caveats);
  const facts = factsOf(result).map(([name, text]) => `  ${`${name}:`.padEnd(11)}${text}`);
  const details = failures.map((failure) => failureText(failure, commandOf(failure)));
  session.print([...details, [verdictText(result), ...facts].join('\n'), ...notes].join('\n\n'));
  session.printJson(
    plain({ ...result, failures: failures.map((failure) => ({ ...failure, command: commandOf(failure) })) }),
  );
  const unfinished = code === EXIT.budget ? verdictText(result) : undefined;
  await writeJunit(code === EXIT.caveats ? notes.join('\n') : unfinished, notes);
  if (flags.report !== undefined) {
    const options = {
      title: `Test of ${basename(path)}`,
      test: result,
      commands: failures.map(commandOf),
      mask,
    };
    await writeResult(session, flags.report, await toHtml(suite.model, options));
  }
  return stopped === 'aborted' ? EXIT.interrupted : code;
}

function budgetOf({ maxInputs, maxResets, maxSeconds }: Flags): SuiteOptions['budget'] {
  return { inputs: maxInputs, resets: maxResets, seconds: maxSeconds };
}
