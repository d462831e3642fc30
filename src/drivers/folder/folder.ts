/** A local folder: its files, and the programs that run in it. */
import { cp, mkdir, readdir, realpath, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { messageOf, StateglassError } from '../../errors.js';
import { dictionary, text, type Endpoint, type Query } from '../../symbols/index.js';
import {
  localPath,
  Sessions,
  type Command,
  type FileHost,
  type Files,
  type ProgramHost,
  type Running,
} from '../shared/hosts/index.js';
import { framing, timingShape } from '../shared/messaging/index.js';
import { launch } from '../shared/process.js';
import { Dialog, type DialogHost } from './dialog.js';
import { filesIn, inside } from './files.js';
import { ProgramWatch } from './program-watch.js';

export const settings = z.strictObject({
  fresh: z.boolean().default(true).describe('Empties the folder for each query. It must be empty at first.'),
  template: z.string().optional().describe('A folder of the project, which is copied in for each query.'),
  env: dictionary(text).optional().describe('Added to the environment of every program.'),
  program: z.array(text).min(1).optional().describe('A program and its arguments, for `send` and `receive`.'),
  framing: framing.default('lf'),
  ...timingShape,
});

type Settings = z.output<typeof settings>;

export class Folder implements FileHost, ProgramHost, DialogHost {
  readonly dialogs = new Sessions(async (query) => {
    const { name, settings } = this.#endpoint;
    const running = await this.start(query, { argv: settings.program!, env: {}, cwd: undefined });
    return new Dialog(running, settings, new ProgramWatch(running, query, name));
  });
  readonly #endpoint: Endpoint<Settings>;
  readonly #path: string;
  /** The real path of the folder that was found empty, if it is to be `fresh`. */
  readonly #ours: string | undefined;

  private constructor(endpoint: Endpoint<Settings>, path: string, ours: string | undefined) {
    this.#endpoint = endpoint;
    this.#path = path;
    this.#ours = ours;
  }

  /** Only a folder that was empty when the run began is ever emptied, so nobody's files are lost to a wrong URL. */
  static async open(endpoint: Endpoint<Settings>): Promise<Folder> {
    const path = localPath(endpoint);
    const { fresh, template } = endpoint.settings;
    if (!fresh && template !== undefined)
      throw new StateglassError(
        'INVALID_PROJECT',
        'A "template" would write over a folder that is not "fresh".',
      );
    if (fresh) {
      await mkdir(path, { recursive: true }).catch(cannot('The folder cannot be made'));
      if ((await readdir(path)).length > 0) {
        const advice = 'Name an empty or a new one, or add "fresh: false" to use it as it is.';
        throw new StateglassError(
          'INVALID_PROJECT',
          `The folder ${path} holds files, and would be emptied. ${advice}`,
        );
      }
    }
    return new Folder(endpoint, path, fresh ? await realpath(path) : undefined);
  }

  async reset(): Promise<void> {
    const { settings, directory } = this.#endpoint;
    await this.#empty();
    if (settings.template === undefined) return;
    const options = { recursive: true, verbatimSymlinks: true };
    await cp(resolve(directory, settings.template), this.#path, options).catch(
      cannot('"template" cannot be copied'),
    );
  }

  cleanup(): Promise<void> {
    return this.dialogs.cleanup();
  }

  close(): Promise<void> {
    return this.#empty();
  }

  withFiles<T>(_query: Query, work: (files: Files) => Promise<T>): Promise<T> {
    return work(filesIn(this.#path));
  }

  async start(_query: Query, { argv, env, cwd }: Command): Promise<Running> {
    const { settings, directory } = this.#endpoint;
    const launched = await launch(argv, {
      cwd: cwd === undefined ? this.#path : await inside(this.#path, cwd),
      env: { ...settings.env, ...env },
      directory,
    });
    const { child } = launched;
    const exit = new Promise<number | string>((done) =>
      child.once('close', (code, signal) => done(code ?? signal!)),
    );
    return {
      stdin: child.stdin,
      stdout: child.stdout,
      stderr: child.stderr,
      exit,
      stop: () => launched.stop(),
    };
  }

  /** The folder itself stays, for the system may be watching it. */
  async #empty(): Promise<void> {
    const ours = this.#ours;
    if (ours === undefined) return;
    await mkdir(this.#path, { recursive: true }).catch(cannot('The folder cannot be made'));
    const now = await realpath(this.#path);
    if (now !== ours)
      throw new StateglassError(
        'FILE_ACCESS',
        `A link now leads from ${this.#path} to ${now}. That is another folder, so it is not emptied.`,
      );
    const options = { recursive: true, force: true, maxRetries: 3 };
    await Promise.all((await readdir(ours)).map((name) => rm(join(ours, name), options)));
  }
}

const cannot =
  (what: string) =>
  (cause: unknown): never => {
    throw new StateglassError('FILE_ACCESS', `${what}: ${messageOf(cause)}`, { cause });
  };
