/** One run of one command. However it ends, what it opened is closed, and the user gets a reason and an exit code. */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StateglassError } from '../errors.js';
import { type BackgroundError, dueErrors, neverSettles, onBackgroundError } from '../oracles/background.js';
import { EXIT, type ExitCode, exitCodeOf } from './exit.js';
import { Printer } from './printer.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Under `npm run`, one Ctrl-C arrives twice: from the terminal and from npm. */
const SAME_PRESS_MS = 300;
const HURRIED_CLOSE_MS = 3000;
/** After an error in the background, a command has so long to close its system and save what it has. */
const WIND_DOWN_MS = 10_000;

export class Session extends Printer {
  readonly #abort = new AbortController();
  /** Aborted by the first Ctrl-C, or by an error in the background. A command then saves what it has, and ends. */
  readonly signal: AbortSignal = this.#abort.signal;
  readonly #closers: (() => unknown)[] = [];
  #isInterrupted = false;
  /** The first error that a user's code threw where nobody could catch it. */
  #background: BackgroundError | undefined;
  #hasReported = false;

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
    const overdue = this.#watchBackground();
    const settle = (work: Promise<ExitCode>, limit: Promise<ExitCode>): Promise<ExitCode> =>
      Promise.race([work, limit, overdue()]).catch((error: unknown) => this.#report(error));
    const code = await settle(action(), secondInterrupt);
    const hurry = secondInterrupt.then((forced) => sleep(HURRIED_CLOSE_MS, forced));
    const closed = await settle(this.#close(code), hurry);
    await dueErrors();
    return this.#background && !this.#hasReported ? this.#report(this.#background) : closed;
  }

  /** What a command prints after an error in the background is no result. */
  override printJson(result: object): void {
    if (!this.#background) super.printJson(result);
  }

  /**
   * Stops the command when a user's code throws where nobody can catch it, or leaves Node with nothing to wait for. The
   * result makes a promise that rejects if the command cannot end after that.
   */
  #watchBackground(): () => Promise<never> {
    let giveUp: (() => void) | undefined;
    const stop = (error: BackgroundError): void => {
      if (this.#background) return;
      this.#abort.abort((this.#background = error));
      setInterval(() => giveUp?.(), WIND_DOWN_MS).unref();
    };
    onBackgroundError(stop);
    process.on('beforeExit', () => {
      if (giveUp) setImmediate(() => (this.#background ? giveUp?.() : stop(neverSettles())));
    });
    return () =>
      new Promise((_, reject) => {
        giveUp = () => {
          giveUp = undefined;
          reject(this.#background!);
        };
      });
  }

  /** Resolves at the second Ctrl-C. */
  #secondInterrupt(): Promise<ExitCode> {
    let firstPress = 0;
    return new Promise((resolve) => {
      const onSignal = (): void => {
        if (!this.signal.aborted) {
          firstPress = performance.now();
          this.#isInterrupted = true;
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

  #report(thrown: unknown): ExitCode {
    if (thrown === this.#background && this.#hasReported) return EXIT.badSystem;
    // What an aborted command throws follows from the error in the background.
    const error = thrown instanceof StateglassError ? thrown : (this.#background ?? thrown);
    if (this.#isInterrupted && error instanceof Error && error.name === 'AbortError') return EXIT.interrupted;
    this.#hasReported = true;
    if (!(error instanceof StateglassError)) {
      this.say(
        `This is a fault in Stateglass. Please report it.\n${(error as Error)?.stack ?? messageOf(error)}`,
      );
      return EXIT.bug;
    }
    const { code, message, place } = error;
    this.say(message);
    super.printJson({ error: { code, message, ...place } });
    return this.#isInterrupted ? EXIT.interrupted : exitCodeOf(code);
  }
}
