/** The one loop of active learning: make a hypothesis, hunt a counterexample, and go round until there is none. */
import type { Alphabet } from '../automata/alphabet.js';
import type { Word } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { StateglassError } from '../errors.js';
import { Stop } from '../oracles/budget.js';
import type { ObservationTree } from '../oracles/observation-tree.js';
import { Oracle } from '../oracles/oracle.js';
import type { Cost, RunnerSource } from '../oracles/runner.js';
import type { Check, Tester } from '../oracles/testers/tester.js';
import { Random } from '../random.js';
import type { Learner, LearnerContext } from './learner.js';
import { checkRunOptions, type RunOptions } from './options.js';
import { LearningError, type LearnResult, type Progress, type Stats } from './result.js';

/** What the loop must know of one kind of automaton: `H` is the learner's form of it, and `M` the user's. */
export interface Subject<H, M> {
  readonly inputs: Alphabet<unknown>;
  readonly runners: RunnerSource;
  learner(context: Omit<LearnerContext, 'runsGoOn'>, oracle: Oracle): Learner<H>;
  /** `publish` is there for testers that show the hypothesis to the user's code. */
  tester(publish: (hypothesis: H) => M, oracle: Oracle): Tester<H>;
  check(hypothesis: H, tree: ObservationTree, oracle: Oracle): Check;
  /** The default patience. `efforts` are the inputs that each counterexample so far took to find. */
  patience(hypothesis: H, efforts: readonly number[]): number;
  /** The `final` model is numbered canonically. */
  publish(hypothesis: H, oracle: Oracle, final: boolean): M;
}

export async function runLoop<H, M>(subject: Subject<H, M>, options: RunOptions<M>): Promise<LearnResult<M>> {
  checkRunOptions(options);
  if (subject.inputs.size === 0) {
    throw new StateglassError('INVALID_ALPHABET', 'There are no inputs. Name at least one.');
  }
  return new Loop(subject, options).run();
}

class Loop<H, M> {
  readonly #subject: Subject<H, M>;
  readonly #options: RunOptions<M>;
  readonly #oracle: Oracle;
  readonly #random: Random;
  readonly #learner: Learner<H>;
  readonly #tester: Tester<H>;
  readonly #efforts: number[] = [];
  #rounds = 0;
  /** What the trials before the present one cost. */
  #testing: Cost = { resets: 0, inputs: 0 };
  /** The cost when the present trial began; nothing while the learner is at work. */
  #trialBegan: Cost | undefined;

  constructor(subject: Subject<H, M>, options: RunOptions<M>) {
    const { inputs, runners } = subject;
    const { parallel, budget, signal } = options;
    this.#subject = subject;
    this.#options = options;
    this.#oracle = new Oracle({ inputs, runners, parallel, budget, signal, onBreath: () => this.#report() });
    this.#random = new Random(options.seed);
    const maxStates = budget?.states ?? Infinity;
    this.#learner = subject.learner(
      {
        tree: this.#oracle.tree,
        width: inputs.size,
        random: this.#random,
        maxStates,
      },
      this.#oracle,
    );
    this.#tester = subject.tester(
      (hypothesis) => subject.publish(hypothesis, this.#oracle, false),
      this.#oracle,
    );
  }

  async run(): Promise<LearnResult<M>> {
    let stopped: LearnResult<M>['stopped'];
    try {
      await this.#oracle.open();
      stopped = await this.#goRound();
    } catch (error) {
      if (!(error instanceof Stop)) {
        await this.#oracle.close().catch(() => {}); // the first error is the one to tell
        throw this.#failure(error);
      }
      stopped = error.reason;
    }
    await this.#oracle.close().catch((error) => Promise.reject(this.#failure(error)));
    const tested = { method: this.#tester.method, ...this.#trialCost() };
    return { model: this.#model(), stats: this.#stats(), stopped, tested };
  }

  async #goRound(): Promise<'accepted' | 'stopWhen'> {
    const oracle = this.#oracle;
    const { stopWhen } = this.#options;
    for (let counterexample: Word | undefined; ;) {
      this.#report();
      const hypothesis = await oracle.run(this.#learner.refine(counterexample));
      this.#rounds++;
      if (await stopWhen?.(this.#subject.publish(hypothesis, oracle, false))) return 'stopWhen';
      counterexample = await this.#try(hypothesis);
      if (!counterexample) return 'accepted';
      this.#testing = this.#stats().testing;
      this.#trialBegan = undefined;
    }
  }

  async #try(hypothesis: H): Promise<Word | undefined> {
    const oracle = this.#oracle;
    const { tree, asked } = oracle;
    const before = asked.inputs;
    this.#trialBegan = { ...oracle.cost };
    this.#report();
    const patience = this.#options.patience ?? this.#subject.patience(hypothesis, this.#efforts);
    const trial = { tree, asked, patience, random: this.#random, run: oracle.run.bind(oracle) };
    const word = await this.#tester.test(hypothesis, trial);
    if (!word) return undefined;
    const counterexample = await oracle.run(this.#subject.check(hypothesis, tree, oracle)(word));
    if (!counterexample) {
      const shown = this.#subject.inputs.decode(word).map(textOf).join(', ');
      throw new StateglassError(
        'INVALID_COUNTEREXAMPLE',
        `The tester gave [${shown}] as a counterexample, but the system answers it just as the hypothesis does.`,
      );
    }
    this.#efforts.push(asked.inputs - before);
    return counterexample;
  }

  #model(): M {
    return this.#subject.publish(this.#learner.draft(), this.#oracle, true);
  }

  #failure(error: unknown): Error {
    return error instanceof StateglassError
      ? new LearningError(error, this.#model(), this.#stats())
      : (error as Error);
  }

  #trialCost(): Cost {
    const { cost } = this.#oracle;
    const began = this.#trialBegan ?? cost;
    return { resets: cost.resets - began.resets, inputs: cost.inputs - began.inputs };
  }

  #stats(): Stats {
    const { resets, inputs } = this.#trialCost();
    const testing = { resets: this.#testing.resets + resets, inputs: this.#testing.inputs + inputs };
    return { ...this.#oracle.cost, testing, rounds: this.#rounds, seconds: this.#oracle.seconds };
  }

  #report(): void {
    const phase: Progress['phase'] = this.#trialBegan ? 'testing' : 'learning';
    this.#options.onProgress?.({ ...this.#stats(), phase, states: this.#learner.size });
  }
}
