/** Requests and answers between threads or machines: JSON that holds inputs, outputs and messages, and never code. */
import type { Alphabet } from '../../automata/alphabet.js';
import type { Word } from '../../automata/table.js';
import { decodeValue } from '../../automata/values.js';
import { type ErrorCode, messageOf, StateglassError } from '../../errors.js';
import type { PlacedIncident } from '../../oracles/incidents.js';
import { portable } from '../../oracles/portable.js';
import { type FailedRun, RunError } from '../../oracles/run-error.js';
import type { Cost } from '../../oracles/runner.js';

/** A `Request`, with values in place of numbers. */
export interface WireRequest {
  readonly word: readonly unknown[];
  /** Whether an acceptor's end mark follows the word. */
  readonly judged: boolean;
  /** For each input after the first `from`: its output in an array, or an empty array if any will do. */
  readonly expected: readonly (readonly unknown[])[];
  readonly from: number;
  readonly known: number;
}

export interface WireError {
  readonly code: ErrorCode;
  readonly message: string;
  /** The run in which the system threw it. */
  readonly run?: Omit<FailedRun, 'word' | 'previous'> & Record<'word' | 'previous', WireWord>;
}

type WireWord = Pick<WireRequest, 'word' | 'judged'>;

export interface WireIncident extends Omit<PlacedIncident, 'word'> {
  readonly word: readonly unknown[] | undefined;
}

export interface WireAnswer {
  readonly start: number;
  readonly outputs: readonly unknown[];
  /** What reached the system, also if it then broke. */
  readonly cost: Cost;
  readonly error?: WireError;
  /** Those of the runs that have ended since the last answer. */
  readonly incidents?: readonly WireIncident[];
}

/** One worker's line to wherever its requests are served. */
export interface Link {
  /** Nothing if the run that the request would go on with is lost, or the request itself. */
  send(request: WireRequest): Promise<WireAnswer | undefined>;
  /** Ends the open run. */
  end(): Promise<void>;
  close(): Promise<void>;
}

/** With `inputs`, the run of a `RunError` goes along. */
export function toWire(thrown: unknown, inputs?: Alphabet<unknown>): WireError {
  const code = thrown instanceof StateglassError ? thrown.code : 'SYSTEM_ERROR';
  if (!inputs || !(thrown instanceof RunError)) return { code, message: messageOf(thrown) };
  const { reason, run } = thrown;
  const [word, previous] = [wordToWire(run.word, inputs), wordToWire(run.previous, inputs)];
  return { code, message: reason.message, run: { ...run, word, previous } };
}

export function fromWire({ code, message, run }: WireError, inputs?: Alphabet<unknown>): StateglassError {
  const reason = new StateglassError(code, message);
  if (!inputs || !run) return reason;
  const [word, previous] = [wordFromWire(run.word, inputs), wordFromWire(run.previous, inputs)];
  return new RunError(reason, { ...run, word, previous }, inputs);
}

function wordToWire(word: Word, inputs: Alphabet<unknown>): WireWord {
  const judged = word.at(-1) === inputs.size;
  return {
    word: inputs.decode(judged ? word.slice(0, -1) : word).map((input) => portable(input, 'input')),
    judged,
  };
}

export function wordFromWire({ word, judged }: WireWord, inputs: Alphabet<unknown>): number[] {
  return inputs.encode(word.map((input) => decodeValue(input))).concat(judged ? [inputs.size] : []);
}
