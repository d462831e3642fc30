/**
 * Tests for a limit that only many repeats reach: a quota, a lock-out, a timeout. Each goes round one short cycle of the
 * hypothesis for more inputs than the counter limit, and then tours other behaviours, since the limit may show only there.
 *
 * Doing so for every cycle would double the cost of learning a protocol. So states with the same outputs, which are of
 * one kind, share their tests, and only these tests are required:
 * - each input repeated, once for each output with which it can go on for ever;
 * - an input that has never done anything, or that is known to count, in each kind of state;
 * - for each input, a few longer cycles that start with it;
 * - if those are few, each input in each kind of state, and twice if it changes no state;
 * - and last, each input in a dead state, which may be a lock that time opens.
 */
import { isIdle } from '../../automata/self-loops.js';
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
  /** Its inputs and outputs. It is the same wherever on the cycle the word starts. */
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
    const rounds = Math.max(tuning.minLimitRounds, Math.ceil(length / word.length));
    const repeats = new Array<Word>(rounds).fill(word).flat();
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
      const ends = repeatCycles(table, input, live, tuning);
      const counts = ends.some(({ counted }) => counted > 0);
      // A counter is run in every kind of state, also where it leads away: its end may differ with the way to it.
      const starts = counts ? live.map((state) => cycleOf(table, [input], state)) : [];
      const firsts = ends.filter(({ name }) => isNewName(name));
      const others = [...ends, ...starts].map((cycle) => ({ ...cycle, counted: 0 }));
      const count = Math.min(tuning.requiredRepeats, counts || isInert[input] ? Infinity : firsts.length);
      [...firsts, ...others]
        .filter((cycle) => isNewPlace(this.#placeOf(cycle)))
        .forEach((cycle, rank) => (rank < count ? required : repeats).push(cycle));

      let left = tuning.requiredCycles;
      for (const cycle of this.#longerCycles(input, live.slice(0, tuning.maxCycleStates))) {
        if (isNewPlace(this.#placeOf(cycle)))
          (isNewName(cycle.name) && left-- > 0 ? required : longer).push(cycle);
      }
    }
    repeats.sort((a, b) => access[a.state]!.length - access[b.state]!.length);
    // A tour can take the input that wipes a count out before the one that shows it. A second one seldom does so too.
    const secondTours = [...required, ...repeats]
      .filter(({ word }) => word.length === 1 && isIdle(table, word[0]!))
      .map((cycle) => ({ ...cycle, name: `${cycle.name} again` }));
    const further = [...repeats, ...secondTours];
    const affordable = further.splice(0, Math.max(0, tuning.fewLimitTests - required.length));
    const inDeadStates = access.flatMap((_, state) =>
      isDead[state]
        ? Array.from({ length: table.inputCount }, (_, input) => cycleOf(table, [input], state))
        : [],
    );
    return {
      required: [
        ...inDeadStates.slice(0, tuning.requiredDeadStates * table.inputCount),
        ...affordable.reverse(),
        ...random.shuffle(required),
      ],
      optional: random.shuffle([...further, ...longer]),
    };
  }

  /** For each kind among `states`, a shortest cycle that starts with `input` there, if it has another input too. */
  #longerCycles(input: number, states: readonly number[]): Cycle[] {
    const { table } = this.#analysis;
    const isNewKind = newness();
    return states.flatMap((state) => {
      const transition = state * table.inputCount + input;
      if (
        table.next[transition] === state ||
        !isNewKind(`${this.#kinds[state]} ${this.#kinds[table.next[transition]!]}`)
      )
        return [];
      const word = cycleThrough(table, transition, this.#context.tuning.maxLimitCycleLength);
      return word?.some((each) => each !== input) ? [cycleOf(table, word, state)] : [];
    });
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
    .map((state) =>
      cycleOf(
        table,
        [input],
        state,
        longestWayIn[state]! >= tuning.minCounterLength ? longestWayIn[state] : 0,
      ),
    );
}

function cycleOf(table: Table, word: Word, state: number, counted = 0): Cycle {
  const steps = outputsAlong(table, word, state).map((output, i) => `${word[i]}/${output}`);
  return { state, word, name: `${steps.sort().join()}${counted > 0 ? ' after a count' : ''}`, counted };
}
