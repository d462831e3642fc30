/** Supervises a run: journal, retries, voting and diagnosis. */
import type { Alphabet } from '../automata/alphabet.js';
import { NONE, type Table, type Word } from '../automata/table.js';
import type { Caveat } from '../caveat.js';
import { StateglassError } from '../errors.js';
import { Stop } from '../oracles/budget.js';
import { IncidentLog, type PlacedIncident } from '../oracles/incidents.js';
import type { Header } from '../oracles/journal/format.js';
import type { Journal } from '../oracles/journal/index.js';
import type { ModelSource } from '../oracles/journal/model-line.js';
import { Oracle } from '../oracles/oracle.js';
import { confirm } from '../oracles/rerun.js';
import { retrying } from '../oracles/retry-runner.js';
import type { Cost, RunnerSource } from '../oracles/runner.js';
import { shrinkError } from '../oracles/shrink-error.js';
import { InconsistencyError } from '../oracles/voting/inconsistency.js';
import { VotingPolicy } from '../oracles/voting/policy.js';
import { Diagnosis } from './diagnosis/diagnose.js';
import { checkReset, checkWorkers, openingProbe } from './diagnosis/opening-check.js';
import { differInTime } from './diagnosis/output-heuristics.js';
import { incidentCaveat, outvotedCaveat } from './diagnosis/run-caveats.js';
import type { Learner } from './learner.js';
import { DepthBound } from './monitor/depth-bound.js';
import { GrowthDetector } from './monitor/growth.js';
import { LearnerMonitor } from './monitor/index.js';
import { PumpSchedule } from './monitor/pump-schedule.js';
import type { RunOptions } from './options.js';
import {
  type Candidate,
  nestedCandidates,
  runCandidates,
  verdictCandidates,
} from './spot-check/candidates.js';
import { chooseNodes } from './spot-check/choose.js';
import { allowanceFor, SpotCheck, uncheckedFinding } from './spot-check/index.js';

/** A run with a smaller budget and no journal spends none of it on the opening check. */
const WORTH_CHECKING = { inputs: 200, resets: 40 };

export interface Supervised<H> {
  readonly inputs: Alphabet<unknown>;
  readonly runners: RunnerSource;
  /** For a system with resets and outputs: the hypothesis as a Mealy table. An acceptor has none. */
  readonly asTable?: (hypothesis: H) => Table;
  /** For the acceptor of a regular language: the hypothesis as a table whose outputs are verdicts. */
  readonly asVerdicts?: (hypothesis: H) => Table;
  /** The words of the run's findings that only the journal has confirmed. A spot check asks them first. */
  readonly replayedFindings?: () => Word[];
  /** What the answers are of. Default: a nested language. */
  readonly of?: Header['of'];
}

export class RunSupervisor<H, M> {
  readonly oracle: Oracle;
  readonly #kind: Supervised<H>;
  readonly #options: RunOptions<M>;
  readonly #voting: VotingPolicy;
  readonly #monitor: LearnerMonitor;
  readonly #depthBound: DepthBound;
  readonly #incidents = new IncidentLog();
  #journal: Journal | undefined;
  #spotCheck: SpotCheck | undefined;
  #hasFailed = false;
  /** The latest learner, whose states name the places of caveats. */
  #learner: Learner<H> | undefined;

  constructor(kind: Supervised<H>, options: RunOptions<M>, onTick: () => void) {
    const { inputs } = kind;
    const { budget, signal, repeats = 1 } = options;
    this.#kind = kind;
    this.#options = options;
    const voting = (this.#voting = new VotingPolicy(repeats, kind.asTable !== undefined));
    const onIncident = (incident: PlacedIncident): void => {
      this.#incidents.add(incident);
      this.#journal?.recordIncident(incident);
    };
    const oracle = (this.oracle = new Oracle({ inputs, budget, signal, voting, onTick, onIncident }));
    const pumps = new PumpSchedule(oracle.asked, budget?.states !== undefined, () => this.#journal);
    const growth = new GrowthDetector(oracle, inputs, () => pumps.skips(), options);
    this.#depthBound = new DepthBound(inputs, (pump) => growth.warn(pump), options.counterLimit);
    this.#monitor = new LearnerMonitor(oracle, voting, growth, pumps);
  }

  get stats(): { outvoted: number; replayed: Cost; spotCheck?: Cost } {
    return {
      outvoted: this.#voting.outvoted,
      replayed: { resets: 0, inputs: 0, ...this.#journal?.replayed },
      ...(this.#spotCheck && { spotCheck: this.#spotCheck.cost }),
    };
  }

  /** The reasons for doubt that the course of the run gives. They are complete after `close`. */
  get caveats(): Caveat[] {
    const { inputs, asTable, replayedFindings } = this.#kind;
    const table = this.#voting.outvoted > 0 && this.#learner ? asTable?.(this.#learner.draft()) : undefined;
    const isFindingUnchecked = !this.#spotCheck && (replayedFindings?.().length ?? 0) > 0;
    return [
      ...this.#incidentCaveats(),
      outvotedCaveat(this.#voting, inputs, this.oracle.outputs.values, table),
      this.#depthBound.caveat,
      isFindingUnchecked ? uncheckedFinding() : this.#spotCheck?.caveat,
    ].filter((caveat) => caveat !== undefined);
  }

  #incidentCaveats(): Caveat[] {
    const hasReplayed = this.stats.replayed.inputs > 0;
    const incidents = this.#journal && hasReplayed ? this.#journal.incidents : this.#incidents.all;
    return incidents.map((one) => incidentCaveat(one, this.#kind.inputs, !this.#incidents.has(one)));
  }

  get confirmations(): number {
    return this.#voting.confirmations;
  }

  /** Touches no system, and leaves nothing to close if it fails. */
  async openJournal(model: ModelSource): Promise<void> {
    const { journal: file, fingerprints, dropChanged } = this.#options;
    if (file === undefined) return;
    const { inputs, of = 'sevpa' } = this.#kind;
    const { Journal } = await import('../oracles/journal/index.js');
    this.#journal = await Journal.open(file, { of, inputs, fingerprints, dropChanged, model });
  }

  /** Leaves the run's last model in the journal. It is `finished` if testing has accepted it. */
  recordModel(finished: boolean): void {
    this.#journal?.recordModel(finished);
  }

  /** `close` must follow, also if this fails. */
  async open(): Promise<void> {
    const { inputs, runners, asTable } = this.#kind;
    const { parallel, onWarning, workerPool = { runners, parallel } } = this.#options;
    const withRetries = { ...workerPool, runners: retrying(workerPool.runners, this.#options) };
    await this.oracle.open(this.#journal?.around(withRetries) ?? withRetries);
    if (!asTable || this.#skipsOpeningCheck()) return;
    await checkReset(this.oracle, inputs, this.#voting, onWarning).catch((error: unknown) =>
      this.recover(error),
    );
    if (this.oracle.workerCount > 1)
      await checkWorkers(this.oracle, inputs).catch((error: unknown) => this.recover(error));
  }

  /**
   * The check's answers steer the learner, so with a journal the budget has no say: the next run may have another. A
   * journal that an earlier release began without the check goes on without it.
   */
  #skipsOpeningCheck(): boolean {
    if (this.#journal) return this.#journal.beganWithout(openingProbe, this.#kind.inputs.size);
    const { budget } = this.#options;
    return (['inputs', 'resets'] as const).some((key) => (budget?.[key] ?? Infinity) < WORTH_CHECKING[key]);
  }

  async close(): Promise<void> {
    try {
      await this.oracle.close();
    } finally {
      await this.#journal?.close();
      // A run that fails has no result to hold its caveats, and an incident may well be why it failed.
      if (this.#hasFailed)
        for (const { message } of this.#incidentCaveats()) this.#options.onWarning?.(message);
    }
  }

  /** Has the learner make its next hypothesis. */
  refine(learner: Learner<H>, counterexample: Word | undefined): Promise<H> {
    const { asTable } = this.#kind;
    this.#learner = learner;
    const plan = learner.refine(counterexample);
    if (!asTable) return this.oracle.run(plan);
    const monitored = {
      get size() {
        return learner.size;
      },
      draft: () => asTable(learner.draft()),
    };
    return this.oracle.run(this.#monitor.over(monitored, plan));
  }

  /** What keeps the tests of `hypothesis` from following a count without end, if there is one. */
  cutterFor(hypothesis: H): ((word: Word) => Word) | undefined {
    const table = (this.#kind.asTable ?? this.#kind.asVerdicts)?.(hypothesis);
    return table && this.#depthBound.cutterFor(table);
  }

  /** Confirms the answers that `hypothesis` rests on: a few of them, or all if noise is suspected. */
  async beforeAccepting(hypothesis: H): Promise<void> {
    const table = this.#kind.asTable?.(hypothesis);
    if (table) await this.oracle.run(this.#monitor.beforeAccepting(table));
  }

  /**
   * The last step of a run that was not cut short. If most of its answers came from the journal, it asks the system for
   * a sample of them, and throws if the system has changed.
   */
  async spotCheck(): Promise<void> {
    if (!this.#journal) return;
    const { tree, cost } = this.oracle;
    const { replayed } = this.#journal;
    const isMostlyReplayed = replayed.resets + replayed.inputs > cost.resets + cost.inputs;
    // A run shows all the outputs on its way, but an acceptor only one verdict.
    const findings = (this.#kind.replayedFindings?.() ?? [])
      .map((word) => tree.find(word))
      .filter((node) => node !== NONE)
      .flatMap((node) => (this.#voting.hasResets ? [node] : tree.pathTo(node).reverse()));
    const sample = isMostlyReplayed ? chooseNodes(this.#candidates(), allowanceFor(replayed)) : [];
    if (findings.length === 0 && !isMostlyReplayed) return;
    this.#journal.detach();
    this.#spotCheck = new SpotCheck(this.oracle, this.#kind.inputs, this.#voting);
    await this.#spotCheck.run([...findings, ...sample], this.#options.budget);
  }

  #candidates(): Candidate[] {
    const { asTable, asVerdicts } = this.#kind;
    const [{ tree }, hypothesis] = [this.oracle, this.#learner!.draft()];
    if (asTable) return runCandidates(tree, asTable(hypothesis));
    return asVerdicts ? verdictCandidates(tree, asVerdicts(hypothesis)) : nestedCandidates(tree);
  }

  /** Confirms the answers to `word`, which the tree has, before a tester is blamed for it. */
  async doubleCheck(word: Word): Promise<void> {
    const { tree } = this.oracle;
    if (!this.#voting.hasResets || word.length === 0) return;
    await this.oracle.run(confirm(tree, tree.find(word), tree.seen(tree.find(word)) + 1));
  }

  /** Corrects the tree if `error` says that a vote has overturned an answer in it, and else throws, with a diagnosis. */
  async recover(error: unknown): Promise<void> {
    try {
      await this.#recover(error);
    } catch (fatal) {
      this.#hasFailed = !(fatal instanceof Stop);
      throw fatal;
    }
  }

  /** The error that ends the run. If the system threw it, it names the shortest word that is found to cause it. */
  withShortestWord(error: unknown, hypothesis: H): Promise<unknown> {
    const { inputs, asTable, asVerdicts } = this.#kind;
    this.#journal?.detach(); // a later run would not replay the search
    return shrinkError(error, this.oracle, inputs, (asTable ?? asVerdicts)?.(hypothesis));
  }

  async #recover(error: unknown): Promise<void> {
    if (!(error instanceof InconsistencyError)) throw error;
    const { tree, outputs } = this.oracle;
    const { overturned } = error.findings;
    if (overturned !== undefined && !differInTime(error.answers)) {
      tree.correct(overturned, outputs.intern(error.answers[1]), this.#voting.confirmations + 1);
      this.#voting.corrections++;
      return this.#monitor.restart();
    }
    const hasReplayed = this.stats.replayed.inputs > 0;
    this.#journal?.invalidate(error.word);
    if (!this.#voting.hasResets) throw error;
    const explained = await new Diagnosis(this.oracle, this.#kind.inputs).explain(error, hasReplayed);
    this.#journal?.invalidate(error.word); // again, for the diagnosis has asked that word too
    const codes = [...new Set(this.#incidentCaveats().map(({ code }) => code))].join(', ');
    if (codes === '') throw explained;
    const first = `But first mend what the run has warned of (${codes}), which may be the true cause.`;
    throw new StateglassError(explained.code, `${explained.message}\n${first}`);
  }
}
