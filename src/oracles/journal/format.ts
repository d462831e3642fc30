/**
 * The journal is JSON Lines, and is only ever appended to. Inputs and outputs are spelt out once, and numbered in the
 * order of their lines. Every line makes sense given those before it, so any prefix of a journal is a journal.
 */

export const VERSION = 1;

export interface Header {
  readonly stateglass: 'journal';
  readonly version: number;
  /** An acceptor's verdicts and a system's outputs do not mix. */
  readonly of: 'system' | 'dfa' | 'sevpa';
}

/** An input whose fingerprint has changed gets a new line, and with it a new number. */
export interface InputLine {
  readonly input: unknown;
  readonly fingerprint?: string | undefined;
}

export interface OutputLine {
  readonly output: unknown;
}

/**
 * One request and its answer. Its word is the first `kept` inputs of the same worker's last line, and then `inputs`,
 * with END for an acceptor's end mark. `outputs` are those from the index `start` on. `known` and `again` tell which
 * request it was.
 */
export type AnswerLine = readonly [
  worker: number,
  kept: number,
  inputs: readonly number[],
  start: number,
  outputs: readonly number[],
  known: number,
  again: 0 | 1,
];

export const END = -1;

/** From when `asked` inputs had been asked, so many workers took tasks. */
export interface WorkersLine {
  readonly workers: number;
  readonly asked: number;
}

/** The run ended because the system gave this word several answers. None of them is to be believed. */
export interface InvalidatedLine {
  readonly disputed: readonly number[];
}

/** Whether the check for unbounded growth, which a limit on the states turns off, ran when `asked` inputs had been asked. */
export interface GrowthLine {
  readonly pumped: boolean;
  readonly asked: number;
}

/** Something went wrong after `word` that shows in no answer. The line counts for as long as answers to that word do. */
export interface IncidentLine {
  readonly incident: string;
  readonly subject: string;
  readonly message: string;
  readonly word: readonly number[] | undefined;
}

/**
 * The run's model at that moment, in the JSON format, deflated and in Base64. It is `finished` if testing has accepted it.
 * The line also counts as that of an output, so that releases which know no such line can read past it.
 */
export interface ModelLine extends OutputLine {
  readonly finished: boolean;
  readonly model: string;
  /** Only at the end of a run, and only if there are any. */
  readonly caveats?: readonly { readonly code: string; readonly message: string }[];
}

export type Line =
  InputLine | OutputLine | AnswerLine | WorkersLine | InvalidatedLine | GrowthLine | IncidentLine | ModelLine;

export function isAnswer(line: Line): line is AnswerLine {
  return Array.isArray(line);
}
