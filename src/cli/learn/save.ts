import { basename, dirname, resolve } from 'node:path';
import type { AnyModel } from '../../automata/kinds.js';
import { formatOf, writeModel, WRITERS } from '../../formats/model-file.js';
import { writeWhole } from '../../formats/write-file.js';
import type { Curve } from '../../report/curve.js';
import type { LearningRun } from '../../report/sections.js';
import type { Session } from '../session.js';

/** A model that took hours is not lost to a full disk: it is printed instead. */
export async function save(session: Session, model: AnyModel, file: string): Promise<void> {
  try {
    await writeModel(file, model);
  } catch (error) {
    session.printDocument(() => WRITERS[formatOf(file)](model));
    throw error;
  }
  session.say(`  Written: ${file}`);
}

export type ReportWriter = (file: string, model: AnyModel, run: LearningRun) => Promise<void>;

export function reportWriter(session: Session, curve: Curve, system: string): ReportWriter {
  const path = resolve(system);
  const title = basename(basename(path) === 'stateglass.yaml' ? dirname(path) : path);
  return async (file, model, run) => {
    const { toHtml } = await import('../../report/html.js');
    const learning = { ...run, curve: curve.points };
    await writeWhole(file, await toHtml(model, { title, learning, mask: (text) => session.mask(text) }));
  };
}
