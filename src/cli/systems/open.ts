import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { StateglassError } from '../../errors.js';
import { readText } from '../../formats/decode.js';
import { modelIn, recognize } from '../../formats/recognize.js';
import type { BlackBox } from '../../systems/black-box.js';
import { fromModel } from '../../systems/from-model.js';
import { fromModule, importModule } from '../../systems/from-module.js';
import type { Session } from '../session.js';
import { closedAtEnd } from './closing.js';
import type { SystemFlags } from './flags.js';

/**
 * The system that a project file, a model file, a module or a folder with a `stateglass.yaml` stands for. Nothing is
 * started until a copy is asked for. Each copy is closed when the session ends, unless it was closed before.
 */
export async function openSystem(session: Session, path: string, flags: SystemFlags): Promise<BlackBox> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const file = isFolder ? join(path, 'stateglass.yaml') : path;
  const box = await openUnlessProject(file);
  if (box !== undefined && (flags.environment ?? flags.set) !== undefined) {
    const message = '--environment and --set are for projects, and this is none.';
    throw new StateglassError('INVALID_ARGUMENT', message, { place: { file } });
  }
  const opened = box ?? (await (await import('./from-project.js')).fromProject(session, file, flags));
  if (opened.inputs.length === 0) {
    throw new StateglassError('INVALID_ALPHABET', 'There are no inputs. Name at least one.', {
      place: { file },
    });
  }
  return opened.kind === 'reactive' ? { ...opened, system: closedAtEnd(session, opened.system) } : opened;
}

async function openUnlessProject(file: string): Promise<BlackBox | undefined> {
  const extension = extname(file).toLowerCase();
  if (/^\.ya?ml$/.test(extension)) return undefined;
  if (/^\.[cm]?[jt]s$/.test(extension)) {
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
