/** Limits on a run. Each defaults to none. */
export interface Budget {
  /** The most inputs that may reach the system. */
  inputs?: number | undefined;
  /** The most resets that may reach the system. */
  resets?: number | undefined;
  seconds?: number | undefined;
  /** The most states that the model may have. */
  states?: number | undefined;
}

/** Thrown through learners and testers to end a run early. It never reaches the user. */
export class Stop extends Error {
  readonly reason: 'budget' | 'aborted';

  constructor(reason: 'budget' | 'aborted') {
    super(`Stopped: ${reason}`);
    this.reason = reason;
  }
}
