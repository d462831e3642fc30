/** What a user says about a mapper, and the checks of it. */
import { compileCommand } from '../drivers/shared/command.js';
import { messageOf, refuseArgument, StateglassError } from '../errors.js';
import { type Scope, Template } from '../expressions/index.js';
import { didYouMean } from '../suggest.js';

export interface MapperOptions {
  /** A program that reads inputs on stdin and answers on stdout: a command line, or a list of its words. No shell runs it. */
  readonly exec?: string | readonly string[] | undefined;
  /** In place of `exec`: the `HOST:PORT` of a mapper that listens on TCP. */
  readonly connect?: string | undefined;
  /** The line that puts the system back to its start. Default: `reset`. */
  readonly reset?: string | undefined;
  /** Whether the mapper answers that line. Default: it is found out before the first input. */
  readonly resetAnswers?: boolean | undefined;
  /** How many milliseconds the start, a reset or an answer may take. Default: 10,000. */
  readonly timeout?: number | undefined;
  /** Where the program runs. Default: the current folder. */
  readonly cwd?: string | undefined;
  /** Added to the program's environment. */
  readonly env?: Readonly<Record<string, string>> | undefined;
}

export interface Program {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>>;
}

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** Options that were checked, with their defaults. */
export interface MapperSettings {
  readonly target: Program | Address;
  readonly reset: string;
  readonly resetAnswers: boolean | undefined;
  readonly timeout: number;
}

export const DEFAULT_RESET = 'reset';
const DEFAULT_TIMEOUT = 10_000;
const DAY = 86_400_000;
const KEYS = ['exec', 'connect', 'reset', 'resetAnswers', 'timeout', 'cwd', 'env'];
const ADDRESS = /^(?:tcp:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;
const ASSIGNMENT = /^([a-z_]\w*)=(.*)$/is;

export function settingsOf(options: MapperOptions): MapperSettings {
  const { exec, connect, reset = DEFAULT_RESET, resetAnswers, timeout = DEFAULT_TIMEOUT } = options;
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown !== undefined)
    refuseArgument(`A mapper has no option "${unknown}".${didYouMean(unknown, KEYS)}`);
  if ((exec === undefined) === (connect === undefined))
    refuseArgument('A mapper needs either "exec" or "connect", and not both.');
  if (connect !== undefined && (options.cwd ?? options.env) !== undefined)
    refuseArgument('"cwd" and "env" go with "exec".');
  if (typeof reset !== 'string' || !/^[^\r\n]+$/.test(reset))
    refuseArgument('The reset word must be one line of text, and not empty.');
  if (resetAnswers !== undefined && typeof resetAnswers !== 'boolean')
    refuseArgument('"resetAnswers" must be true or false.');
  if (typeof timeout !== 'number' || !(timeout > 0 && timeout <= DAY))
    refuseArgument('The timeout must be above 0, and 24 hours at most.');
  const target =
    exec !== undefined
      ? programOf(exec, options)
      : (addressOf(connect!) ??
        refuseArgument('Write the address of a mapper as HOST:PORT, such as 127.0.0.1:9000.'));
  return { target, reset, resetAnswers, timeout };
}

export function addressOf(text: string): Address | undefined {
  const [, bracketed, host = bracketed, digits] = ADDRESS.exec(text) ?? [];
  const port = Number(digits);
  return host !== undefined && port >= 1 && port <= 65_535 ? { host, port } : undefined;
}

/** As in a shell, `NAME=value` before the program goes to its environment. */
function programOf(exec: string | readonly string[], { cwd = '.', env }: MapperOptions): Program {
  const words = typeof exec === 'string' ? split(exec) : exec;
  if (!Array.isArray(words) || words.some((word) => typeof word !== 'string'))
    refuseArgument('"exec" must be a command line, or a list of its words.');
  const start = (words as string[]).findIndex((word) => !ASSIGNMENT.test(word));
  if (start === -1 || words[start] === '') refuseArgument("The mapper's command names no program.");
  const assigned = (words as string[]).slice(0, start).map((word) => ASSIGNMENT.exec(word)!.slice(1));
  return {
    command: words.slice(start),
    cwd,
    env: { ...env, ...(Object.fromEntries(assigned) as Record<string, string>) },
  };
}

function split(line: string): string[] {
  try {
    return compileCommand(new Template([line]))({} as Scope); // plain text reads no scope
  } catch (error) {
    return refuseArgument(`The mapper's command cannot be used. ${messageOf(error)}`);
  }
}

/** Why `input` cannot be sent to a mapper, if it cannot. */
export function faultOf(input: string, reset: string): string | undefined {
  if (input === '') return 'An input is empty.';
  if (/[\r\n]/.test(input))
    return `The input ${JSON.stringify(input)} has a line break, and must be one line.`;
  if (input !== reset) return undefined;
  return `"${input}" is the reset word, and cannot be an input too. Leave it out, or name another reset word.`;
}

export function checkInputs(inputs: readonly string[], reset: string): void {
  const seen = new Set<string>();
  for (const input of inputs) {
    const fault = seen.has(input) ? `The input "${input}" is named twice.` : faultOf(input, reset);
    if (fault !== undefined) throw new StateglassError('INVALID_ALPHABET', fault);
    seen.add(input);
  }
}
