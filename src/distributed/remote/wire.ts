/** Requests and answers between threads or machines: JSON that holds inputs, outputs and messages, and never code. */
import { type ErrorCode, messageOf, StateglassError } from '../../errors.js';
import type { PlacedIncident } from '../../oracles/incidents.js';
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
}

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

export function toWire(thrown: unknown): WireError {
  return {
    code: thrown instanceof StateglassError ? thrown.code : 'SYSTEM_ERROR',
    message: messageOf(thrown),
  };
}

export function fromWire({ code, message }: WireError): StateglassError {
  return new StateglassError(code, message);
}
