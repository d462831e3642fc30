/** The system's answer was not the one that a step asked for. */
export interface Failure {
  /** What differed. It is shown in traces, and is never part of an output. */
  readonly failure: string;
  /** @internal The `errorOutput` of the outermost failed step that has one. */
  readonly output?: string | undefined;
  /** @internal A `send` without an acknowledgement failed only because an earlier step had found its connection closed. */
  readonly isUnsent?: boolean;
}

/** A `goto` on its way to the list of steps that holds its label. */
export interface Jump {
  readonly jump: string;
}

/** How a step ends: with nothing if it passes. An error is thrown instead. */
export type Outcome = Failure | Jump | undefined | void;

export function isFailure(outcome: Outcome): outcome is Failure {
  return typeof outcome === 'object' && 'failure' in outcome;
}

/** A failure for what a check or a pattern found to differ, or a pass if it found nothing. */
export function failureIf(difference: string | undefined): Failure | undefined {
  return difference === undefined ? undefined : { failure: difference };
}
