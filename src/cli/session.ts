/** One run of one command. However it ends, what it opened is closed, and the user gets a reason and an exit code. */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StateglassError } from '../errors.js';
import { EXIT, type ExitCode, exitCodeOf } from './exit.js';
import { Printer } from './printer.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Under `npm run`, one Ctrl-C arrives twice: from the terminal and from npm. */
const SAME_PRESS_MS = 300;
const HURRIED_CLOSE_MS = 3000;

export class Session extends Printer {
  readonly #abort = new AbortController();
  /** Aborted by the first Ctrl-C. A command then saves what it has, and returns `EXIT.interrupted`. */
  readonly signal: AbortSignal = this.#abort.signal;
  readonly #closers: (() => unknown)[] = [];

  /** Has `close` called when the command ends. What was opened last is closed first. */
  atEnd(close: () => unknown): void {
    this.#closers.push(close);
  }

  async run(action: () => Promise<ExitCode>): Promise<ExitCode> {
    const printed = new Set<string>(); // a file may be read twice
    process.removeAllListeners('warning').on('warning', ({ message }) => {
      if (!printed.has(message)) this.warn(message);
      printed.add(message);
    });
    const secondInterrupt = this.#secondInterrupt();
    const settle = (work: Promise<ExitCode>, limit: Promise<ExitCode>): Promise<ExitCode> =>
      Promise.race([work, limit, uncaughtFailure()]).catch((error: unknown) => this.#report(error));
    const code = await settle(action(), secondInterrupt);
    const hurry = secondInterrupt.then((forced) => sleep(HURRIED_CLOSE_MS, forced));
    return settle(this.#close(code), hurry);
  }

  /** Resolves at the second Ctrl-C. */
  #secondInterrupt(): Promise<ExitCode> {
    let firstPress = 0;
    return new Promise((resolve) => {
      const onSignal = (): void => {
        if (!this.signal.aborted) {
          firstPress = performance.now();
          this.say('Stopping. Press Ctrl-C again to leave without a result.');
          this.#abort.abort();
        } else if (performance.now() - firstPress > SAME_PRESS_MS) resolve(EXIT.interrupted);
      };
      for (const signal of SIGNALS) process.on(signal, onSignal);
    });
  }

  async #close(code: ExitCode): Promise<ExitCode> {
    for (let close = this.#closers.pop(); close !== undefined; close = this.#closers.pop()) {
      try {
        await close();
      } catch (error) {
        this.warn(`the system could not be closed: ${messageOf(error)}`);
      }
    }
    return code;
  }

  #report(error: unknown): ExitCode {
    if (this.signal.aborted && error instanceof Error && error.name === 'AbortError') return EXIT.interrupted;
    if (!(error instanceof StateglassError)) {
      this.say(
        `This is a fault in Stateglass. Please report it.\n${(error as Error)?.stack ?? messageOf(error)}`,
      );
      return EXIT.bug;
    }
    const { code, message, place } = error;
    this.say(message);
    this.printJson({ error: { code, message, ...place } });
    return this.signal.aborted ? EXIT.interrupted : exitCodeOf(code);
  }
}

/** Rejects when a user's code throws where nobody can catch it, or leaves Node with nothing to wait for. */
function uncaughtFailure(): Promise<never> {
  return new Promise((_, reject) => {
    process.on('uncaughtException', (cause) => {
      const message = `An error was thrown in the background: ${messageOf(cause)}`;
      reject(new StateglassError('SYSTEM_ERROR', message, { cause }));
    });
    process.once('beforeExit', () => {
      setImmediate(
        reject,
        new StateglassError('SYSTEM_ERROR', 'The system returned a promise that never settles.'),
      );
    });
  });
}
