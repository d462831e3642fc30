import type { Caveat } from '../caveat.js';
import { StateglassError, withoutPlace } from '../errors.js';
import type { Cost } from '../oracles/runner.js';

/** What a run has cost. `resets` and `inputs` are what reached the system. */
export interface Stats extends Cost {
  /** The part of the cost that went into hunting counterexamples. The rest went into building hypotheses. */
  testing: Cost;
  /** What the answers that came from the journal were worth. They are no part of the cost. */
  replayed: Cost;
  /** The part of the cost that went into asking for a sample of those answers again, if that was due. */
  spotCheck?: Cost;
  /** How many of the system's answers lost a vote. */
  outvoted: number;
  /** How many hypotheses were made. */
  rounds: number;
  seconds: number;
}

export interface Progress extends Stats {
  phase: 'learning' | 'testing';
  /** How many states have been found. */
  states: number;
}

/** Where the system cannot differ from the model, given all its answers in the run. */
export interface RuledOut {
  /** Every word of up to this many inputs was answered as the model does; for a 1-SEVPA, every well-matched word. */
  wordLength: number;
  /**
   * So was each input this many times in a row, from at least one state and without entering a sink. Inputs whose
   * repetition leads into a sink from every state do not count. Absent if none counts, and for a 1-SEVPA.
   */
  repeats?: number;
  /** A system with at most this many states more than the model is equivalent to it. Absent if not even 0 is proven. */
  extraStates?: number;
}

/** How a model was tested: the cost is that of the tests which it passed. */
export interface Tested extends Cost {
  /** In words, such as "the Wp method with 2 extra states". */
  method: string;
  /** Absent if a run was cut short with a model that is partial, or that an answer contradicts. */
  ruledOut?: RuledOut;
}

export interface LearnResult<M> {
  /** If the run was cut short, the model may be partial. */
  model: M;
  stats: Stats;
  /** `accepted`: the tester found nothing more. That is evidence, not proof. */
  stopped: 'accepted' | 'stopWhen' | 'budget' | 'aborted';
  tested: Tested;
  /** Always there in the result of a run: see `Learned`. */
  caveats?: Caveat[];
}

/** @internal What a run has at some moment. */
export type Snapshot<M> = Pick<LearnResult<M>, 'model' | 'stats' | 'tested'>;

/** The result of a run, for a model `M` with inputs `I`. */
export interface Learned<M, I = unknown> extends LearnResult<M> {
  // Without NoInfer, assigning a result to a `LearnResult` would infer `I` from its `Caveat<unknown>` and widen the inputs.
  /** Reasons to doubt the model. Empty when nothing looks wrong. */
  caveats: Caveat<NoInfer<I>>[];
}

/** An error that ended a run, with what had been learned until then. Its code and place are those of its cause. */
export class LearningError<M = unknown> extends StateglassError {
  override name = 'LearningError';
  /** The best model so far. It may be partial. */
  readonly model: M;
  readonly stats: Stats;

  /** @internal */
  constructor(cause: StateglassError, model: M, stats: Stats) {
    super(cause.code, withoutPlace(cause), { place: cause.place, cause: cause.cause ?? cause });
    this.model = model;
    this.stats = stats;
    Object.defineProperty(this, 'model', { enumerable: false }); // it would bury the message when printed
  }
}
