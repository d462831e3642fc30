/** One program of `start`: launched, awaited, and launched anew when it is asked to be or has died. */
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { launch, type Launched } from '../../drivers/shared/process.js';
import { StateglassError } from '../../errors.js';
import type { Plan } from './plan.js';
import { isListening } from './ports.js';

const LOG_LIMIT = 64 * 1024;
const LAST_LINES = 10;
const LAST_LINES_OF_CRASH = 3;
/** How long a stopped program's port may take to close, in milliseconds. */
const PORT_RELEASE = 2000;

export class Service {
  readonly plan: Plan;
  readonly name: string;
  /** The end of what it wrote to stdout and stderr. */
  log = '';
  readonly #directory: string;
  #launched: Launched | undefined;
  #logged = false;
  #drained = false;
  /** The launch whose crash has been told. */
  #told: Launched | undefined;

  constructor(plan: Plan, directory: string) {
    this.plan = plan;
    this.name = basename(plan.command[0]!);
    this.#directory = directory;
  }

  /** The exit code or the signal, once it has ended. */
  get #end(): number | string | undefined {
    return this.#launched?.child.exitCode ?? this.#launched?.child.signalCode ?? undefined;
  }

  /** Whether it has ended although it should serve. */
  get hasDied(): boolean {
    return this.plan.ready.exit === undefined && this.#end !== undefined;
  }

  get isUp(): boolean {
    return this.#launched !== undefined && !this.hasDied;
  }

  /** Its exit code or signal and its last lines, if it has died of an error. Each crash is given once. */
  takeCrash(): { end: number | string; lastLines: string[] } | undefined {
    const end = this.#end;
    if (!this.hasDied || !end || this.#told === this.#launched) return undefined;
    this.#told = this.#launched;
    return { end, lastLines: this.log.trimEnd().split('\n').slice(-LAST_LINES_OF_CRASH) };
  }

  /** How it ended, or that it has not, with its last lines. */
  report(state: string = `ended with ${typeof this.#end === 'number' ? 'code ' : ''}${this.#end}`): string {
    const lines = this.log.trimEnd().split('\n').slice(-LAST_LINES);
    const words =
      this.log.trim() === '' ? '' : ` Its last output:\n${lines.map((line) => `  ${line}`).join('\n')}`;
    return `The program "${this.name}" ${state}.${words}`;
  }

  async start(signal: AbortSignal | undefined): Promise<void> {
    const { command, cwd, env, files, ready } = this.plan;
    await this.stop();
    if (ready.port !== undefined && (await isOpen(ready.port))) {
      const message = `Port ${ready.port} is in use before "${this.name}" is launched. Use \${port} for a free one.`;
      throw new StateglassError('SYSTEM_UNREACHABLE', message);
    }
    for (const [file, content] of files) {
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, content);
    }
    [this.log, this.#logged, this.#drained] = ['', false, false];
    this.#launched = await launch(command, { cwd, env, directory: this.#directory });
    const { child } = this.#launched;
    if (ready.exit !== undefined) child.stdin.end();
    child.once('close', () => (this.#drained ||= this.#launched?.child === child));
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (chunk: string) => {
        const log = this.log + stripVTControlCharacters(chunk);
        this.#logged ||= ready.log !== undefined && log.includes(ready.log);
        this.log = log.slice(-LOG_LIMIT);
      });
    }
    try {
      await this.#awaitReady(signal);
    } catch (thrown) {
      await this.stop();
      throw thrown;
    }
  }

  async stop(): Promise<void> {
    if (!this.#launched) return;
    await this.#launched.stop();
    this.#launched = undefined;
    // A child of the program that had to be killed holds its port a moment longer.
    const { port } = this.plan.ready;
    const deadline = performance.now() + PORT_RELEASE;
    while (port !== undefined && performance.now() < deadline && (await isOpen(port))) await setTimeout(2);
  }

  async #awaitReady(signal: AbortSignal | undefined): Promise<void> {
    const { ready, timeout } = this.plan;
    const deadline = performance.now() + timeout;
    for (let pause = 2; ; pause = Math.min(pause * 1.5, 25)) {
      const late = performance.now() > deadline;
      const awaited = await this.#awaited();
      if (this.#end !== undefined && this.#end !== ready.exit) {
        if (!this.#drained) await setTimeout(100); // its last words may still be in the pipe
        throw new StateglassError('SYSTEM_ERROR', this.report());
      }
      if (awaited === undefined) return;
      if (late)
        throw new StateglassError(
          'SYSTEM_UNREACHABLE',
          this.report(`did not ${awaited} within ${timeout} ms`),
        );
      await setTimeout(pause);
      signal?.throwIfAborted();
    }
  }

  /** What it has yet to do. */
  async #awaited(): Promise<string | undefined> {
    const { port, url, log, exit } = this.plan.ready;
    if (exit !== undefined && this.#end === undefined) return 'end';
    if (log !== undefined && !this.#logged) return `write ${JSON.stringify(log)}`;
    if (port !== undefined && !(await isOpen(port))) return `listen on port ${port}`;
    if (url !== undefined && !(await answers(url))) return `answer at ${url}`;
    return undefined;
  }
}

async function isOpen(port: number): Promise<boolean> {
  return (await isListening(port, '127.0.0.1')) || isListening(port, '::1');
}

async function answers(url: string): Promise<boolean> {
  try {
    const response = await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(2000) });
    await response.body?.cancel();
    return response.status < 500;
  } catch {
    return false;
  }
}
