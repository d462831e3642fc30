import type { Caveat } from '../../caveat.js';
import type { MethodName } from '../../equivalence/methods.js';
import type { Covered } from './coverage.js';
import type { SuiteOrigin, BasicMethod, SuiteSize } from './suite.js';

/** What a system's optional `attachments()` gives: evidence of its present state, such as a screenshot or a log. */
export interface Attachment {
  readonly name: string;
  readonly mediaType: string;
  readonly content: string | Uint8Array;
}

export interface TestFailure<I = unknown> {
  /** The shrunk word. The system answers all but its last input as the model does. */
  word: I[];
  /** The model's outputs. If `word` is empty, this is a DFA's verdict on it. */
  expected: unknown[];
  /** The system's output in place of the last of those. */
  actual: unknown;
  /** Whether every shorter word was tried and passed. */
  shortest: boolean;
  /** Whether it failed again in a run of its own. Only a budget or an interrupt prevents that run. */
  confirmed: boolean;
  /** The test of the suite that found it. */
  test: I[];
  attachments: Attachment[];
}

export interface TestResult<I = unknown, M extends MethodName = BasicMethod> {
  /** Whether the whole suite ran and nothing failed. A method that fills the budget may also end with it. */
  passed: boolean;
  stopped: 'done' | 'failures' | 'budget' | 'aborted';
  /** The `adaptive` method plans each test when it is due, so its size is that of the tests that ran. */
  suite: SuiteOrigin<M> & SuiteSize;
  /** How many of the suite's tests passed and failed. Several may fail for one cause. */
  tests: { passed: number; failed: number };
  failures: TestFailure<I>[];
  /** Of the smallest machine that is equivalent to the model. */
  coverage: { states: Covered; transitions: Covered };
  /** If it passed: what is now known of the system, as a sentence. */
  guarantee: string | undefined;
  /** The system's inputs that the model lacks. */
  untestedInputs: unknown[];
  /** Reasons why a pass may mean little, such as a model with a single state. A run always gives the list. */
  caveats?: Caveat<I>[];
  /** `resets` and `inputs` are what reached the system. */
  stats: { resets: number; inputs: number; seconds: number };
}

/** The result of any method. */
export type AnyTestResult<I = unknown> = TestResult<I, MethodName>;
