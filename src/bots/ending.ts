/** Why a run ended. */
export type Ending =
  /** The first bot said `exitAlgorithm`. */
  | 'done'
  /** `maxSteps` are spent. */
  | 'budget'
  /** The app has no way to the goal, no action that `crawl` asks for, or no form for the data. */
  | 'unreachable'
  /** The bot made a mistake: an index out of range, an unknown name, calls without end, or no suggestion at all. */
  | 'illegal'
  | 'aborted';

/** Thrown to end a run with a result. */
export class End extends Error {
  readonly ending: Ending;

  constructor(ending: Ending, reason: string) {
    super(reason);
    this.ending = ending;
  }
}
