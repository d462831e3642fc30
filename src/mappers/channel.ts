/** Lines to and from one launch of a mapper, or one connection to it, with a record of them for error messages. */
import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import { Framer } from '../drivers/shared/messaging/framing.js';
import { MESSAGE_LIMIT } from '../drivers/shared/messaging/errors.js';
import { within } from '../drivers/shared/messaging/within.js';
import { StateglassError } from '../errors.js';
import { warnOnce } from '../warn.js';
import type { Link } from './link.js';

/** The most lines that a mapper may write before one is taken, or before its first answer. */
export const LINE_LIMIT = 10_000;
const KEPT_STDERR = 64 * 1024;
const SHOWN_STDERR = { lines: 30, characters: 4000 };
const SHOWN_LINES = { lines: 8, characters: 200 };

/** What the surroundings of a mapper may add. */
export interface Hooks {
  /** Ends the wait that is under way. */
  readonly signal?: AbortSignal | undefined;
  /** Hears of every line. Those of stderr are of the kind `log`. */
  readonly trace?: ((kind: 'sent' | 'received' | 'log', line: string) => void) | undefined;
  /** Hides secrets in what messages quote. */
  readonly mask?: ((text: string) => string) | undefined;
}

export class Channel {
  /** Why no more lines will come, in words that complete "The mapper ...". */
  end: string | undefined;
  /** How many lines have come. */
  received = 0;
  readonly #link: Link;
  readonly #hooks: Hooks;
  readonly #framer = new Framer('lf');
  readonly #waiting: string[] = [];
  readonly #recent: string[] = [];
  #stderr = '';
  #wake: (() => void) | undefined;

  constructor(link: Link, hooks: Hooks) {
    this.#link = link;
    this.#hooks = hooks;
    link.output.on('data', (chunk: Buffer) => this.#read(chunk));
    link.stderr?.setEncoding('utf8').on('data', (text: string) => this.#log(text));
    void link.ended.then((end) => this.#finish(end));
  }

  /** Whether a line has come that was not taken. */
  get hasLine(): boolean {
    return this.#waiting.length > 0;
  }

  send(line: string): void {
    this.#record('sent', line);
    this.#link.input.write(`${line}\n`);
  }

  /** The next line, or nothing after `timeout` milliseconds. It throws if the mapper is gone. */
  async next(timeout: number): Promise<string | undefined> {
    await this.wait(timeout);
    if (!this.hasLine) this.checkAlive();
    return this.#waiting.shift();
  }

  /** Waits for a line or for the mapper's end, `timeout` milliseconds at most. */
  async wait(timeout: number): Promise<void> {
    if (this.hasLine || this.end !== undefined) return;
    await within(new Promise<void>((wake) => (this.#wake = wake)), timeout, this.#hooks.signal);
  }

  /** Whether the mapper ends within `timeout` milliseconds. */
  async ends(timeout: number): Promise<boolean> {
    await within(this.#link.ended, timeout, this.#hooks.signal);
    return this.end !== undefined;
  }

  /** Tells the mapper that no more lines follow. */
  closeInput(): void {
    this.#link.input.end();
  }

  /** Takes what has come of a line that has not ended. */
  takeUnfinished(): string | undefined {
    return this.#framer.rest().map(decode)[0];
  }

  stop(): Promise<void> {
    this.#finish('was stopped');
    return this.#link.stop();
  }

  quote(line: string): string {
    return JSON.stringify(this.#shorten(line));
  }

  /** Throws if the mapper is gone. */
  checkAlive(): void {
    if (this.end !== undefined) throw this.error(`The mapper ${this.end}.`);
  }

  /** An error that has the last lines and the end of stderr below `message`. */
  error(message: string): StateglassError {
    const stderr = this.#mask(stripVTControlCharacters(this.#stderr)).trimEnd();
    const log = stderr.slice(-SHOWN_STDERR.characters).split(/\r?\n/).slice(-SHOWN_STDERR.lines);
    const recent = this.#recent.map((line) => this.#shorten(line));
    const section = (title: string, lines: string[]): string =>
      lines.join('') === '' ? '' : `\n${[title, ...lines].join('\n  ')}`;
    return new StateglassError(
      'SYSTEM_ERROR',
      message +
        section('The last lines sent (>) and received (<):', recent) +
        section('The end of its stderr:', log),
    );
  }

  #read(chunk: Buffer): void {
    if (this.end !== undefined) return;
    let lines: Buffer[];
    try {
      lines = this.#framer.push(chunk);
    } catch {
      return this.#finish(`wrote a line that is longer than the limit of ${MESSAGE_LIMIT / 2 ** 20} MB`);
    }
    for (const line of lines.map(decode)) {
      if (this.#waiting.length === LINE_LIMIT) return this.#finish('writes lines without end');
      this.received++;
      this.#record('received', line);
      this.#waiting.push(line);
      this.#wake?.();
    }
  }

  #log(text: string): void {
    const { trace } = this.#hooks;
    // Only whole lines are traced, so that no secret is cut in two.
    if (trace) {
      const unfinished = this.#stderr.slice(this.#stderr.lastIndexOf('\n') + 1);
      for (const line of (unfinished + text).split(/\r?\n/).slice(0, -1)) trace('log', line);
    }
    this.#stderr = (this.#stderr + text).slice(-KEPT_STDERR);
  }

  #record(kind: 'sent' | 'received', line: string): void {
    this.#hooks.trace?.(kind, line);
    if (this.#recent.push(`${kind === 'sent' ? '>' : '<'} ${line}`) > SHOWN_LINES.lines) this.#recent.shift();
  }

  #finish(end: string): void {
    this.end ??= end;
    this.#wake?.();
  }

  #shorten(line: string): string {
    const text = this.#mask(line); // before cutting, which could leave half a secret
    return text.length > SHOWN_LINES.characters ? `${text.slice(0, SHOWN_LINES.characters)}...` : text;
  }

  #mask(text: string): string {
    return this.#hooks.mask?.(text) ?? text;
  }
}

/** Different bytes give different text, which would not hold with a replacement character. */
function decode(line: Buffer): string {
  if (isUtf8(line)) return line.toString().replace(/^\uFEFF/, '');
  warnOnce('The mapper wrote a line that is not UTF-8, and it was read as Windows-1252.');
  return new TextDecoder('windows-1252').decode(line, { stream: true });
}
