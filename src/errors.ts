/** What went wrong, for programs to tell apart. Messages may change between releases; codes do not. */
export type ErrorCode =
  /** An option or argument has a value that makes no sense. */
  | 'INVALID_ARGUMENT'
  /** An alphabet is empty, repeats a symbol, or does not match the one it is combined with. */
  | 'INVALID_ALPHABET'
  /** A word holds a symbol that is not in the alphabet. */
  | 'UNKNOWN_INPUT'
  /** A model cannot be read or is no deterministic automaton. */
  | 'INVALID_MODEL'
  /** A project, or an expression in it, is wrong. */
  | 'INVALID_PROJECT'
  /** Some other file (a suite, a journal, a document to import) does not hold what it should. */
  | 'INVALID_FILE'
  /** A file cannot be opened or written. */
  | 'FILE_ACCESS'
  /** An input is past a stated limit of size or nesting. */
  | 'LIMIT_EXCEEDED'
  /** An optional package or program is not installed. */
  | 'MISSING_DEPENDENCY'
  /** The system cannot be reached. This may pass, so the query is worth another try. */
  | 'SYSTEM_UNREACHABLE'
  /** The system, or the code that drives it, broke in a way that another try will not mend. */
  | 'SYSTEM_ERROR'
  /** The system gave two answers to one word. */
  | 'SYSTEM_INCONSISTENT'
  /** The system's states grow without end, so no finite model fits it. */
  | 'SYSTEM_UNBOUNDED'
  /** A tester gave a word on which the hypothesis and the system agree. */
  | 'INVALID_COUNTEREXAMPLE'
  /** The system does not do what its model says. */
  | 'NOT_CONFORMING';

/** Where in a user's text something is. Lines and columns count from 1. */
export interface Place {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** `message` after `file:line:column: `, as far as those are known. */
export function withPlace(message: string, place: Place | undefined): string {
  const { file, line, column } = place ?? {};
  const where = [file, line, column].filter((part) => part !== undefined).join(':');
  return where ? `${where}: ${message}` : message;
}

/** The message of `error` without the place that it starts with. */
export function withoutPlace({ message, place }: StateglassError): string {
  return message.slice(withPlace('', place).length);
}

/** The base of every error that Stateglass throws on purpose. With a place, the message starts `file:line:column: `. */
export class StateglassError extends Error {
  override name = 'StateglassError';
  readonly code: ErrorCode;
  readonly place: Place | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    options: { place?: Place | undefined; cause?: unknown } = {},
  ) {
    super(withPlace(message, options.place), 'cause' in options ? { cause: options.cause } : {});
    this.code = code;
    this.place = options.place;
  }
}

export function refuseArgument(message: string): never {
  throw new StateglassError('INVALID_ARGUMENT', message);
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
