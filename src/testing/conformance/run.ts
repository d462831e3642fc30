/** Runs a suite: tests side by side until one fails, then that failure is shrunk and confirmed, and the tests go on. */
import { emptinessCaveats } from '../../automata/caveats/index.js';
import { stateAfter, type Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { maskCaveats } from '../../caveat.js';
import { isEndless } from '../../equivalence/methods.js';
import { StateglassError } from '../../errors.js';
import { Stop } from '../../oracles/budget.js';
import { warnOnce } from '../../oracles/incidents.js';
import { Oracle } from '../../oracles/oracle.js';
import type { Plan, Task } from '../../oracles/query.js';
import { sample } from '../../oracles/rerun.js';
import { retrying, type RetryOptions } from '../../oracles/retry-runner.js';
import type { WorkerPool } from '../../oracles/runner.js';
import { shrinkError } from '../../oracles/shrink-error.js';
import { OutputComparer, type Mismatch } from './comparer.js';
import { TransitionCoverage } from './coverage.js';
import type { TestFailure, AnyTestResult } from './result.js';
import { shrink, type Shrinking } from './shrink.js';
import { guaranteeOf, minimalTable, type Suite, type SuiteOptions } from './suite.js';
import type { Target } from './target.js';

export interface RunOptions extends Pick<SuiteOptions, 'budget'>, RetryOptions {
  parallel?: number | undefined;
  /** The run stops after this many different failures; may be Infinity. Default: 1. */
  maxFailures?: number | undefined;
  /** Hides secrets in the system's outputs, as it did when the model was saved. A project has one. */
  mask?: ((text: string) => string) | undefined;
  signal?: AbortSignal | undefined;
  /** @internal Called after each test of the suite, with the failure that it shows. */
  onTest?: ((word: Word, failure: TestFailure | undefined) => void) | undefined;
}

export class SuiteRun<I> {
  readonly #suite: Suite<I>;
  readonly #target: Target;
  readonly #options: RunOptions;
  readonly #oracle: Oracle;
  readonly #workerPool: WorkerPool;
  readonly #comparer: OutputComparer<I>;
  readonly #coverage: TransitionCoverage;
  readonly #tests = { passed: 0, failed: 0 };
  /** The inputs of those tests. */
  #inputs = 0;
  readonly #failures: TestFailure<I>[] = [];
  /** By `#symptom`. */
  readonly #known = new Map<string, TestFailure<I>>();
  /** Tests that failed in a new way, and wait to be shrunk. */
  readonly #waiting: { test: Word; mismatch: Mismatch }[] = [];

  constructor(suite: Suite<I>, target: Target, options: RunOptions) {
    const { parallel, budget, signal, mask } = options;
    [this.#suite, this.#target, this.#options] = [suite, target, options];
    this.#oracle = new Oracle({
      inputs: target.inputs,
      budget,
      signal,
      onIncident: warnOnce(options.onWarning),
    });
    this.#workerPool = { runners: retrying(target.runners, options), parallel, present: target.present };
    this.#comparer = new OutputComparer(suite.model, this.#oracle, mask);
    this.#coverage = new TransitionCoverage(minimalTable(suite.model));
  }

  /** Whether a failure has been found and is being shrunk. */
  get isShrinking(): boolean {
    return this.#waiting.length > 0;
  }

  async run(): Promise<AnyTestResult<I>> {
    let stopped: AnyTestResult['stopped'];
    try {
      await this.#oracle.open(this.#workerPool);
      stopped = await this.#runAll();
    } catch (error) {
      if (!(error instanceof Stop)) {
        const told = await shrinkError(
          error,
          this.#oracle,
          this.#target.inputs,
          this.#comparer.behaviour.table,
        );
        await this.#oracle.close().catch(() => {}); // the first error is the one to tell
        throw told;
      }
      stopped = error.reason;
      const [unshrunk] = this.#waiting;
      if (unshrunk && this.#failures.length === 0)
        this.#record(unshrunk.test, { ...unshrunk, shortest: false });
    }
    await this.#oracle.close();
    return this.#result(stopped);
  }

  async #runAll(): Promise<'done' | 'failures'> {
    const tests = this.#suite.tests()[Symbol.iterator]();
    for (;;) {
      await this.#oracle.run(this.#untilFailure(tests));
      if (this.#waiting.length === 0) return 'done';
      for (let first; (first = this.#waiting[0]); this.#waiting.shift()) {
        await this.#investigate(first.test, first.mismatch);
        if (this.#failures.length >= (this.#options.maxFailures ?? 1)) return 'failures';
      }
    }
  }

  *#untilFailure(tests: Iterator<Word>): Plan {
    yield () => {
      const next = this.#waiting.length > 0 ? undefined : tests.next();
      return next && !next.done ? this.#test(next.value) : undefined;
    };
  }

  *#test(test: Word): Task {
    const mismatch = yield* this.#comparer.try(test);
    this.#coverage.add(mismatch?.word ?? test);
    const failure = mismatch && this.#known.get(this.#symptom(mismatch));
    if (mismatch && !failure) this.#waiting.push({ test, mismatch });
    else this.#count(test, failure);
  }

  async #investigate(test: Word, mismatch: Mismatch): Promise<void> {
    const symptom = this.#symptom(mismatch);
    if (this.#known.has(symptom)) return this.#count(test, this.#known.get(symptom));
    const shrinking = { mismatch, shortest: false };
    // Where several failures are wanted, this one must not be lost by shrinking into another.
    const isOnly = (this.#options.maxFailures ?? 1) === 1;
    const admits = (other: Mismatch): boolean => isOnly || this.#symptom(other) === symptom;
    let failure: TestFailure<I>;
    try {
      await this.#oracle.run(shrink(shrinking, this.#comparer, admits));
    } finally {
      failure = this.#record(test, shrinking);
    }
    this.#known.set(symptom, failure);
    await this.#confirm(failure, shrinking.mismatch);
  }

  /** Runs the shrunk word once more, and takes the system's attachments at its end. */
  async #confirm(failure: TestFailure<I>, { word, actual }: Mismatch): Promise<void> {
    const beforeCleanup = async (outputs: readonly unknown[]): Promise<void> => {
      const again = this.#comparer.read(outputs.at(-1));
      if (again.output === this.#comparer.expected(word).at(-1)) {
        throw new StateglassError(
          'SYSTEM_INCONSISTENT',
          `The word [${failure.word.map(textOf).join(', ')}] failed with "${textOf(actual)}", and then passed with ` +
            `"${textOf(again.actual)}". The system is flaky, or its reset does not restore everything.`,
        );
      }
      Object.assign(failure, { confirmed: true, attachments: await this.#target.attachments() });
    };
    try {
      await this.#oracle.run(sample(this.#comparer.request(word)), { beforeCleanup });
    } catch (error) {
      if (!(error instanceof Stop)) throw error; // the failure stands, unconfirmed
    }
  }

  /** Failures count as one if the same transition of the model gave the same wrong output. */
  #symptom({ word, actual }: Mismatch): string {
    return [
      stateAfter(this.#comparer.behaviour.table, word.slice(0, -1)),
      word.at(-1),
      textOf(actual),
    ].join();
  }

  #record(test: Word, { mismatch: { word, actual }, shortest }: Shrinking): TestFailure<I> {
    const { alphabet, outputs } = this.#comparer.behaviour;
    const expected = this.#comparer.expected(word).map((output) => outputs[output]);
    const found = { confirmed: false, test: alphabet.decode(test), attachments: [] };
    const failure = { word: alphabet.decode(word), expected, actual, shortest, ...found };
    this.#failures.push(failure);
    this.#count(test, failure);
    return failure;
  }

  #count(test: Word, failure: TestFailure<I> | undefined): void {
    this.#tests[failure ? 'failed' : 'passed']++;
    this.#inputs += test.length;
    this.#options.onTest?.(test, failure);
  }

  #result(stopped: AnyTestResult['stopped']): AnyTestResult<I> {
    const ran = { tests: this.#tests.passed + this.#tests.failed, inputs: this.#inputs };
    const { method, extraStates, size = ran } = this.#suite;
    const fillsBudget = method !== 'custom' && isEndless(method);
    const isOver = stopped === 'done' || (stopped === 'budget' && fillsBudget && this.#tests.passed > 0);
    const passed = isOver && this.#failures.length === 0;
    return {
      passed,
      stopped,
      suite: { method, extraStates, ...size },
      tests: this.#tests,
      failures: this.#failures,
      coverage: this.#coverage.counts,
      guarantee: passed ? guaranteeOf(this.#suite) : undefined,
      untestedInputs: this.#target.untestedInputs,
      caveats: maskCaveats(emptinessCaveats(this.#suite.model), this.#options.mask),
      stats: { ...this.#oracle.cost, seconds: this.#oracle.seconds },
    };
  }
}
