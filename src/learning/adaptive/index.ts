/**
 * The default learner. Like L# (Vaandrager, Garhewal, Rot and Wißmann, "A new approach for active automata learning
 * based on apartness", 2022) it works on the observation tree alone and identifies states with adaptive sequences.
 * It goes further in three ways. All that was ever seen after a transition counts as evidence of its target, wherever in
 * the tree that was. Once a run has identified a state it walks on to the next open transition, so it saves the
 * reset and the prefix, and tests the hypothesis as it goes. And it leaves unlikely targets for the tester to rule out.
 *
 * Invariant: the tree proves all states to differ. Each conflict either rules a target out for good or fixes an
 * output, so the learner ends, with a minimal hypothesis that agrees with the whole tree.
 */
import { NONE, type Table, type Word } from '../../automata/table.js';
import type { Plan, Task } from '../../oracles/query.js';
import { findBreakpoint } from '../breakpoint.js';
import { Hypothesis } from '../hypothesis.js';
import type { Learner, LearnerContext } from '../learner.js';
import { Agenda } from './agenda.js';
import { Doubts } from './doubts.js';
import { Prior } from './prior.js';
import { Identifier } from './identifier.js';
import { Shortlists } from './shortlist.js';

export class AdaptiveLearner implements Learner {
  readonly #hypothesis: Hypothesis;
  readonly #runsGoOn: boolean;
  readonly #agenda: Agenda;
  readonly #lists: Shortlists;
  readonly #doubts: Doubts;
  readonly #identifier: Identifier;
  /** By transition: the states below this number have been weighed as its target. */
  readonly #weighed: number[] = [];
  /** The transitions whose conflicts workers are looking into. */
  readonly #accused = new Set<number>();
  /** Whether a state or a wrong turn has been found since the last audit. */
  #changed = false;

  constructor({ tree, width, maxStates, runsGoOn }: LearnerContext) {
    this.#hypothesis = new Hypothesis(tree, width, maxStates);
    this.#runsGoOn = runsGoOn;
    this.#agenda = new Agenda(this.#hypothesis);
    this.#lists = new Shortlists(this.#hypothesis);
    const prior = new Prior(this.#hypothesis);
    this.#doubts = new Doubts(this.#hypothesis, prior);
    this.#identifier = new Identifier(this.#hypothesis, this.#lists, prior, this.#doubts, (state) =>
      this.#enlist(state),
    );
    this.#enlist(0);
  }

  get size(): number {
    return this.#hypothesis.size;
  }

  draft(): Table {
    return this.#hypothesis.table();
  }

  doubt(least: number): Word | undefined {
    return this.#doubts.test(least);
  }

  *refine(): Plan<Table> {
    do {
      yield* this.#lists.split();
      yield (at) => this.#nextTask(at);
      if (!this.#lists.isCrowded) this.#audit();
    } while (this.#lists.isCrowded || !this.#agenda.isEmpty);
    return this.draft();
  }

  #nextTask(at: number): Task | undefined {
    const hypothesis = this.#hypothesis;
    if (this.#lists.isCrowded) return undefined;
    const conflict = hypothesis.conflict((node) => !this.#accused.has(hypothesis.transitionTo(node)));
    if (conflict !== NONE) return this.#resolve(conflict);
    if (this.#agenda.isEmpty) return undefined;
    const { transition, route } = this.#agenda.take(this.#runsGoOn && this.#lists.only ? at : NONE);
    this.#weighed[transition] = hypothesis.size;
    return this.#identifier.identify(transition, route);
  }

  *#resolve(conflict: number): Task {
    const hypothesis = this.#hypothesis;
    const accused = hypothesis.transitionTo(conflict);
    this.#accused.add(accused);
    const breakpoint = yield* findBreakpoint(hypothesis, conflict);
    if (breakpoint && hypothesis.target(breakpoint.transition) === breakpoint.target) {
      this.#changed = true;
      hypothesis.settle(breakpoint.transition, NONE);
      yield* this.#identifier.identify(breakpoint.transition);
      if (!hypothesis.definesState(breakpoint.transition)) this.#doubts.guessedWrong();
    }
    this.#accused.delete(accused);
  }

  #enlist(state: number): void {
    const { width } = this.#hypothesis;
    this.#changed = true;
    for (let input = 0; input < width; input++) {
      this.#weighed.push(0);
      this.#agenda.add(state * width + input);
    }
  }

  /** Puts back on the agenda each transition that has lost its evidence, or that may well lead to a newer state. */
  #audit(): void {
    const hypothesis = this.#hypothesis;
    const { only } = this.#lists;
    const lists = this.#lists.takeChanged();
    const doubtful = new Set(
      [...hypothesis.orphans].filter((each) => hypothesis.occurrences.count(each) === 0),
    );
    hypothesis.orphans.clear();
    // Testimony shifts as the hypothesis does. Hearing it all again is affordable while the states are few.
    if (only && this.#changed) this.#weighed.fill(0);
    for (const list of only && this.#changed ? [only] : lists) {
      for (const transition of list.transitions) {
        if (hypothesis.definesState(transition)) continue;
        const rivals = list.states.filter((state) => state >= this.#weighed[transition]!);
        this.#weighed[transition] = hypothesis.size;
        const candidates = this.#doubts.candidates(transition, rivals);
        if (list.split || this.#doubts.isWorthARun(transition, candidates)) doubtful.add(transition);
        else this.#doubts.shelve(transition, list, candidates);
      }
      if (list.split) list.transitions.clear();
    }
    this.#changed = false;
    for (const transition of [...doubtful].sort((a, b) => a - b)) this.#agenda.add(transition);
  }
}
