/** A black box that can be put back to its start and given one input at a time. */
export interface System<I, O> {
  /** Called before each run. */
  reset(): void | Promise<void>;
  /** Gives the system one input and returns its answer. Outputs are compared by value. */
  step(input: I): O | Promise<O>;
  /** Called after each run, also after an error. */
  cleanup?(): void | Promise<void>;
  /** Called once, at the end. */
  close?(): void | Promise<void>;
}

/** A system, or a function that makes the copy with the given number, from 0. */
export type SystemSource<I, O> = System<I, O> | ((worker: number) => System<I, O> | Promise<System<I, O>>);
