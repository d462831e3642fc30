/** Notices when the messages of a dialog are not the program's answers: it has crashed, or they are its error stream. */
import type { Query } from '../../symbols/index.js';
import type { Running } from '../shared/hosts/index.js';

/** So many of the last lines of the error stream are quoted. */
const LAST_LINES = 3;

export class ProgramWatch {
  /** Whether a step has asked for the exit code, which is then an answer. */
  isExitExpected = false;
  readonly #query: Query;
  readonly #endpoint: string;
  readonly #lastLines: string[] = [];
  #exit: { code: number | string; depth: number } | undefined;
  /** The first line of the error stream that a step took without asking for that stream. */
  #stray: { line: string; depth: number } | undefined;

  constructor(running: Running, query: Query, endpoint: string) {
    this.#query = query;
    this.#endpoint = endpoint;
    void running.exit.then((code) => {
      if (!query.incidents.isEnding) this.#exit = { code, depth: query.incidents.depth };
    });
    query.incidents.addClue(() => this.#state());
  }

  #state(): string | undefined {
    const lines = this.#lastLines.map((line) => `\n  ${this.#query.incidents.quote(line)}`).join('');
    const program = `The program of the endpoint "${this.#endpoint}"`;
    const end = this.isExitExpected ? undefined : this.#exit?.code;
    if (end === undefined) return lines ? `${program} last wrote to stderr:${lines}` : undefined;
    const words = lines ? `Its last lines on stderr:${lines}` : 'It wrote nothing to stderr.';
    return `${program} has ended with ${typeof end === 'number' ? 'code ' : ''}${end}. ${words}`;
  }

  wroteError(line: string): void {
    if (line.trim() !== '' && this.#lastLines.push(line) > LAST_LINES) this.#lastLines.shift();
  }

  tookError(line: string): void {
    const { isEnding, depth } = this.#query.incidents;
    if (!isEnding) this.#stray ??= { line, depth };
  }

  /** To be called at the end of the query, when all its secrets are known. */
  report(): void {
    const { incidents } = this.#query;
    const subject = `endpoint ${this.#endpoint}`;
    const program = `The program of the endpoint "${this.#endpoint}"`;
    if (this.#exit && this.#exit.code !== 0 && !this.isExitExpected) {
      const message =
        `${program} ${incidents.crash(this.#exit.code, this.#lastLines)} The answers after that are those of a ` +
        'program that has ended. Mend the program; if it should end so, read its exit code with the step "close".';
      incidents.add({ code: 'PROGRAM_CRASHED', subject, message, depth: this.#exit.depth });
    }
    if (this.#stray) {
      const message =
        `${program} wrote ${incidents.quote(this.#stray.line)} to stderr, and "receive" took that for an answer. ` +
        'It is likely a log line or a traceback. To leave stderr out, add "where: { fields: { stream: stdout } }" to ' +
        'each "receive"; if it does hold answers, join the streams with 2>&1.';
      incidents.add({ code: 'STDERR_AS_OUTPUT', subject, message, depth: this.#stray.depth });
    }
  }
}
