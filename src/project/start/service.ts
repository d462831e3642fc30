/** One program of `start`: launched, awaited, and launched anew when it is asked to be or has died. */
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { launch, type Launched } from '../../drivers/shared/process.js';
import { StateglassError } from '../../errors.js';
import type { Endpoint } from '../../symbols/driver.js';
import type { Plan } from './plan.js';
import { isListening } from './ports.js';
import { UrlProbe } from './url-probe.js';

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
  readonly #probe: UrlProbe | undefined;
  #launched: Launched | undefined;
  #logged = false;
  #drained = false;
  /** The launch whose crash has been told. */
  #told: Launched | undefined;

  constructor(plan: Plan, directory: string, endpoints: readonly Endpoint[]) {
    this.plan = plan;
    this.name = basename(plan.command[0]!);
    this.#directory = directory;
    this.#probe = plan.ready.url === undefined ? undefined : new UrlProbe(plan.ready.url, endpoints);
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
      const awaited = await this.#awaited(deadline, signal);
      if (this.#end !== undefined && this.#end !== ready.exit) {
        if (!this.#drained) await setTimeout(100); // its last words may still be in the pipe
        throw new StateglassError('SYSTEM_ERROR', this.report());
      }
      if (awaited === undefined) return;
      if (late) {
        const cause = awaited.cause === undefined ? '' : `: ${awaited.cause}`;
        const message = this.report(`did not ${awaited.deed} within ${timeout} ms${cause}`);
        throw new StateglassError('SYSTEM_UNREACHABLE', message);
      }
      await setTimeout(pause);
      signal?.throwIfAborted();
    }
  }

  /** What it has yet to do, and what was seen in its place. */
  async #awaited(
    deadline: number,
    signal: AbortSignal | undefined,
  ): Promise<{ deed: string; cause?: string } | undefined> {
    const { port, log, exit } = this.plan.ready;
    if (exit !== undefined && this.#end === undefined) return { deed: 'end' };
    if (log !== undefined && !this.#logged) return { deed: `write ${JSON.stringify(log)}` };
    if (port !== undefined && !(await isOpen(port))) return { deed: `listen on port ${port}` };
    const cause = await this.#probe?.whyNotReady(deadline, signal);
    return cause === undefined ? undefined : { deed: `answer at ${this.#probe!.address}`, cause };
  }
}

async function isOpen(port: number): Promise<boolean> {
  return (await isListening(port, '127.0.0.1')) || isListening(port, '::1');
}
