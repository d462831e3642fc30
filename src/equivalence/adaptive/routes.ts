/**
 * Ways through a hypothesis to its behaviours. A behaviour is an input together with one of its outputs, such as
 * `upload / 429`. A hidden count or flag shows when a behaviour comes too early, too late or not at all, so tests end by
 * going to a rare behaviour, or by touring several.
 */
import { NONE, sourceOf, stateAfter, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

type Filter = (transition: number) => boolean;

export class Routes {
  /** By transition, the number of its behaviour; NONE in a dead state. */
  readonly behaviours: Int32Array;
  readonly #analysis: Analysis;
  readonly #random: Random;
  readonly #tuning: TesterTuning;
  /** By behaviour, its transitions. */
  readonly #transitions: number[][] = [];
  /** By input, how many outputs it has. */
  readonly #outputCounts: Int32Array;
  /** By state, the transitions into it. */
  readonly #entries: number[][];
  /** By behaviour and state, the answer of `towards`. A behaviour is added when it is first needed. */
  readonly #firstInputs = new Map<number, Int32Array>();

  constructor(analysis: Analysis, random: Random, tuning: TesterTuning) {
    const { table, isDead } = analysis;
    const numbers = new Map<number, number>();
    this.#analysis = analysis;
    this.#random = random;
    this.#tuning = tuning;
    this.#outputCounts = new Int32Array(table.inputCount);
    this.#entries = Array.from({ length: table.size }, (): number[] => []);
    this.behaviours = table.out.map((output, transition) => {
      if (isDead[sourceOf(table, transition)]) return NONE;
      const input = transition % table.inputCount;
      const key = output * table.inputCount + input;
      if (!numbers.has(key)) {
        numbers.set(key, this.#transitions.push([]) - 1);
        this.#outputCounts[input]!++;
      }
      this.#transitions[numbers.get(key)!]!.push(transition);
      this.#entries[table.next[transition]!]!.push(transition);
      return numbers.get(key)!;
    });
  }

  get behaviourCount(): number {
    return this.#transitions.length;
  }

  entriesOf(state: number): readonly number[] {
    return this.#entries[state]!;
  }

  /** A random behaviour with `wanted` transitions, or NONE. The fewer transitions it has, the likelier it is. */
  rareBehaviour(wanted: Filter = () => true): number {
    let [best, least] = [NONE, Infinity];
    this.#transitions.forEach((transitions, behaviour) => {
      // Of several exponential variables, each is the least with a chance in proportion to its rate.
      const value = -Math.log(1 - this.#random.float()) * transitions.length ** this.#tuning.rarityBias;
      if (value < least && wanted(transitions[0]!)) [best, least] = [behaviour, value];
    });
    return best;
  }

  /** The first input of a shortest word from `state` that ends with `behaviour`; NONE if there is no such word. */
  towards(behaviour: number, state: number): number {
    const { table } = this.#analysis;
    let inputs = this.#firstInputs.get(behaviour);
    if (!inputs) {
      if (this.#firstInputs.size * table.size > this.#tuning.maxRouteEntries) this.#firstInputs.clear();
      this.#firstInputs.set(behaviour, (inputs = new Int32Array(table.size).fill(NONE)));
      const queue = [...this.#transitions[behaviour]!];
      for (const transition of queue) {
        const source = sourceOf(table, transition);
        if (inputs[source] !== NONE) continue;
        inputs[source] = transition % table.inputCount;
        for (const entry of this.#entries[source]!) queue.push(entry);
      }
    }
    return inputs[state]!;
  }

  /**
   * About `length` inputs to follow `prefix`, with as many different behaviours as fit, the nearest first. Inputs that
   * have never done anything come after those, because wiping out a hidden count may be just what they are for. In a
   * dead state, any input may be the one to show that it has been left.
   */
  tourAfter(prefix: Word, length: number): Word {
    const { table, isInert, isDead } = this.#analysis;
    const seen = new Set<number>();
    const hasEffect: Filter = (transition) => !isInert[transition % table.inputCount];
    const isFatal: Filter = (transition) => isDead[table.next[transition]!]!;
    const stages: [wanted: Filter, end: number][] = [
      [(transition) => hasEffect(transition) && !isFatal(transition), length],
      [(transition) => !hasEffect(transition), 2 * length],
      [isFatal, Infinity],
    ];
    const word: number[] = [];
    let state = stateAfter(table, prefix);
    if (isDead[state]) return this.#random.shuffle([...this.#outputCounts.keys()]).slice(0, length);
    for (const [wanted, end] of stages) {
      const isNew: Filter = (transition) => !seen.has(this.behaviours[transition]!) && wanted(transition);
      for (let path; word.length < end && !isDead[state] && (path = this.nearest(state, isNew));) {
        for (const transition of path) {
          seen.add(this.behaviours[transition]!);
          word.push(transition % table.inputCount);
          state = table.next[transition]!;
        }
      }
    }
    return word;
  }

  /** A shortest path from `state` that ends with a `wanted` transition, if one is near. */
  nearest(state: number, wanted: Filter): number[] | undefined {
    const { table, isDead } = this.#analysis;
    const paths = new Map<number, number[]>([[state, []]]);
    for (const [at, path] of paths) {
      const row = Array.from({ length: table.inputCount }, (_, input) => at * table.inputCount + input);
      const found = row.filter(wanted);
      if (found.length > 0) return [...path, this.#mostTelling(found)];
      for (const transition of paths.size < this.#tuning.maxTourSearch ? row : []) {
        const target = table.next[transition]!;
        if (!paths.has(target) && !isDead[target]) paths.set(target, [...path, transition]);
      }
    }
    return undefined;
  }

  /**
   * Prefers a self-loop, which leaves the others within reach; then an input with several outputs, which looks at the state;
   * and then no way back to the start, which may wipe out everything. Any of these may mislead, so each is sometimes dropped.
   */
  #mostTelling(transitions: readonly number[]): number {
    const { table } = this.#analysis;
    const preferences: Filter[] = [
      (transition) => table.next[transition] === sourceOf(table, transition),
      (transition) => this.#outputCounts[transition % table.inputCount]! > 1,
      (transition) => table.next[transition] !== table.initial,
    ];
    let choices = transitions;
    for (const isPreferred of preferences) {
      if (choices.some(isPreferred) && this.#random.chance(this.#tuning.tourPreferenceChance))
        choices = choices.filter(isPreferred);
    }
    return this.#random.pick(choices);
  }
}
