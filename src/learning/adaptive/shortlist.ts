/**
 * Keeps the work for one transition independent of the number of states. Weighing each state as a target is worth its
 * time while there are few. Once there are many, a discrimination tree with adaptive sequences (Frohme's ADT) first
 * narrows them down to a short list.
 *
 * Invariant: the tree of observations proves any two states on different lists to differ.
 */
import type { Word } from '../../automata/table.js';
import { forEach, type Plan, type Task } from '../../oracles/query.js';
import type { Hypothesis } from '../hypothesis.js';
import type { Grade } from './evidence.js';
import { type Experiment, Planner } from './experiment.js';

/** The first list is split late, since a transition that must be sifted needs a run of its own. */
const FIRST_CAPACITY = 128;
const CAPACITY = 16;
/** A split that goes on in the same run is taken unless one after a reset gains this many times as much. */
const ONWARD = 3;

export interface List {
  /** In the order in which they were found; empty once the list is split. */
  states: number[];
  /** Those whose targets were chosen from this list. */
  readonly transitions: Set<number>;
  split?: Split;
}

interface Split {
  readonly word: Word;
  /** Whether the word is applied to the state afresh, or after the words before it. */
  readonly reset: boolean;
  /** By the word's outputs. */
  readonly lists: Map<string, List>;
}

/** Where sifting ended: on which list, and at which node of the tree. */
export interface Place {
  readonly list: List;
  readonly end: number;
}

export class Shortlists {
  readonly #hypothesis: Hypothesis;
  readonly #root: List = { states: [0], transitions: new Set() };
  /** By state, the node below its access node at which its sifting ended. */
  readonly #ends: number[] = [0];
  readonly #changed = new Set<List>();
  readonly #crowded = new Set<List>();

  constructor(hypothesis: Hypothesis) {
    this.#hypothesis = hypothesis;
  }

  /** The list of all states, while there is only one. */
  get only(): List | undefined {
    return this.#root.split ? undefined : this.#root;
  }

  get isCrowded(): boolean {
    return this.#crowded.size > 0;
  }

  /** Finds the list of a transition's frontier node. */
  *sift(transition: number): Task<Place> {
    const top = yield {
      from: this.#hypothesis.origin(transition),
      word: [transition % this.#hypothesis.width],
    };
    let place: Place = { list: this.#root, end: top };
    while (place.list.split) place = yield* this.#descend(place.list.split, top, place.end);
    return place;
  }

  add(state: number, { list, end }: Place): void {
    this.#changed.add(list);
    this.#ends[state] = end;
    if (list.states.push(state) > (list === this.#root ? FIRST_CAPACITY : CAPACITY)) this.#crowded.add(list);
  }

  /** Gives the lists that have gained a state or been split since the last call. */
  takeChanged(): List[] {
    const lists = [...this.#changed];
    this.#changed.clear();
    return lists;
  }

  /** Splits every list that is too long. Nothing else may run meanwhile. */
  *split(): Plan {
    for (const list of this.#crowded) {
      this.#crowded.delete(list);
      // What testimony promises may not come true; what proof promises does.
      if (!(yield* this.#trySplit(list, 'testimony'))) yield* this.#trySplit(list, 'proof');
    }
  }

  *#trySplit(list: List, grade: Grade): Plan<boolean> {
    const { access } = this.#hypothesis;
    const { states } = list;
    this.#hypothesis.fold();
    const planner = new Planner(this.#hypothesis, grade);
    const plan = (nodes: readonly number[]): Experiment | undefined =>
      planner.plan(states.map((state) => ({ state, cursor: nodes[state]!, weight: 1 })));
    const afresh = plan(access);
    if (!afresh) return false;
    const onward = plan(this.#ends);
    const reset = !onward || onward.gain * ONWARD < afresh.gain;
    const split: Split = { word: reset ? afresh.word : onward.word, reset, lists: new Map() };

    const places = new Map<number, Place>();
    const descend = (state: number): Task<Place> => this.#descend(split, access[state]!, this.#ends[state]!);
    yield forEach(states, function* (state) {
      places.set(state, yield* descend(state));
    });
    if (split.lists.size === 1) return false;
    this.#changed.add(list);
    list.split = split;
    list.states = [];
    for (const state of states) this.add(state, places.get(state)!);
    return true;
  }

  *#descend({ word, reset, lists }: Split, top: number, end: number): Task<Place> {
    const from = reset ? top : end;
    const node = yield { from, word };
    const key = this.#hypothesis.tree.outputsTo(node, from).join();
    let list = lists.get(key);
    if (!list) lists.set(key, (list = { states: [], transitions: new Set() }));
    return { list, end: node };
  }
}
