/** All that keeps a long run alive and honest, around the loop: the journal, retries, votes, checks and diagnoses. */
import type { Alphabet } from '../automata/alphabet.js';
import type { Table, Word } from '../automata/table.js';
import type { Header } from '../oracles/journal/format.js';
import type { Journal } from '../oracles/journal/index.js';
import { Oracle } from '../oracles/oracle.js';
import { retrying } from '../oracles/retry-runner.js';
import type { Cost, RunnerSource } from '../oracles/runner.js';
import { Dispute } from '../oracles/voting/dispute.js';
import { Jury } from '../oracles/voting/jury.js';
import { Diagnosis } from './diagnosis/diagnose.js';
import { differInTime } from './diagnosis/looks.js';
import { checkReset, checkWorkers } from './diagnosis/opening-check.js';
import type { Learner } from './learner.js';
import type { RunOptions } from './options.js';
import { confirm } from './watch/audit.js';
import { Growth } from './watch/growth.js';
import { Watch } from './watch/index.js';

/** A run with a smaller budget spends none of it on the opening check. */
const WORTH_CHECKING = { inputs: 200, resets: 40 };

export interface Stewarded<H> {
  readonly inputs: Alphabet<unknown>;
  readonly runners: RunnerSource;
  /** For a system with resets and outputs: the hypothesis as a Mealy table. An acceptor has none. */
  readonly asTable?: (hypothesis: H) => Table;
  /** What the answers are of. Default: a nested language. */
  readonly of?: Header['of'];
}

export class Steward<H, M> {
  readonly oracle: Oracle;
  readonly #subject: Stewarded<H>;
  readonly #options: RunOptions<M>;
  readonly #jury: Jury;
  readonly #watch: Watch;
  #journal: Journal | undefined;

  constructor(subject: Stewarded<H>, options: RunOptions<M>, onBreath: () => void) {
    const { inputs } = subject;
    const { budget, signal, repeats = 1, onWarning } = options;
    this.#subject = subject;
    this.#options = options;
    const jury = (this.#jury = new Jury(repeats, subject.asTable !== undefined));
    const oracle = (this.oracle = new Oracle({ inputs, budget, signal, jury, onBreath }));
    this.#watch = new Watch(
      oracle,
      jury,
      new Growth(oracle, inputs, budget?.states !== undefined, onWarning),
    );
  }

  get stats(): { outvoted: number; replayed: Cost } {
    return { outvoted: this.#jury.outvoted, replayed: { resets: 0, inputs: 0, ...this.#journal?.replayed } };
  }

  /** Touches no system, and leaves nothing to close if it fails. */
  async openJournal(): Promise<void> {
    const { journal: file, fingerprints, dropChanged } = this.#options;
    if (file === undefined) return;
    const { inputs, of = 'sevpa' } = this.#subject;
    const { Journal } = await import('../oracles/journal/index.js');
    this.#journal = await Journal.open(file, { of, inputs, fingerprints, dropChanged });
  }

  /** `close` must follow, also if this fails. */
  async open(): Promise<void> {
    const { inputs, runners, asTable } = this.#subject;
    const { parallel, budget, onWarning, crew = { runners, parallel } } = this.#options;
    const patient = { ...crew, runners: retrying(crew.runners, this.#options) };
    await this.oracle.open(this.#journal?.around(patient) ?? patient);
    const isTight = (['inputs', 'resets'] as const).some(
      (key) => (budget?.[key] ?? Infinity) < WORTH_CHECKING[key],
    );
    if (!asTable || isTight) return;
    await checkReset(this.oracle, inputs, this.#jury, onWarning).catch((error: unknown) => this.mend(error));
    if (this.oracle.width > 1)
      await checkWorkers(this.oracle, inputs).catch((error: unknown) => this.mend(error));
    await this.oracle.endRuns();
  }

  async close(): Promise<void> {
    try {
      await this.oracle.close();
    } finally {
      await this.#journal?.close();
    }
  }

  /** Has the learner make its next hypothesis. */
  refine(learner: Learner<H>, counterexample: Word | undefined): Promise<H> {
    const { asTable } = this.#subject;
    const plan = learner.refine(counterexample);
    if (!asTable) return this.oracle.run(plan);
    const watched = {
      get size() {
        return learner.size;
      },
      draft: () => asTable(learner.draft()),
    };
    return this.oracle.run(this.#watch.over(watched, plan));
  }

  /** Makes sure of the answers that `hypothesis` rests on, as far as the system's record calls for. */
  async beforeAccepting(hypothesis: H): Promise<void> {
    const table = this.#subject.asTable?.(hypothesis);
    if (table) await this.oracle.run(this.#watch.beforeAccepting(table));
  }

  /** Makes sure of the answers to `word`, which the tree has, before a tester is blamed for it. */
  async doubleCheck(word: Word): Promise<void> {
    const { tree } = this.oracle;
    if (!this.#jury.hasRuns || word.length === 0) return;
    await this.oracle.run(confirm(tree, tree.find(word), tree.seen(tree.find(word)) + 1));
  }

  /** Mends the tree if `error` says that a vote has overturned an answer in it, and else throws, with a diagnosis. */
  async mend(error: unknown): Promise<void> {
    if (!(error instanceof Dispute)) throw error;
    const { tree, outputs } = this.oracle;
    const { overturned } = error.findings;
    if (overturned !== undefined && !differInTime(error.answers)) {
      tree.mend(overturned, outputs.intern(error.answers[1]), this.#jury.sightings + 1);
      this.#jury.mends++;
      return this.#watch.restart();
    }
    const hasReplayed = this.stats.replayed.inputs > 0;
    this.#journal?.dispute(error.word);
    if (!this.#jury.hasRuns) throw error;
    const explained = await new Diagnosis(this.oracle, this.#subject.inputs).explain(error, hasReplayed);
    this.#journal?.dispute(error.word); // again, for the diagnosis has asked that word too
    throw explained;
  }
}
