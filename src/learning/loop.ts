/** The one loop of active learning: make a hypothesis, search for a counterexample, and repeat until there is none. */
import { modelCaveats } from '../automata/caveats/index.js';
import type { AnyModel } from '../automata/kinds.js';
import type { Word } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { type Caveat, maskCaveats } from '../caveat.js';
import type { Check, Tester } from '../equivalence/tester.js';
import { StateglassError } from '../errors.js';
import { toJson } from '../formats/json/write.js';
import { Stop } from '../oracles/budget.js';
import type { ObservationTree } from '../oracles/observation-tree.js';
import type { Oracle } from '../oracles/oracle.js';
import { askAll, type Plan } from '../oracles/query.js';
import { RunError } from '../oracles/run-error.js';
import type { Cost } from '../oracles/runner.js';
import { Random } from '../random.js';
import type { Learner, LearnerContext } from './learner.js';
import { checkRunOptions, type RunOptions } from './options.js';
import {
  type Learned,
  LearningError,
  type LearnResult,
  type Progress,
  type Stats,
  type Tested,
} from './result.js';
import { findRuledOut } from './ruled-out/index.js';
import { RunSupervisor, type Supervised } from './supervisor.js';
import { isTestedLongEnough, type TestingOptions, weakTestingCaveats } from './weak-testing.js';

/** Most hypotheses fail one of their first few tests, and the tests then under way are wasted. So further workers join in gradually. */
const INITIAL_WORKERS = 8;

/** How the loop learns one kind of model: `H` is the learner's form of it, and `M` the user's. */
export interface ModelKind<H, M> extends Supervised<H> {
  /** The queries for the user's examples. They are asked first, and every learner agrees with all that the tree holds. */
  readonly examples: readonly Word[];
  learner(context: Omit<LearnerContext, 'canExtendRun'>, oracle: Oracle): Learner<H>;
  /** `publish` is there for testers that show the hypothesis to the user's code. */
  tester(publish: (hypothesis: H) => M, oracle: Oracle): Tester<H>;
  check(hypothesis: H, tree: ObservationTree, oracle: Oracle): Check;
  /** The default patience. `efforts` are the inputs that each counterexample so far took to find. */
  patience(hypothesis: H, efforts: readonly number[]): number;
  /** The `final` model is numbered canonically. */
  publish(hypothesis: H, oracle: Oracle, final: boolean): M;
}

type LoopOptions<M> = RunOptions<M> & TestingOptions & { mask?: ((text: string) => string) | undefined };

export async function runLoop<H, M extends AnyModel>(
  kind: ModelKind<H, M>,
  options: LoopOptions<M>,
): Promise<Learned<M, M['inputs'][number]>> {
  checkRunOptions(options);
  if (kind.inputs.size === 0) {
    throw new StateglassError('INVALID_ALPHABET', 'There are no inputs. Name at least one.');
  }
  return new Loop(kind, options).run();
}

class Loop<H, M extends AnyModel> {
  readonly #kind: ModelKind<H, M>;
  readonly #options: LoopOptions<M>;
  readonly #supervisor: RunSupervisor<H, M>;
  readonly #oracle: Oracle;
  readonly #random: Random;
  #learner!: Learner<H>;
  #tester!: Tester<H>;
  readonly #efforts: number[] = [];
  #rounds = 0;
  /** What the tests of earlier hypotheses cost. */
  #testing: Cost = { resets: 0, inputs: 0 };
  /** The cost when the tests of the present hypothesis began; nothing while the learner is at work. */
  #testingBegan: Cost | undefined;
  #replayedBefore: Cost = { resets: 0, inputs: 0 };

  constructor(kind: ModelKind<H, M>, options: LoopOptions<M>) {
    this.#kind = kind;
    this.#options = options;
    this.#supervisor = new RunSupervisor(kind, options, () => this.#report());
    this.#oracle = this.#supervisor.oracle;
    this.#random = new Random(options.seed);
    this.#startAfresh();
  }

  async run(): Promise<Learned<M>> {
    const supervisor = this.#supervisor;
    await supervisor.openJournal({
      stage: () => `${this.#rounds} ${this.#learner.size}`,
      isChanging: () => !this.#testingBegan,
      json: () => toJson(this.#model()),
      caveats: (finished) => this.#caveats(this.#model(), this.#tested(), finished),
    });
    this.#options.watch?.(() => ({ model: this.#model(), stats: this.#stats(), tested: this.#tested() }));
    let stopped: LearnResult<M>['stopped'] | undefined;
    try {
      await supervisor.open();
      while (!stopped) {
        stopped = await this.#iterate().catch(async (error: unknown) => {
          await supervisor.recover(error);
          this.#startAfresh();
          return undefined;
        });
      }
      supervisor.recordModel(stopped === 'accepted');
      await supervisor.spotCheck();
    } catch (error) {
      if (!stopped) this.#recordUnfinished();
      if (!(error instanceof Stop)) {
        const told =
          error instanceof RunError ? await supervisor.withShortestWord(error, this.#learner.draft()) : error;
        await supervisor.close().catch(() => {}); // the first error is the one to tell
        throw this.#failure(told);
      }
      stopped = error.reason;
    }
    await supervisor.close().catch((error) => Promise.reject(this.#failure(error)));
    const [model, stats] = [this.#model(), this.#stats()];
    const ruledOut = findRuledOut(model, this.#oracle);
    const tested = { ...this.#tested(), ...(ruledOut && { ruledOut }) };
    return { model, stats, stopped, tested, caveats: this.#caveats(model, tested, stopped === 'accepted') };
  }

  #recordUnfinished(): void {
    try {
      this.#supervisor.recordModel(false);
    } catch {
      // The journal keeps its earlier model, and what ended the run is the thing to tell.
    }
  }

  #caveats(model: M, tested: Tested, isAccepted: boolean): Caveat[] {
    const usualPatience = this.#kind.patience(this.#learner.draft(), []);
    // A run that only its budget can end, as with endless patience, may have tested its last hypothesis well.
    const isSettled =
      isAccepted || (tested.ruledOut !== undefined && isTestedLongEnough(tested, usualPatience));
    const caveats = [
      ...this.#supervisor.caveats,
      ...modelCaveats(model, isSettled),
      ...(isAccepted ? weakTestingCaveats(this.#options, tested, usualPatience) : []),
    ];
    return maskCaveats(caveats, this.#options.mask);
  }

  /** Learners and testers know nothing but the tree, so new ones can go on from a corrected one. */
  #startAfresh(): void {
    const [kind, oracle] = [this.#kind, this.#oracle];
    const maxStates = this.#options.budget?.states ?? Infinity;
    const context = { tree: oracle.tree, inputCount: kind.inputs.size, random: this.#random, maxStates };
    this.#learner = kind.learner(context, oracle);
    this.#tester = kind.tester((hypothesis) => kind.publish(hypothesis, oracle, false), oracle);
    this.#endTesting();
  }

  async #iterate(): Promise<'accepted' | 'stopWhen'> {
    const { stopWhen } = this.#options;
    await this.#oracle.run(askAll(this.#kind.examples));
    for (let counterexample: Word | undefined; ;) {
      this.#report();
      const hypothesis = await this.#supervisor.refine(this.#learner, counterexample);
      this.#rounds++;
      const isEnough = stopWhen?.(this.#kind.publish(hypothesis, this.#oracle, false));
      if (await this.#oracle.unlessAborted(isEnough)) return 'stopWhen';
      const outcome = await this.#test(hypothesis);
      if (!outcome) return 'accepted';
      this.#endTesting();
      if (outcome === 'stop') return 'stopWhen';
      counterexample = outcome;
    }
  }

  #endTesting(): void {
    this.#testing = this.#stats().testing;
    this.#testingBegan = undefined;
  }

  async #test(hypothesis: H): Promise<Word | 'stop' | undefined> {
    const oracle = this.#oracle;
    const { tree, asked } = oracle;
    const [before, overrun] = [asked.inputs, oracle.overrun];
    this.#testingBegan = { ...oracle.cost };
    this.#replayedBefore = this.#supervisor.stats.replayed;
    this.#report();
    const patience = this.#options.patience ?? this.#kind.patience(hypothesis, this.#efforts);
    const run = <T>(plan: Plan<T>): Promise<T> => oracle.run(plan, { firstWorkers: INITIAL_WORKERS });
    const { confirmations } = this.#supervisor;
    const cut = this.#supervisor.cutterFor(hypothesis);
    const round = { tree, asked, patience, confirmations, random: this.#random, cut, run };
    const word = await this.#tester.test(hypothesis, round);
    if (word === 'stop') return word;
    if (!word) {
      // A tester that asks nothing, such as a known model, has no answers that need confirming.
      if (asked.inputs > before) await this.#supervisor.beforeAccepting(hypothesis);
      return undefined;
    }
    const counterexample = await oracle.run(this.#kind.check(hypothesis, tree, oracle)(word));
    if (!counterexample) {
      await this.#supervisor.doubleCheck(word);
      const shown = this.#kind.inputs.decode(word).map(textOf).join(', ');
      throw new StateglassError(
        'INVALID_COUNTEREXAMPLE',
        `The tester gave [${shown}] as a counterexample, but the system answers it just as the hypothesis does.`,
      );
    }
    // The tests that other workers had under way say nothing of how well the counterexample was hidden.
    this.#efforts.push(asked.inputs - before - (oracle.overrun - overrun));
    return counterexample;
  }

  #model(): M {
    return this.#kind.publish(this.#learner.draft(), this.#oracle, true);
  }

  #failure(error: unknown): Error {
    return error instanceof StateglassError
      ? new LearningError(error, this.#model(), this.#stats())
      : (error as Error);
  }

  #costOfRound(): Cost {
    const { cost } = this.#oracle;
    const began = this.#testingBegan ?? cost;
    return { resets: cost.resets - began.resets, inputs: cost.inputs - began.inputs };
  }

  /** Tests count also if they were passed in an earlier run with the same journal. */
  #tested(): Tested {
    const tested = { method: this.#tester.method, ...this.#costOfRound() };
    for (const key of this.#testingBegan ? (['resets', 'inputs'] as const) : []) {
      tested[key] += this.#supervisor.stats.replayed[key] - this.#replayedBefore[key];
    }
    return tested;
  }

  #stats(): Stats {
    const { resets, inputs } = this.#costOfRound();
    const testing = { resets: this.#testing.resets + resets, inputs: this.#testing.inputs + inputs };
    const { cost, seconds } = this.#oracle;
    return { ...cost, testing, ...this.#supervisor.stats, rounds: this.#rounds, seconds };
  }

  #report(): void {
    const phase: Progress['phase'] = this.#testingBegan ? 'testing' : 'learning';
    this.#options.onProgress?.({ ...this.#stats(), phase, states: this.#learner.size });
  }
}
