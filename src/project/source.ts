/** Where a project comes from: a YAML or JSON file, a module, or an object. */
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { messageOf, StateglassError } from '../errors.js';
import type { Path } from '../expressions/index.js';
import { decodeText, readText } from '../formats/decode.js';
import { placeAt } from '../formats/place.js';
import { recognize } from '../formats/recognize.js';
import { fileError } from '../file-error.js';
import type { Locate } from '../symbols/context.js';
import { isMapping } from '../symbols/schemas.js';
import { importModule } from './modules.js';
import { parseYaml } from './yaml.js';

const PROJECT_BYTES = 2 * 2 ** 20;
const FILE_BYTES = 16 * 2 ** 20;

export interface Source {
  readonly value: unknown;
  readonly locate: Locate;
  readonly directory: string;
  /** Tells apart the projects of one folder. */
  readonly name: string;
  readonly isCode: boolean;
}

export async function readSource(project: string | object): Promise<Source> {
  if (typeof project !== 'string') {
    const locate: Locate = (path) => ({ file: showPath(path) || undefined });
    return { value: project, locate, directory: process.cwd(), name: 'project', isCode: true };
  }
  const text = await readText(project, PROJECT_BYTES);
  const where = { directory: dirname(resolve(project)), name: basename(project) };
  if (!/\.[cm]?[jt]s$/i.test(project)) return { ...parseProject(text, project), ...where, isCode: false };
  const value = await importModule(resolve(project)).catch((cause: unknown) => {
    const message = `The module cannot be loaded: ${messageOf(cause)}`;
    throw new StateglassError('INVALID_PROJECT', message, { place: { file: project }, cause });
  });
  const locate: Locate = (path) => ({ file: [project, showPath(path)].filter(Boolean).join(': ') });
  return { value, locate, ...where, isCode: true };
}

/** A file that is known to be something else is named, in place of an error about its YAML or its keys. */
function parseProject(text: string, file: string): ReturnType<typeof parseYaml> {
  let parsed;
  try {
    parsed = parseYaml(text, file);
  } catch (error) {
    refuseOtherFormats(text, file);
    throw error;
  }
  if (!isMapping(parsed.value) || !isMapping(parsed.value.symbols ?? parsed.value.mapper))
    refuseOtherFormats(text, file);
  return parsed;
}

function refuseOtherFormats(text: string, file: string): void {
  const content = recognize(text, file);
  if (content.type === 'refused')
    throw new StateglassError('INVALID_PROJECT', content.message, {
      place: placeAt(text, content.offset, file),
    });
  if (content.type !== 'model') return;
  const hint = /\.ya?ml$/i.test(file)
    ? ' A name that ends in .yaml or .yml is taken for that of a project.'
    : '';
  throw new StateglassError(
    'INVALID_PROJECT',
    `This is ${content.title}, and a project is needed here.${hint}`,
    {
      place: { file },
    },
  );
}

/** The text of a file that a project names, such as a schema. */
export function readBeside({ directory }: Source, path: string): string {
  const file = resolve(directory, path);
  let bytes: Buffer;
  try {
    if (statSync(file).size > FILE_BYTES)
      throw new Error(`it is larger than the limit of ${FILE_BYTES / 2 ** 20} MB`);
    bytes = readFileSync(file);
  } catch (cause) {
    throw fileError(path, 'read', cause);
  }
  return decodeText(bytes, path);
}

function showPath(path: Path): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : index === 0 ? key : `.${key}`))
    .join('');
}
