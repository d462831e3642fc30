/** The two ways to a mapper: the pipes of a program, and a TCP connection. */
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { resolve } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { SILENCE, within } from '../drivers/shared/messaging/within.js';
import { launch } from '../drivers/shared/process.js';
import { StateglassError } from '../errors.js';
import { systemError } from '../symbols/system-error.js';
import type { Address, Program } from './options.js';

/** How long a program's end and the end of its pipes may lie apart, in milliseconds. */
const EXIT_GRACE = 500;
/** A mapper that was launched a moment ago may not listen yet, so a refused connection is tried for this long. */
const LISTEN_GRACE = 1000;

export interface Link {
  readonly input: Writable;
  readonly output: Readable;
  readonly stderr?: Readable;
  /** Resolves once the mapper is gone and its output is read, with words that complete "The mapper ...". */
  readonly ended: Promise<string>;
  stop(): Promise<void>;
}

export async function launchProgram({ command, cwd, env }: Program, worker: number): Promise<Link> {
  const directory = resolve(cwd);
  const options = { cwd: directory, directory, env: { ...env, STATEGLASS_WORKER: String(worker) } };
  const launched = await launch(command, options).catch((error: unknown) => {
    if (!(error instanceof StateglassError) || !existsSync(resolve(cwd, command[0]!))) throw error;
    const advice = 'Put its interpreter before it, such as python3, or give the path of an executable file.';
    throw new StateglassError(error.code, `${error.message} ${advice}`, { cause: error.cause });
  });
  const { child } = launched;
  // A child of the mapper may keep the pipes open, and a mapper may close its stdout and live on.
  const closed = new Promise((done) => child.once('close', done));
  const ended = new Promise((done) => {
    child.once('exit', done);
    child.stdout.once('end', done);
  }).then(async () => {
    await within(closed, EXIT_GRACE);
    if (child.signalCode !== null) return `was ended by ${child.signalCode}`;
    return child.exitCode === null ? 'closed its stdout' : `ended with exit code ${child.exitCode}`;
  });
  return {
    input: child.stdin,
    output: child.stdout,
    stderr: child.stderr,
    ended,
    stop: () => launched.stop(),
  };
}

export async function connectTo(address: Address, timeout: number, signal: AbortSignal): Promise<Link> {
  const deadline = performance.now() + LISTEN_GRACE;
  for (;;) {
    // Without `noDelay`, an input after an unanswered reset would wait for a delayed acknowledgement.
    const socket = connect({ ...address, noDelay: true }).on('error', () => undefined);
    const ended = new Promise<string>((done) => socket.once('close', () => done('closed the connection')));
    try {
      if ((await within(once(socket, 'connect'), timeout, signal)) === SILENCE)
        throw Object.assign(new Error('Connecting timed out.'), { code: 'ETIMEDOUT' });
      return { input: socket, output: socket, ended, stop: () => Promise.resolve(void socket.destroy()) };
    } catch (error) {
      socket.destroy();
      signal.throwIfAborted();
      if ((error as NodeJS.ErrnoException).code !== 'ECONNREFUSED' || performance.now() > deadline)
        throw systemError(error, `The mapper at ${address.host}:${address.port}`);
      await sleep(50);
    }
  }
}
