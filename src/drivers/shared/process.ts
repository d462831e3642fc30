/** Child processes that never outlive the run, nor do their own children. For Windows, see docs/drivers/programs.md. */
import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { messageOf, StateglassError } from '../../errors.js';

/** How long a program has to end by itself before it is killed. */
const GRACE = 3000;
const WINDOWS = process.platform === 'win32';

export interface LaunchOptions {
  readonly cwd: string;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>> | undefined;
  /** The programs that npm installed for this folder are found first. */
  readonly directory: string;
}

export interface Launched {
  readonly child: ChildProcessWithoutNullStreams;
  /** Ends the program and all that it started. */
  stop(): Promise<void>;
}

/** Starts a program with no shell, in a process group of its own. */
export async function launch(
  [program, ...args]: readonly string[],
  options: LaunchOptions,
): Promise<Launched> {
  const { cwd, directory } = options;
  if (!existsSync(cwd)) throw new StateglassError('FILE_ACCESS', `The folder ${cwd} does not exist.`);
  const env = { ...process.env, ...options.env };
  env.PATH = [...binFolders(directory), env.PATH ?? process.env.PATH].join(delimiter);
  const child = spawn(program!, args, { cwd, env, detached: !WINDOWS });
  await once(child, 'spawn').catch((cause: NodeJS.ErrnoException) => {
    const missing = cause.code === 'ENOENT';
    const message = `The program "${program}" ${missing ? 'is not installed, or not on PATH' : `cannot be run: ${messageOf(cause)}`}.`;
    throw new StateglassError(missing ? 'MISSING_DEPENDENCY' : 'SYSTEM_ERROR', message, { cause });
  });
  const pid = child.pid!;
  // The pipes close when the last process that inherited them has ended.
  const closed = new Promise((resolve) => child.once('close', resolve));
  child.stdin.on('error', () => undefined); // it need not read its input
  let release: (() => void) | undefined = watch(pid);
  const forget = (): void => (release = void release?.());
  // The number of an empty group may go to a stranger, who must get no signal.
  child.once('exit', () => (WINDOWS || !signalGroup(pid, 0)) && forget());
  const end = async (): Promise<void> => {
    for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
      if (release) signalGroup(pid, signal);
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, GRACE);
        void closed.then(() => resolve(clearTimeout(timer)));
      });
    }
    forget();
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  };
  let stopping: Promise<void> | undefined;
  return { child, stop: () => (stopping ??= end()) };
}

/** Whether the group still exists. */
function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return WINDOWS
      ? spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']).status === 0
      : process.kill(-pid, signal);
  } catch {
    return false;
  }
}

/**
 * No handler runs when this process is killed outright. So a small shell waits for the end of a pipe that only this
 * process holds open, and then kills the group. The result calls that watch off.
 */
function watch(pid: number): () => void {
  if (WINDOWS) return () => undefined; // there, Node ends its own children with it, but not theirs
  const watchdog = spawn('/bin/sh', ['-c', 'read released || kill -s KILL -- "-$0"', String(pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watchdog.on('error', () => undefined).unref();
  watchdog.stdin.on('error', () => undefined);
  return () => void watchdog.stdin.end('\n');
}

function binFolders(directory: string): string[] {
  const parent = dirname(directory);
  return [join(directory, 'node_modules', '.bin'), ...(parent === directory ? [] : binFolders(parent))];
}
