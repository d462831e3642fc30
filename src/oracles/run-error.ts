/** Errors that a system throws in a run, with the inputs that led to them. */
import type { Alphabet } from '../automata/alphabet.js';
import type { Word } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { StateglassError, withoutPlace } from '../errors.js';
import { shellWord } from '../shell.js';

export interface FailedRun {
  /** What threw. `request` is for a run on a worker that was lost at an unknown point of it. */
  readonly phase: 'reset' | 'step' | 'cleanup' | 'request';
  /** The inputs since the reset, with the one that threw. An acceptor's word ends in the end mark. */
  readonly word: Word;
  /** The last run on this worker that had an answer and no error. Empty if there was none. */
  readonly previous: Word;
  /** Whether the error is a timeout, so that each try of it would take as long. */
  readonly isSlow?: boolean | undefined;
}

/** It has the code and the place of `reason`, and its message goes on with the word. */
export class RunError extends StateglassError {
  readonly reason: StateglassError;
  readonly run: FailedRun;

  constructor(
    reason: StateglassError,
    run: FailedRun,
    inputs: Alphabet<unknown>,
    whereabouts: string | undefined = describe(reason, run, inputs),
  ) {
    const { code, place } = reason;
    const lines = [withoutPlace(reason).trimEnd(), whereabouts];
    super(code, lines.filter(Boolean).join('\n'), { place, cause: reason.cause ?? reason });
    this.reason = reason;
    this.run = { isSlow: 'isSlow' in reason && reason.isSlow === true, ...run };
    for (const key of ['reason', 'run']) Object.defineProperty(this, key, { enumerable: false });
  }
}

function describe(
  { code }: StateglassError,
  { phase, word, previous }: FailedRun,
  inputs: Alphabet<unknown>,
): string | undefined {
  const [now, before] = [word, previous].map((one) => runText(inputs, one));
  // A client may connect only at the first input, which is then not to blame.
  if (code === 'SYSTEM_UNREACHABLE' && phase !== 'cleanup' && word.length <= 1)
    return previous.length > 0 ? `The last word that the system answered: ${before}` : undefined;
  if (phase === 'reset')
    return previous.length > 0
      ? `The reset had worked before. It failed after the word: ${before}`
      : undefined;
  if (phase === 'cleanup')
    return word.length > 0 ? `It showed in the clean-up after the word: ${now}` : undefined;
  return `It happened ${phase === 'step' ? 'at the end' : 'in the course'} of the word: ${now}`;
}

/** `argumentsOf` for a word of numbers. An acceptor's end mark is left out. */
export function runText(inputs: Alphabet<unknown>, word: Word): string {
  return argumentsOf(inputs.decode(word.filter((input) => input < inputs.size)));
}

/** A word as it can be pasted into a shell, after `stateglass run SYSTEM`. */
export function argumentsOf(word: readonly unknown[]): string {
  if (word.length === 0) return '(no inputs)';
  const names = word.map(textOf);
  // `run` cuts an argument at its commas and trims the parts, unless it is an input as it stands.
  const separator = names.some((name) => /,|^\s|\s$|^$/.test(name)) ? ' ' : ', ';
  return (names.some((name) => name.startsWith('-')) ? '-- ' : '') + names.map(shellWord).join(separator);
}
