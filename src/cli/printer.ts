/** All that a command prints: results to stdout, messages and progress to stderr, and secrets nowhere. */
import type { createLogUpdate } from 'log-update';
import { visible } from './words.js';

const REDRAW_MS = 100;
const FIRST_LINE_MS = 2000;
const LINE_AT_LEAST_EVERY_MS = 60_000;

export class Printer {
  /** Whether the user asked for `--json`. */
  readonly json: boolean;
  readonly #masks: ((text: string) => string)[] = [];
  #live: ReturnType<typeof createLogUpdate> | undefined;

  constructor(json: boolean) {
    this.json = json;
  }

  /** From now on, everything passes through `mask`. */
  addMask(mask: (text: string) => string): void {
    this.#masks.push(mask);
  }

  mask(text: string): string {
    return this.#masks.reduce((masked, mask) => mask(masked), text);
  }

  /** A message for people. */
  say(message: string): void {
    this.#write(process.stderr, `${visible(this.mask(message))}\n`);
  }

  warn(message: string): void {
    this.say(`Warning: ${message}`);
  }

  /** A part of the result as text. With `--json` it is left out. */
  print(text: string): void {
    if (!this.json) this.#write(process.stdout, `${visible(this.mask(text))}\n`);
  }

  /** The whole result, printed only with `--json`. */
  printJson(result: object): void {
    const masked = (_key: string, value: unknown): unknown =>
      typeof value === 'string' ? this.mask(value) : value;
    if (this.json) this.#write(process.stdout, `${JSON.stringify(result, masked)}\n`);
  }

  /** A file's content in place of a file. A mask could break its syntax, so its values must be masked already. */
  printDocument(content: () => string): void {
    if (!this.json) this.#write(process.stdout, content());
  }

  /**
   * Shows `status()` while `work` runs. On a terminal it is one line that is redrawn. Elsewhere it is plain lines, ever
   * further apart, so that a long run does not fill a log.
   */
  async withProgress<T>(status: () => string, work: () => Promise<T>): Promise<T> {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb') {
      const { createLogUpdate } = await import('log-update');
      this.#live = createLogUpdate(process.stderr, { showCursor: true }); // hiding it would take over Ctrl-C
    }
    let gap = FIRST_LINE_MS;
    let due = performance.now() + gap;
    const timer = setInterval(() => {
      if (this.#live) return this.#live(visible(this.mask(status())));
      if (performance.now() < due) return;
      this.say(status());
      gap = Math.min(gap * 2, LINE_AT_LEAST_EVERY_MS);
      due = performance.now() + gap;
    }, REDRAW_MS).unref();
    try {
      return await work();
    } finally {
      clearInterval(timer);
      this.#live?.clear();
      this.#live = undefined;
    }
  }

  #write(stream: NodeJS.WriteStream, text: string): void {
    this.#live?.clear();
    stream.write(text);
  }
}
