import type { Table, Word } from '../automata/table.js';
import type { ObservationTree } from '../oracles/observation-tree.js';
import type { Random } from '../random.js';
import type { TesterTuning } from './adaptive/tuning.js';

/** A limit of up to so many repeats of one input is found, unless the user asks for more. */
export const DEFAULT_COUNTER_LIMIT = 32;
export const MAX_COUNTER_LIMIT = 10_000;

/** What the learning side can tell a test method. */
export interface Hints {
  /** Whether extending a run saves a reset and its prefix. */
  readonly canExtendRun: boolean;
  /** A test of one of the learner's guesses that has at least this chance, per input, to fail. */
  readonly testOfGuess?: (minChance: number) => Word | undefined;
  /** Words that the user knows to matter. */
  readonly examples?: readonly Word[];
  /** Up to how many repeats of one input a limit is searched for. */
  readonly counterLimit?: number | undefined;
  /** Whether a generator's required tests are run to their end when the patience is over. */
  readonly finishesRequired?: boolean;
  /** The numbers of the adaptive method, where the benchmark varies them. */
  readonly tuning?: TesterTuning;
}

export interface TestContext extends Hints {
  /** What has been run already. */
  readonly tree: ObservationTree;
  readonly random: Random;
  /** How many more states than the model a complete method must allow for. */
  readonly extraStates: number;
}

/** Makes the tests of a minimal table, one at a time. One that never ends is given complete tables only. */
export interface TestGenerator {
  (table: Table, context: TestContext): Iterable<Word>;
  /** The tests that a table must still pass, however long it has been tested. */
  readonly required?: TestGenerator;
}
