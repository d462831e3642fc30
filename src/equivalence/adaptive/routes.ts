/**
 * Ways through a hypothesis to the behaviours that it has. A behaviour is an input together with one of its outputs,
 * such as `upload / 429`. A hidden count or flag shows when a behaviour comes too early, too late or not at all, so tests
 * end by going to a rare behaviour, or by visiting several.
 */
import { NONE, type Table, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

export class Routes {
  /** By transition, a number for its behaviour. */
  readonly behaviour: Int32Array;
  readonly #analysis: Analysis;
  readonly #random: Random;
  readonly #tuning: TesterTuning;
  /** By behaviour, its transitions outside sinks. */
  readonly #transitions: number[][] = [];
  /** By behaviour, and then by state: the input that leads towards it. Each is worked out when it is first needed. */
  readonly #signposts = new Map<number, Int32Array>();
  /** By input, how many outputs it has. */
  readonly #variety: Int32Array;
  #predecessors: number[][] | undefined;

  constructor(analysis: Analysis, random: Random, tuning: TesterTuning) {
    const { table, isDead } = analysis;
    const numbers = new Map<number, number>();
    this.#analysis = analysis;
    this.#random = random;
    this.#tuning = tuning;
    this.behaviour = table.out.map((output, transition) => {
      if (isDead[sourceOf(table, transition)]) return NONE;
      const key = output * table.inputCount + (transition % table.inputCount);
      if (!numbers.has(key)) numbers.set(key, this.#transitions.push([]) - 1);
      this.#transitions[numbers.get(key)!]!.push(transition);
      return numbers.get(key)!;
    });
    this.#variety = new Int32Array(table.inputCount);
    for (const key of numbers.keys()) this.#variety[key % table.inputCount]!++;
  }

  /** A random behaviour among those that `wanted` takes. One that few transitions have is preferred. */
  rareBehaviour(wanted: (transition: number) => boolean = () => true): number {
    let [best, bestKey] = [NONE, Infinity];
    this.#transitions.forEach((transitions, behaviour) => {
      // The least of exponential variables picks each with a chance in proportion to its rate.
      const key = -Math.log(1 - this.#random.float()) * transitions.length ** this.#tuning.rarityBias;
      if (key < bestKey && wanted(transitions[0]!)) [best, bestKey] = [behaviour, key];
    });
    return best;
  }

  /** The first input of a shortest word from `state` that ends with `behaviour`; NONE if there is no such word. */
  towards(behaviour: number, state: number): number {
    const { table } = this.#analysis;
    let signposts = this.#signposts.get(behaviour);
    if (!signposts) {
      if (this.#signposts.size * table.size > this.#tuning.maxSignposts) this.#signposts.clear();
      this.#signposts.set(behaviour, (signposts = new Int32Array(table.size).fill(NONE)));
      const queue = [...this.#transitions[behaviour]!];
      for (const transition of queue) {
        const source = sourceOf(table, transition);
        if (signposts[source] !== NONE) continue;
        signposts[source] = transition % table.inputCount;
        for (const entry of (this.#predecessors ??= predecessorsOf(table))[source]!) queue.push(entry);
      }
    }
    return signposts[state]!;
  }

  /**
   * A word from `state` that has as many different behaviours as `length` allows, the nearest first. Idle inputs wait
   * until the end, because wiping out a hidden count may be just what they are for.
   */
  tour(state: number, length: number): Word {
    const { table, isIdle, isDead } = this.#analysis;
    const seen = new Set<number>();
    const word: number[] = [];
    const isNew = (transition: number): boolean => !seen.has(this.behaviour[transition]!);
    const isActive = (transition: number): boolean => !isIdle[transition % table.inputCount];
    const staysLive = (transition: number): boolean => !isDead[table.next[transition]!];
    const idleCount = isIdle.filter(Boolean).length;
    const stages: [(transition: number) => boolean, number][] = [
      [(each) => isNew(each) && staysLive(each) && isActive(each), length],
      [(each) => isNew(each) && !isActive(each), length + Math.min(length, idleCount)],
      [(each) => isNew(each) && !staysLive(each), Infinity],
    ];
    let at = state;
    for (const [wanted, end] of stages) {
      for (let path; word.length < end && !isDead[at] && (path = this.#nearest(at, wanted)); ) {
        for (const transition of path) {
          seen.add(this.behaviour[transition]!);
          word.push(transition % table.inputCount);
          at = table.next[transition]!;
        }
      }
    }
    return word;
  }

  /** A shortest path from `state` that ends with a `wanted` transition; a self-loop, if the last state has one. */
  #nearest(state: number, wanted: (transition: number) => boolean): number[] | undefined {
    const { table, isDead } = this.#analysis;
    const paths = new Map<number, number[]>([[state, []]]);
    for (const [at, path] of paths) {
      const row = Array.from({ length: table.inputCount }, (_, input) => at * table.inputCount + input);
      const found = row
        .filter(wanted)
        .map((each) => [each, Math.min(2, this.#variety[each % table.inputCount]!) + this.#tuning.varietyNoise * this.#random.float()] as const)
        .sort((a, b) => b[1] - a[1])
        .map(([each]) => each);
      if (found.length > 0) return [...path, found.find((each) => table.next[each] === at) ?? found[0]!];
      for (const transition of paths.size < this.#tuning.maxSearchStates ? row : []) {
        const target = table.next[transition]!;
        if (!paths.has(target) && !isDead[target]) paths.set(target, [...path, transition]);
      }
    }
    return undefined;
  }
}

export function sourceOf({ inputCount }: Table, transition: number): number {
  return Math.floor(transition / inputCount);
}

/** By state, the transitions into it. */
function predecessorsOf({ size, next }: Table): number[][] {
  const entries = Array.from({ length: size }, (): number[] => []);
  next.forEach((target, transition) => entries[target]!.push(transition));
  return entries;
}
