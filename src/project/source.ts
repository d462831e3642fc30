/** Where a project comes from: a YAML or JSON file, a module, or an object. */
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { messageOf, StateglassError } from '../errors.js';
import type { Path } from '../expressions/index.js';
import { decodeText, readText } from '../formats/decode.js';
import { fileError } from '../file-error.js';
import type { Locate } from '../symbols/context.js';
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
  if (!/\.[cm]?[jt]s$/i.test(project)) return { ...parseYaml(text, project), ...where, isCode: false };
  const value = await importModule(resolve(project)).catch((cause: unknown) => {
    const message = `The module cannot be loaded: ${messageOf(cause)}`;
    throw new StateglassError('INVALID_PROJECT', message, { place: { file: project }, cause });
  });
  const locate: Locate = (path) => ({ file: [project, showPath(path)].filter(Boolean).join(': ') });
  return { value, locate, ...where, isCode: true };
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
