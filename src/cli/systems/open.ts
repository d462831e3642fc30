import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { refuseArgument, StateglassError } from '../../errors.js';
import { readText } from '../../formats/decode.js';
import { modelIn, recognize } from '../../formats/recognize.js';
import type { BlackBox } from '../../systems/black-box.js';
import { fromModel } from '../../systems/from-model.js';
import { fromModule, importModule } from '../../systems/from-module.js';
import type { Session } from '../session.js';
import { closedAtEnd } from './closing.js';
import { namesMapper, type SystemFlags } from './flags.js';
import { refuseProgram, refuseScript } from './programs.js';

export interface SystemRequest {
  /** The command that asks, for advice on what to type. */
  readonly command: string;
  /** The operand, unless the flags name a mapper. */
  readonly path: string | undefined;
  /** The inputs of a mapper that has no `--inputs`. */
  readonly inputs?: readonly string[];
}

const MAPPER_FLAGS = { inputs: 'inputs', reset: 'reset', resetAnswers: 'reset-answers', timeout: 'timeout' };
const NO_PROJECT = '--environment and --set are for projects, and this is none.';

/**
 * The system that a mapper, a project file, a model file, a module or a folder with a `stateglass.yaml` stands for, and
 * its path or what else to call it. Nothing is started until a copy is asked for. Each copy is closed when the session
 * ends, unless it was closed before.
 */
export async function openSystem(
  session: Session,
  request: SystemRequest,
  flags: SystemFlags,
): Promise<{ box: BlackBox; path: string }> {
  const { box, path } = await (namesMapper(flags) ? openMapper : openOperand)(session, request, flags);
  return { box: box.kind === 'reactive' ? { ...box, system: closedAtEnd(session, box.system) } : box, path };
}

const openMapper: typeof openSystem = async (session, { path, inputs }, flags) => {
  if (path !== undefined) {
    const flag = flags.exec === undefined ? '--connect' : '--exec';
    const quotes =
      flags.exec === undefined ? '' : " A command of several words needs quotes: --exec 'python3 mapper.py'.";
    refuseArgument(
      `${flag} names the system, so "${path}" is one too many.${quotes} Inputs go with commas: --inputs a,b,c.`,
    );
  }
  if ((flags.environment ?? flags.set) !== undefined) refuseArgument(NO_PROJECT);
  const { fromMapper, mapperName } = await import('./from-mapper.js');
  return { box: fromMapper(session, flags, inputs), path: mapperName(flags) };
};

const openOperand: typeof openSystem = async (session, { command, path }, flags) => {
  if (path === undefined) refuseArgument('Name the system.');
  const [, idle] = Object.entries(MAPPER_FLAGS).find(([key]) => key in flags) ?? [];
  let box: BlackBox;
  try {
    box = await openFile(session, path, command, flags);
  } catch (error) {
    await refuseProgram(path, command);
    throw error;
  }
  if (idle !== undefined) refuseArgument(`--${idle} goes with --exec or --connect.`);
  return { box, path };
};

async function openFile(
  session: Session,
  path: string,
  command: string,
  flags: SystemFlags,
): Promise<BlackBox> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const file = isFolder ? join(path, 'stateglass.yaml') : path;
  const box = await openUnlessProject(file, command);
  if (box !== undefined && (flags.environment ?? flags.set) !== undefined) {
    throw new StateglassError('INVALID_ARGUMENT', NO_PROJECT, { place: { file } });
  }
  const opened = box ?? (await (await import('./from-project.js')).fromProject(session, file, flags));
  if (opened.inputs.length === 0) {
    throw new StateglassError('INVALID_ALPHABET', 'There are no inputs. Name at least one.', {
      place: { file },
    });
  }
  return opened;
}

async function openUnlessProject(file: string, command: string): Promise<BlackBox | undefined> {
  const extension = extname(file).toLowerCase();
  if (/^\.ya?ml$/.test(extension)) return undefined;
  if (/^\.[cm]?[jt]s$/.test(extension)) {
    await refuseScript(file, command);
    const exported = await importModule(file);
    return 'symbols' in exported ? undefined : fromModule(exported, file);
  }
  const text = await readText(file);
  const content = recognize(text, file);
  const mayBeProject =
    content.type === 'project' ||
    (content.type === 'unknown' && !/^\.(?:dot|gv|mmd|mermaid)$/.test(extension));
  return mayBeProject ? undefined : fromModel(modelIn(content, text, file));
}
