/**
 * Tests for a limit that only many repeats reach: a quota, a lock-out, a timeout. Each goes round one short cycle of the
 * hypothesis for more inputs than the counter limit, and then tours other behaviours, since the limit may show only there.
 *
 * Doing so for every cycle would double the cost of learning a protocol. So states with the same outputs, which are of
 * one kind, share their tests, and only these tests are required:
 * - each input repeated, once for each output with which it can go on for ever;
 * - an input that has never done anything, or that is known to count, in each kind of state;
 * - for each input, a few cycles of two or three inputs that start with it;
 * - and, if those are few, each input in each kind of state.
 */
import { NONE, outputsAlong, type Table, type Word } from '../../automata/table.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import { mix, type Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import { cycleThrough } from './cycles.js';
import type { Routes } from './routes.js';
import type { TesterTuning } from './tuning.js';

interface Cycle {
  readonly state: number;
  readonly word: Word;
  /** Its inputs and outputs. */
  readonly name: string;
  /** For a cycle of one input that a counter leads to: the length of that counter. Else 0. */
  readonly counted: number;
}

export interface LimitContext {
  readonly tree: ObservationTree;
  readonly random: Random;
  readonly counterLimit: number;
  /** The tests given so far, for earlier hypotheses too. One has passed if the tree has all of it. */
  readonly given: Map<string, Word>;
  readonly tuning: TesterTuning;
}

export class LimitTests {
  readonly #analysis: Analysis;
  readonly #routes: Routes;
  readonly #context: LimitContext;
  /** By state, a hash of its outputs. */
  readonly #kinds: number[];
  readonly #required: readonly Cycle[];
  /** The cycles that are still to be tested, from the last to the first. */
  readonly #waiting: { required: Cycle[]; optional: Cycle[] };

  constructor(analysis: Analysis, routes: Routes, context: LimitContext) {
    const { size, inputCount, out } = analysis.table;
    this.#analysis = analysis;
    this.#routes = routes;
    this.#context = context;
    this.#kinds = Array.from({ length: size }, (_, state) =>
      out.subarray(state * inputCount, (state + 1) * inputCount).reduce(mix, 0),
    );
    this.#waiting = this.#rankCycles();
    this.#required = [...this.#waiting.required];
  }

  /** The next required test, until all have been given. */
  required(): Word | undefined {
    return this.#nextOf(this.#waiting.required);
  }

  /** The other tests; and then the required ones again and again, each time with another tour. */
  optional(): Word | undefined {
    const word = this.#nextOf(this.#waiting.optional);
    if (word || this.#required.length === 0) return word;
    return this.#testOf({ ...this.#context.random.pick(this.#required), counted: 0 });
  }

  #nextOf(cycles: Cycle[]): Word | undefined {
    const { tree, given } = this.#context;
    for (let cycle; (cycle = cycles.pop());) {
      // A test is due again when its counter has grown, or there are new behaviours to tour.
      const key = `${this.#placeOf(cycle)} ${cycle.counted} ${this.#routes.behaviourCount}`;
      const earlier = given.get(key);
      if (earlier && tree.find(earlier) !== NONE) continue;
      given.set(key, this.#testOf(cycle));
      return given.get(key);
    }
    return undefined;
  }

  #testOf({ state, word, counted }: Cycle): Word {
    const { counterLimit, tuning } = this.#context;
    const length = (counterLimit + 1) * (counted > 0 ? tuning.counterRunFactor : 1);
    const repeats = new Array<Word>(Math.ceil(length / word.length)).fill(word).flat();
    const test = [...this.#analysis.access[state]!, ...repeats];
    return test.concat(this.#routes.tourAfter(test, tuning.limitTourLength));
  }

  #placeOf({ name, state }: Cycle): string {
    return `${name} in ${this.#kinds[state]}`;
  }

  #rankCycles(): { required: Cycle[]; optional: Cycle[] } {
    const { table, access, isDead, isInert } = this.#analysis;
    const { random, tuning } = this.#context;
    const live = access.flatMap((_, state) => (isDead[state] ? [] : [state]));
    live.sort((a, b) => access[a]!.length - access[b]!.length);
    const [required, repeats, longer]: [Cycle[], Cycle[], Cycle[]] = [[], [], []];
    const [isNewPlace, isNewName] = [newness(), newness()];

    for (let input = 0; input < table.inputCount; input++) {
      const own = repeatCycles(table, input, live, tuning).filter((cycle) =>
        isNewPlace(this.#placeOf(cycle)),
      );
      const firsts = own.filter(({ name }) => isNewName(name));
      const isSuspect = isInert[input] || own.some(({ counted }) => counted > 0);
      // One long run is enough for each counter.
      const others = own
        .filter((cycle) => !firsts.includes(cycle))
        .map((cycle) => ({ ...cycle, counted: 0 }));
      const count = Math.min(tuning.requiredRepeats, isSuspect ? own.length : firsts.length);
      [...firsts, ...others].forEach((cycle, rank) => (rank < count ? required : repeats).push(cycle));

      let left = tuning.requiredCycles;
      for (const cycle of longerCycles(table, input, live.slice(0, tuning.maxCycleStates))) {
        if (isNewPlace(this.#placeOf(cycle)))
          (isNewName(cycle.name) && left-- > 0 ? required : longer).push(cycle);
      }
    }
    repeats.sort((a, b) => access[a.state]!.length - access[b.state]!.length);
    const affordable = repeats.splice(0, Math.max(0, tuning.fewLimitTests - required.length));
    return {
      required: [...affordable.reverse(), ...random.shuffle(required)],
      optional: random.shuffle([...repeats, ...longer]),
    };
  }
}

/** Gives a function that says whether a key is given to it for the first time. */
function newness(): (key: string) => boolean {
  const seen = new Set<string>();
  return (key) => seen.size < seen.add(key).size;
}

/** For each of `states` that repeating `input` comes back to. */
function repeatCycles(table: Table, input: number, states: readonly number[], tuning: TesterTuning): Cycle[] {
  const target = (state: number): number => table.next[state * table.inputCount + input]!;
  // States that nothing leads to are taken away one by one, and so the cycles remain.
  const [entries, longestWayIn] = [new Int32Array(table.size), new Int32Array(table.size)];
  for (let state = 0; state < table.size; state++) entries[target(state)]!++;
  const sources = Array.from(entries.keys()).filter((state) => entries[state] === 0);
  for (const source of sources) {
    const to = target(source);
    longestWayIn[to] = Math.max(longestWayIn[to]!, longestWayIn[source]! + 1);
    if (--entries[to]! === 0) sources.push(to);
  }
  return states
    .filter((state) => entries[state]! > 0)
    .map((state) => ({
      state,
      word: [input],
      name: nameOf(table, [input], state),
      counted: longestWayIn[state]! >= tuning.minCounterLength ? longestWayIn[state]! : 0,
    }));
}

/** The cycles of two or three inputs that start with `input` in one of `states`, and have another input too. */
function longerCycles(table: Table, input: number, states: readonly number[]): Cycle[] {
  return states.flatMap((state) => {
    const word = cycleThrough(table, state * table.inputCount + input);
    return word?.some((each) => each !== input)
      ? [{ state, word, name: nameOf(table, word, state), counted: 0 }]
      : [];
  });
}

/** The same wherever on the cycle it starts. */
function nameOf(table: Table, word: Word, state: number): string {
  return outputsAlong(table, word, state)
    .map((output, i) => `${word[i]}/${output}`)
    .sort()
    .join();
}
