/** Has the project written by the importer that the flags name. */
import { stat } from 'node:fs/promises';
import { refuseArgument, StateglassError } from '../../errors.js';
import { readText } from '../../formats/decode.js';
import { importAdvice, importedFormatOf, type ImportedFormat } from '../../formats/unread.js';
import { Hosts, httpUrlOf } from '../../importers/hosts.js';
import { starterProject, type Draft } from '../../project/starter.js';
import { SOURCES } from './sources.js';

export interface Flags extends Readonly<Partial<Record<ImportedFormat, string>>> {
  readonly only?: string[];
  readonly allowHost?: string[];
  readonly url?: string;
  readonly force?: boolean;
}

const formatOf = (flags: Flags): ImportedFormat | undefined =>
  SOURCES.find((name) => flags[name] !== undefined);

/** The file that the project is made from, unless that is a URL or there is none. */
export function sourceFileOf(flags: Flags): string | undefined {
  const format = formatOf(flags);
  return format && !httpUrlOf(flags[format]) ? flags[format] : undefined;
}

export function checkFlags(flags: Flags): void {
  const format = formatOf(flags);
  if (flags.only && (format ?? 'alex') === 'alex')
    refuseArgument('--only needs --openapi, --har or --postman.');
  if (flags.allowHost && format !== 'openapi') refuseArgument('--allow-host needs --openapi.');
  if (format && format !== 'openapi' && sourceFileOf(flags) === undefined)
    refuseArgument(`--${format} takes a file. Download it first.`);
}

export async function draftOf(flags: Flags): Promise<Draft> {
  try {
    return await imported(flags);
  } catch (error) {
    const file = sourceFileOf(flags);
    const actual =
      error instanceof StateglassError && file !== undefined ? await formatOfFile(file) : undefined;
    if (actual === undefined || actual === formatOf(flags)) throw error;
    throw new StateglassError('INVALID_FILE', importAdvice(actual), { place: { file }, cause: error });
  }
}

async function imported({ openapi, har, postman, alex, url, only, allowHost }: Flags): Promise<Draft> {
  if (alex !== undefined) return (await import('../../importers/alex/index.js')).importAlex(alex, url);
  if (har !== undefined) return (await import('../../importers/har/index.js')).importHar(har, { url, only });
  if (postman !== undefined)
    return (await import('../../importers/postman/index.js')).importPostman(postman, { url, only });
  if (openapi !== undefined) {
    const { importOpenApi } = await import('../../importers/openapi/index.js');
    return importOpenApi(openapi, url, { only, allowedHosts: allowHost });
  }
  const warnings = new Set<string>();
  const hosts = new Hosts(warnings);
  const { text } = starterProject(url && hosts.replace(undefined, url));
  return { text, warnings: [...warnings], isRemote: hosts.isRemote };
}

/** A pipe cannot be read twice, and a file that cannot be read has its own error already. */
async function formatOfFile(file: string): Promise<ImportedFormat | undefined> {
  try {
    return (await stat(file)).isFile() ? importedFormatOf(await readText(file)) : undefined;
  } catch {
    return undefined;
  }
}
