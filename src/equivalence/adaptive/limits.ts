/**
 * Tests for a limit that only many repeats reach: a quota, a lock-out, a timeout. Each goes round one short cycle of the
 * hypothesis for more inputs than the counter limit, and then tours other behaviours, since the limit may show only there.
 *
 * Doing so for every cycle would double the cost of learning a protocol. So cycles that look alike share one test, and
 * the tests come in this order:
 * 1. one for each cycle's inputs and outputs, wherever it is; and for an idle input, one in each kind of state;
 * 2. one for each cycle in each kind of state. States are of one kind if all their outputs are the same.
 * Those of the first rank are required: with the default patience, no model is accepted before it has passed them.
 */
import { NONE, stateAfter, type Table, type Word } from '../../automata/table.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import { mix, type Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import { cycleThrough } from './cycles.js';
import { type Routes, sourceOf } from './routes.js';
import type { TesterTuning } from './tuning.js';

export const DEFAULT_COUNTER_LIMIT = 32;

interface Cycle {
  readonly state: number;
  readonly word: Word;
  /** Cycles with the same key share a test. */
  readonly key: string;
}

export class LimitTests {
  readonly #analysis: Analysis;
  readonly #routes: Routes;
  readonly #settings: Settings;
  readonly #required: Cycle[] = [];
  readonly #all: Cycle[] = [];
  readonly #further: Cycle[] = [];

  constructor(analysis: Analysis, routes: Routes, settings: Settings) {
    this.#analysis = analysis;
    this.#routes = routes;
    this.#settings = settings;
    this.#rankCycles();
  }

  /** The next required test that has not been passed. */
  required(): Word | undefined {
    return this.#next(this.#required);
  }

  further(): Word | undefined {
    const word = this.#next(this.#further);
    return word ?? (this.#all.length > 0 ? this.#testOf(this.#settings.random.pick(this.#all)) : undefined);
  }

  #next(cycles: Cycle[]): Word | undefined {
    const { tree, given } = this.#settings;
    for (let cycle; (cycle = cycles.pop()); ) {
      const earlier = given.get(cycle.key);
      if (earlier && tree.find(earlier) !== NONE) continue;
      given.set(cycle.key, this.#testOf(cycle));
      return given.get(cycle.key);
    }
    return undefined;
  }

  #testOf({ state, word }: Cycle): Word {
    const { counterLimit, tuning } = this.#settings;
    const rounds = Math.ceil((counterLimit + 1) / word.length);
    const repeats = Array.from({ length: rounds }, () => word).flat();
    return [...this.#analysis.access[state]!, ...repeats, ...this.#routes.tour(state, tuning.limitTourLength)];
  }

  #rankCycles(): void {
    const { table, access, isIdle, isDead } = this.#analysis;
    const { random, tuning } = this.#settings;
    const { inputCount, out } = table;
    const kinds = access.map((_, state) =>
      out.subarray(state * inputCount, (state + 1) * inputCount).reduce(mix, 0),
    );
    const [keys, idleTests] = [new Set<string>(), new Int32Array(inputCount)];
    const [single, longer]: [Cycle[], Cycle[]] = [[], []];
    const isFirst = (key: string): boolean => keys.size < keys.add(key).size;
    const isSuspect = [...isIdle];
    table.next.forEach((_, transition) => {
      if (repeatedInput(table, transition).lead >= tuning.counterLength) isSuspect[transition % inputCount] = true;
    });
    const order = access.map((word, state) => ({ state, key: word.length * tuning.limitDepthBias + random.float() }));
    for (const { state: source } of order.sort((a, b) => a.key - b.key)) {
      for (let transition = source * inputCount; transition < (source + 1) * inputCount; transition++) {
        const input = transition % inputCount;
        const found = [repeatedInput(table, transition), { state: source, word: cycleThrough(table, transition), lead: 0 }];
        for (const { state, word, lead } of found) {
          if (!word || isDead[state]) continue;
          const steps = word.map((each, i) => `${each}/${out[stateAfter(table, word.slice(0, i), state) * inputCount + each]}`);
          const isOneInput = word.every((each) => each === input);
          // A counter that has grown since an earlier hypothesis is run on from its new end.
          const key = `${steps.sort().join()} ${lead >= tuning.counterLength && access[state]!.length}`;
          const isNewHere = isFirst(`${key} ${kinds[state]}`);
          const isRequired = isFirst(key) || (isNewHere && isOneInput && isSuspect[input] && idleTests[input]!++ < tuning.idleStates);
          const cycle = { state, word: isOneInput ? [input] : word, key: `${key} ${kinds[state]}` };
          if (isRequired) (isOneInput ? single : longer).push(isOneInput && isSuspect[input] ? cycle : { ...cycle, key });
          else if (isNewHere) this.#further.push(cycle);
        }
      }
    }
    this.#required.push(...random.shuffle(single));
    random.shuffle(this.#further);
    for (const cycle of random.shuffle(longer)) (tuning.requireCycles ? this.#required : this.#further).push(cycle);
    if (tuning.requireCycles) random.shuffle(this.#required);
    this.#all.push(...this.#required);
  }
}

interface Settings {
  readonly tree: ObservationTree;
  readonly random: Random;
  readonly counterLimit: number;
  /** By key, the last test that was given, for this hypothesis or an earlier one. It has passed if the tree has all of it. */
  readonly given: Map<string, Word>;
  readonly tuning: TesterTuning;
}

/** The cycle in which repeating the transition's input ends, and how many repeats lead to it. */
function repeatedInput(table: Table, transition: number): { state: number; word: Word; lead: number } {
  const input = transition % table.inputCount;
  const steps = new Map<number, number>();
  let state = sourceOf(table, transition);
  for (; !steps.has(state); state = table.next[state * table.inputCount + input]!) steps.set(state, steps.size);
  const lead = steps.get(state)!;
  return { state, word: new Array<number>(steps.size - lead).fill(input), lead };
}
