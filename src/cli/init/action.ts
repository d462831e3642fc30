import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { StateglassError } from '../../errors.js';
import { starterProject, type Draft } from '../../project/starter.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { checkOutputs } from '../outputs.js';
import { writeResult } from '../results.js';

interface Flags {
  readonly openapi?: string;
  readonly only?: string[];
  readonly allowHost?: string[];
  readonly alex?: string;
  readonly url?: string;
  readonly force?: boolean;
}

export const action: Action<[string], Flags> = async (session, [path], flags) => {
  const file = extname(path) === '' ? join(path, 'stateglass.yaml') : path;
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
  };
  if (!/\.ya?ml$/i.test(file)) refuse('The project is written as YAML. Give a name that ends in .yaml.');
  if (existsSync(file) && !flags.force)
    refuse('This file exists, so it stays. Name another, or add --force.');
  const { text, warnings, advice = [], isRemote } = await draftOf(flags);
  await checkOutputs([file], [flags.openapi ?? flags.alex ?? []].flat());
  await writeResult(session, file, text);
  for (const warning of warnings) session.say(`Warning: ${warning}`);
  for (const line of advice) session.say(line);
  session.say(
    isRemote
      ? `Next, read ${file}, and make sure that it points at a test system.`
      : `Next, list its inputs with "stateglass run ${file}", and learn with "stateglass learn ${file}".`,
  );
  session.printJson({ file, warnings });
  return EXIT.done;
};

async function draftOf({ openapi, alex, url, only, allowHost }: Flags): Promise<Draft> {
  if (alex !== undefined) return (await import('../../importers/alex/index.js')).importAlex(alex, url);
  if (openapi === undefined) return starterProject(url);
  return (await import('../../importers/openapi/index.js')).importOpenApi(openapi, url, {
    only,
    allowedHosts: allowHost,
  });
}
