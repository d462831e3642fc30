import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { StateglassError } from '../../errors.js';
import type { Draft } from '../../project/starter.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { checkOutputs } from '../outputs.js';
import { writeResult } from '../results.js';
import { checkFlags, draftOf, sourceFileOf, type Flags } from './draft.js';

export const action: Action<[string], Flags> = async (session, [path], flags) => {
  checkFlags(flags);
  const file = extname(path) === '' ? join(path, 'stateglass.yaml') : path;
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
  };
  if (!/\.ya?ml$/i.test(file)) refuse('The project is written as YAML. Give a name that ends in .yaml.');
  if (existsSync(file) && !flags.force)
    refuse('This file exists, so it stays. Name another, or add --force.');
  const draft = await draftOf(flags);
  const { text, warnings, advice = [] } = draft;
  await checkOutputs([file], [sourceFileOf(flags) ?? []].flat());
  await writeResult(session, file, text);
  for (const warning of warnings) session.say(`Warning: ${warning}`);
  for (const line of advice) session.say(line);
  session.say(nextStep(file, draft));
  session.printJson({ file, warnings });
  return EXIT.done;
};

function nextStep(file: string, { isRemote, isBroken }: Draft): string {
  if (isRemote) return `Next, read ${file}, and make sure that it points at a test system.`;
  if (isBroken) return `Next, mend ${file}, which does not load as it is.`;
  return `Next, list its inputs with "stateglass run ${file}", and learn with "stateglass learn ${file}".`;
}
