import { textOf } from '../../automata/text.js';
import { encodeValue } from '../../automata/values.js';
import { hasNoOutputs } from '../../formats/no-outputs.js';
import { POSSIBLE } from '../../formats/wording.js';
import { FINISH, type Finishing } from '../../mappers/finish.js';
import type { IncidentSource } from '../../oracles/incidents.js';
import type { System } from '../../oracles/system.js';
import { systemError } from '../../oracles/system-runner.js';
import type { Acceptor, Reactive } from '../../systems/black-box.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import type { Session } from '../session.js';
import { namesMapper, type SystemFlags } from '../systems/flags.js';
import { openSystem } from '../systems/open.js';
import { splitInputs, wordOf } from '../systems/word.js';

export const action: Action<[string | undefined, string[]], SystemFlags> = async (
  session,
  [first, rest],
  flags,
) => {
  const [path, names] =
    namesMapper(flags) && first !== undefined ? [undefined, [first, ...rest]] : [first, rest];
  const { box } = await openSystem(
    session,
    { command: 'run', path, inputs: names.flatMap(splitInputs) },
    flags,
  );
  const word = wordOf(names, box.inputs);
  if (names.length === 0) {
    for (const input of box.inputs) session.print(textOf(input));
    session.printJson({ inputs: encodeValue(box.inputs) });
  } else if (box.kind === 'acceptor') await ask(session, box, word);
  else await walk(session, box, word);
  return session.signal.aborted ? EXIT.interrupted : EXIT.done;
};

async function ask(session: Session, { accepts }: Acceptor, word: unknown[]): Promise<void> {
  const accepted = Boolean(await attempt('answer', () => accepts(word)));
  session.print(accepted ? 'accepted' : 'rejected');
  session.printJson({ word: encodeValue(word), accepted });
}

/** Prints each output as it comes, so that an error halfway loses none. */
async function walk(session: Session, box: Reactive, word: unknown[]): Promise<void> {
  const system: System<unknown, unknown> & IncidentSource & Finishing = await box.system(0);
  session.atEnd(async () => {
    await system.cleanup?.();
    for (const { message } of system.takeIncidents?.() ?? []) session.warn(message);
  });
  await attempt('reset', () => system.reset());
  const width = word.reduce((widest: number, input) => Math.max(widest, textOf(input).length), 0);
  const isPlain = box.model !== undefined && hasNoOutputs(box.model);
  const steps: unknown[] = [];
  for (const input of word) {
    if (session.signal.aborted) break;
    let output: unknown;
    try {
      output = await system.step(input);
    } catch (error) {
      if (session.signal.aborted) break;
      throw systemError(error, `answer "${textOf(input)}"`);
    }
    const answer = isPlain ? ` ${textOf(output) || POSSIBLE}` : `/ ${textOf(output)}`;
    session.print(`${textOf(input).padEnd(width)} ${answer}`);
    steps.push(encodeValue({ input, output }));
  }
  await system[FINISH]?.(); // a line too many from a mapper puts these outputs in doubt
  session.printJson({ steps });
}

async function attempt<T>(doing: string, call: () => T): Promise<Awaited<T>> {
  try {
    return await call();
  } catch (error) {
    throw systemError(error, doing);
  }
}
