/**
 * Finds the target of one transition. Testimony is enough to choose among the known states: if it misleads, a conflict
 * will show that, and a hidden state is usually behind it. Only proof makes a new state.
 */
import { NONE } from '../../automata/table.js';
import type { Task } from '../../oracles/query.js';
import type { Hypothesis } from '../hypothesis.js';
import { plausible, unrefuted } from './evidence.js';
import { type Candidate, Planner } from './experiment.js';
import type { Doubts } from './doubts.js';
import type { Prior } from './prior.js';
import { type Route, take } from './routes.js';
import type { Shortlists } from './shortlist.js';

/** A run that has taken the transition, at the node `top`, and stands at `end`. */
interface Run {
  readonly top: number;
  readonly end: number;
}

export class Identifier {
  readonly #hypothesis: Hypothesis;
  readonly #lists: Shortlists;
  readonly #prior: Prior;
  readonly #doubts: Doubts;
  readonly #onTestimony: Planner;
  readonly #onProof: Planner;
  readonly #onState: (state: number) => void;

  /** `onState` is told of each new state. */
  constructor(
    hypothesis: Hypothesis,
    lists: Shortlists,
    prior: Prior,
    doubts: Doubts,
    onState: (state: number) => void,
  ) {
    this.#hypothesis = hypothesis;
    this.#lists = lists;
    this.#prior = prior;
    this.#doubts = doubts;
    this.#onTestimony = new Planner(hypothesis, 'testimony');
    this.#onProof = new Planner(hypothesis, 'proof');
    this.#onState = onState;
  }

  /** Settles `transition`, and shelves what doubt is left. Its first run, if it needs one, goes by `route`. */
  *identify(transition: number, route?: Route): Task {
    const hypothesis = this.#hypothesis;
    const doubts = this.#doubts;
    let list = this.#lists.only;
    let run: Run | undefined;
    if (!list) {
      const place = yield* this.#lists.sift(transition);
      list = place.list;
      run = { top: hypothesis.frontier(transition), end: place.end };
    } else if (hypothesis.occurrences.count(transition) === 0) run = yield* this.#start(transition, route);
    hypothesis.fold();

    list.transitions.add(transition);
    let candidates = this.#prior.rank(transition, plausible(hypothesis, transition, list.states));
    for (
      let first = true;
      first && run ? doubts.isWorthAStep(candidates) : doubts.isWorthARun(transition, candidates);
      first = false
    ) {
      if (!first || !run) run = yield* this.#start(transition, first ? route : undefined);
      const left = yield* this.#narrow(this.#onTestimony, candidates, run);
      // A fresh run can always rule one out, unless the testimony has changed meanwhile.
      candidates = left.length === candidates.length && run.top === run.end ? [] : left;
    }

    // Another worker may have learned more of this transition by now.
    const frontier = hypothesis.frontier(transition);
    const states = candidates.map(({ state }) => state);
    const [chosen] = frontier === NONE ? states : unrefuted(hypothesis, frontier, states);
    if (chosen === undefined) yield* this.#prove(transition);
    else this.#settle(transition, chosen);
    doubts.shelve(transition, list, candidates);
  }

  /** Experiments at the frontier node until the tree leaves one state that it may be, or none: then it is new. */
  *#prove(transition: number): Task {
    const hypothesis = this.#hypothesis;
    const place = yield* this.#lists.sift(transition);
    const top = hypothesis.frontier(transition);
    for (;;) {
      hypothesis.fold();
      const states = unrefuted(hypothesis, top, place.list.states);
      if (states.length === 1) return this.#settle(transition, states[0]!);
      if (states.length === 0) break;
      yield* this.#narrow(this.#onProof, this.#prior.rank(transition, states), { top, end: top });
    }
    const state = hypothesis.promote(transition);
    this.#prior.note(transition);
    this.#lists.add(state, place);
    this.#onState(state);
  }

  *#start(transition: number, route: Route | undefined): Task<Run> {
    const top = yield* take(this.#hypothesis, transition, route);
    return { top, end: top };
  }

  /** Goes on with a run while that can rule candidates out, and gives those that are left. */
  *#narrow(planner: Planner, candidates: readonly Candidate[], { top, end }: Run): Task<Candidate[]> {
    const hypothesis = this.#hypothesis;
    let left = planner.follow(candidates, hypothesis.tree.pathTo(end, top));
    for (
      let from = end, before = Infinity;
      left.length < before && (planner === this.#onProof || this.#doubts.isWorthAStep(left));
    ) {
      const experiment = planner.plan(left) ?? (from === top ? this.#onProof.plan(left) : undefined);
      if (!experiment) break;
      const to = yield { from, word: experiment.word };
      hypothesis.fold();
      before = left.length;
      left = planner.follow(left, hypothesis.tree.pathTo(to, from));
      from = to;
    }
    return left.map(({ state, weight }) => ({ state, weight, cursor: hypothesis.access[state]! }));
  }

  #settle(transition: number, target: number): void {
    if (this.#hypothesis.target(transition) === target) return;
    this.#hypothesis.settle(transition, target);
    this.#prior.note(transition);
  }
}
