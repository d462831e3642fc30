/**
 * The model and the report of a run that is not over, or that broke off. They go beside the files that were asked for,
 * as `NAME.partial.EXT`, because those may hold a better model.
 */
import { rm } from 'node:fs/promises';
import { extname, resolve } from 'node:path';
import type { AnyModel } from '../../automata/kinds.js';
import { messageOf } from '../../errors.js';
import { maskModel } from '../../formats/mask-model.js';
import { writeModel } from '../../formats/model-file.js';
import type { Snapshot } from '../../learning/result.js';
import type { Session } from '../session.js';
import { type ReportWriter, save } from './save.js';
import { describeModel } from './summary.js';

const FIRST_WRITE_MS = 3000;
const WRITE_EVERY_MS = 5000;
/** A large model is written less often, so that writing stays a small part of the run. */
const MS_PER_TRANSITION = 0.2;

export interface Targets {
  readonly files: readonly string[];
  readonly report: string | undefined;
  /** The other files that the command uses. None of them is ever replaced. */
  readonly sources: readonly string[];
  readonly writeReport: ReportWriter;
}

export class PartialFiles {
  readonly #session: Session;
  readonly #targets: Targets;
  readonly #models: readonly string[];
  readonly #reports: readonly string[];
  #snapshot: (() => Snapshot<AnyModel>) | undefined;
  #timer: NodeJS.Timeout | undefined;
  #writing: Promise<void> | undefined;

  constructor(session: Session, targets: Targets) {
    const { files, report, sources } = targets;
    const reports = report === undefined ? [] : [report];
    const taken = new Set([...files, ...reports, ...sources].map((file) => resolve(file)));
    const beside = (asked: readonly string[]): string[] =>
      asked
        .filter(extname)
        .map((file) => file.replace(/\.[^.]+$/, '.partial$&'))
        .filter((file) => !taken.has(resolve(file)));
    [this.#session, this.#targets] = [session, targets];
    [this.#models, this.#reports] = [beside(files), beside(reports)];
  }

  /** Writes what `snapshot` gives every few seconds, until `remove` or `salvage`. */
  watch(snapshot: () => Snapshot<AnyModel>): void {
    if (this.#models.length + this.#reports.length === 0) return;
    this.#snapshot = () => {
      const { model, ...run } = snapshot();
      return { model: maskModel(model, (text) => this.#session.mask(text)), ...run };
    };
    this.#writeAfter(FIRST_WRITE_MS);
  }

  /** Ends the writing, and leaves the files. */
  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    await this.#writing;
  }

  /** For a run whose result is saved: deletes the files, if this run wrote them. */
  async remove(): Promise<void> {
    await this.stop();
    for (const file of this.#writing ? [...this.#models, ...this.#reports] : [])
      await rm(file, { force: true }).catch(() => {});
  }

  /** For a run that broke off: writes the files a last time, if there is a hypothesis or they exist already. */
  async salvage(): Promise<void> {
    await this.stop();
    if (!this.#snapshot) return;
    const { model, ...run } = this.#snapshot();
    if (run.stats.rounds === 0 && !this.#writing) return;
    const session = this.#session;
    const tell = (error: unknown): void => session.say(messageOf(error));
    session.say(`The run broke off. The best model so far is ${describeModel(model)}.`);
    for (const file of this.#models) await save(session, model, file).catch(tell);
    for (const file of this.#reports) {
      const writing = this.#targets.writeReport(file, model, { ...run, stopped: 'failed' });
      await writing.then(() => session.say(`  Report:  ${file}`), tell);
    }
  }

  #writeAfter(milliseconds: number): void {
    this.#timer = setTimeout(() => {
      this.#writing = this.#write(!this.#writing).catch((error: unknown) =>
        this.#session.warn(`the model so far is not kept on disk: ${messageOf(error)}`),
      );
    }, milliseconds).unref();
  }

  async #write(isFirst: boolean): Promise<void> {
    const { model, ...run } = this.#snapshot!();
    for (const file of this.#models) await writeModel(file, model);
    for (const file of this.#reports)
      await this.#targets.writeReport(file, model, { ...run, stopped: 'running' });
    if (!this.#timer) return;
    if (isFirst)
      this.#session.say(`The model so far is kept in ${[...this.#models, ...this.#reports].join(' and ')}.`);
    this.#writeAfter(Math.max(WRITE_EVERY_MS, MS_PER_TRANSITION * model.size * model.inputs.length));
  }
}
