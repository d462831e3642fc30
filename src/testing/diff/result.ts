/** The same thing in each of two models. */
export interface Both<T> {
  a: T;
  b: T;
}

/** What a model answers. A partial model that has no transition gives no `output` key. */
export interface Reply {
  output?: unknown;
}

/** One input given to both models. Only the output of an initial state comes without an input. */
export interface DiffStep extends Both<Reply> {
  input?: unknown;
  same: boolean;
}

/** A state, and a shortest word that leads to it. */
export interface Located {
  state: number;
  word: unknown[];
}

/** A state that both models have, and its transitions that changed. */
export interface Site {
  state: Both<number>;
  word: unknown[];
  /** None, if it is the state's own output that changed. */
  inputs: unknown[];
}

/** One cause: the same change, wherever it was made. */
export interface Difference {
  /** Nearest first. */
  sites: Site[];
  /** If the output changed. */
  outputs?: Both<Reply>;
  /** If the target changed. A side that has no transition is `undefined`. */
  targets?: Both<Located | undefined>;
  /** A trace that shows the change at the first site; none if another difference hides it. */
  trace?: DiffStep[];
}

export interface ModelDiff {
  /** Whether the models have the same inputs, and answer every word alike. */
  equal: boolean;
  /** Inputs that only one model has. All else is about the inputs that they share. */
  inputsOnlyIn: Both<unknown[]>;
  /** A shortest trace on which the models differ. */
  trace: DiffStep[] | undefined;
  /** Nearest first. For 1-SEVPAs there is only the trace. */
  differences: Difference[];
  /** States that have no counterpart. */
  statesOnlyIn: Both<Located[]>;
  /**
   * Only if a model has no outputs, so that the two were compared by which words are possible: the outputs of the other
   * that were taken to refuse their input.
   */
  refusals?: unknown[];
}
