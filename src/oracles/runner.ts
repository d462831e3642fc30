/** What carries words to a system. Runners stack: one may wrap another, to record its answers or to try again. */
import type { Alphabet } from '../automata/alphabet.js';
import type { Interner } from '../automata/interner.js';
import { NONE, type Word } from '../automata/table.js';
import type { PlacedIncident } from './incidents.js';
import type { Routine } from './routine.js';

/** A whole word from the reset on, so that any runner can serve it. Its arrays are valid until it is answered. */
export interface Request {
  readonly word: Word;
  /** An output for each input of `word`. The run ends just after the first that differs; NONE matches any. */
  readonly expected: Word;
  /** The first `from` inputs are this runner's last run, which it may go on with. 0 asks for a new run. */
  readonly from: number;
  /** The outputs of the first `known` inputs are not needed. */
  readonly known: number;
  /** Whether the word is asked in order to check an earlier answer, so that no record of that answer will do. */
  readonly again?: boolean;
}

/** The request for a new run of `word` that no record may answer. */
export function rerunRequest(word: Word, expected: Word = word.map(() => NONE), known = 0): Request {
  return { word, expected, from: 0, known, again: true };
}

export interface Answer {
  /** The index in the word of the input that gave the first of `outputs`; at most the request's `known`. */
  readonly start: number;
  /** As the system gave them. They get their numbers later, in an order that does not depend on timing. */
  readonly outputs: readonly unknown[];
}

/** Work that yields requests for one runner, and is given their answers. */
export type Exchange<T> = Generator<Request, T, Answer>;

export interface Runner {
  run(request: Request): Routine<Answer>;
  /** Ends the open run, if there is one. */
  end(): Routine<void>;
  /** Called once, after `end`. */
  close(): Routine<void>;
}

export interface Cost {
  resets: number;
  inputs: number;
}

/** The clock of the budget of seconds, which is not charged for the replay of a journal. */
export interface Clock {
  /** To be called with each answer that is replayed. */
  pause(): void;
  /** Gives the run its whole budget from now on. */
  restart(): void;
}

/** What all runners of one oracle share. */
export interface RunnerContext {
  readonly inputs: Alphabet<unknown>;
  readonly outputs: Interner<unknown>;
  /**
   * Counts what a runner is about to send. If it says no, because the run is halted or the budget does not cover it,
   * the runner sends nothing more and answers with what it has.
   */
  readonly spend: (resets: number, inputs: number) => boolean;
  /** What has been spent. A runner that learns only afterwards what a request took corrects it here. */
  readonly cost: Cost;
  /** Aborted when the run stops. */
  readonly halt: AbortSignal;
  readonly clock: Clock;
  readonly onIncident: (incident: PlacedIncident) => void;
}

/** Makes the runner of the worker with the given number. */
export type RunnerSource = (context: RunnerContext, worker: number) => Runner | Promise<Runner>;

/** The workers of a run. */
export interface WorkerPool {
  readonly runners: RunnerSource;
  /** How many there are. Default: 1. */
  readonly parallel?: number | undefined;
  /** Where workers come and go: how many, at least 1, take tasks now that `asked` inputs have been asked. */
  readonly present?: ((asked: number) => number) | undefined;
}
