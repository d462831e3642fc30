import { checkModel } from '../../checking/check-model.js';
import { checkSystem, type CheckSystemResult } from '../../checking/check-system.js';
import type { CheckOptions } from '../../checking/properties.js';
import { StateglassError } from '../../errors.js';
import type { Progress } from '../../learning/result.js';
import type { BlackBox } from '../../systems/black-box.js';
import { caveatTexts, type StrictFlag, strictly } from '../caveats.js';
import type { Action } from '../define.js';
import { EXIT, type ExitCode } from '../exit.js';
import { type LearnFlags, optionsOf } from '../learn/options.js';
import { progressLine, summary } from '../learn/summary.js';
import { plain } from '../results.js';
import type { Session } from '../session.js';
import { openSystem } from '../systems/open.js';
import { runLine } from '../systems/run-line.js';
import { structureText, verdictText } from './text.js';

type Flags = LearnFlags & CheckOptions & StrictFlag;

const FOR_MODELS = ['never', 'reachable', 'allowUnseenOutputs', 'strict', 'json', 'seed', 'verbose'];

export const action: Action<[string | undefined], Flags> = async (session, [operand], flags) => {
  const { box, path } = await openSystem(session, { command: 'check', path: operand }, flags);
  if (box.model === undefined) return checkLive(session, box, path, flags);
  const idle = Object.keys(flags).find((key) => !FOR_MODELS.includes(key));
  if (idle !== undefined) {
    const flag = idle.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new StateglassError(
      'INVALID_ARGUMENT',
      `--${flag} is for learning, and a model file is checked as it is.`,
    );
  }
  const result = checkModel(box.model, flags);
  session.print(
    [
      ...result.properties.map((verdict) => verdictText(verdict)),
      structureText(result),
      ...caveatTexts(session, result.caveats),
    ].join('\n\n'),
  );
  session.printJson(plain(result));
  return strictly(result.holds ? EXIT.done : EXIT.found, flags, result.caveats);
};

async function checkLive(session: Session, box: BlackBox, path: string, flags: Flags): Promise<ExitCode> {
  if (box.kind === 'acceptor' && box.alphabet) {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'A nested language cannot be checked, for its model is a 1-SEVPA.',
    );
  }
  const { never, reachable, allowUnseenOutputs } = flags;
  const options = optionsOf(flags, box);
  const target = box.kind === 'reactive' ? { system: box.system } : { accepts: box.accepts };
  let status = 'Starting the system';
  const onProgress = (progress: Progress): void => void (status = progressLine(progress));
  const { inputs } = box;
  const result: CheckSystemResult<unknown> = await session.withProgress(
    () => status,
    () =>
      checkSystem({
        ...options,
        ...target,
        inputs,
        never,
        reachable,
        allowUnseenOutputs,
        onProgress,
        onWarning: (message) => session.warn(message),
        signal: session.signal,
      }),
  );

  const { holds, properties, model, stopped, tested, stats, caveats } = result;
  session.say(
    summary(result, options.budget).replace('stopWhen was satisfied', 'each pattern was seen on the system'),
  );
  // An early hypothesis has traps that the system has not.
  const structure = stopped === 'accepted' ? checkModel(model) : undefined;
  const texts = properties.map((verdict) => {
    const word = verdict.witness?.map(({ input }) => input);
    const seen = verdict.replayed
      ? 'Replayed from the journal. To try it on the system'
      : 'Confirmed on the system';
    return verdictText(
      verdict,
      word ? `${seen}: ${runLine(session, path, flags, word)}` : 'This is as sure as the learned model.',
    );
  });
  session.print(
    [...texts, ...(structure ? [structureText(structure)] : []), ...caveatTexts(session, caveats)].join(
      '\n\n',
    ),
  );
  const { traps, idleInputs } = structure ?? {};
  session.printJson(
    plain({
      holds,
      properties,
      traps,
      ...(idleInputs && { idleInputs }),
      caveats,
      stopped,
      states: model.size,
      tested,
      stats,
    }),
  );
  if (stopped === 'aborted') return EXIT.interrupted;
  return strictly(holds === undefined ? EXIT.budget : holds ? EXIT.done : EXIT.found, flags, caveats);
}
