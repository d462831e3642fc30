/**
 * The default tester. Its base is planned tests: it estimates where the hypothesis is likely to be wrong (fault-model.ts,
 * witnesses.ts), records what learning and testing have tried already (fault-coverage.ts), and spends each input where
 * most is left to try (planner.ts). Between those come tests of other kinds, each in its share (sources.ts). One kind is
 * ever longer random walks, so that with enough time it finds any fault.
 */
import { minimize } from '../../automata/minimize.js';
import { toMealyTable } from '../../automata/moore-mealy.js';
import type { Table, Word } from '../../automata/table.js';
import type { TestContext, TestGenerator } from '../generator.js';
import { analyse } from './analysis.js';
import { TestPlanner } from './planner.js';
import { type Memory, type Source, sourcesOf } from './sources.js';
import { TESTER_TUNING, type TesterTuning } from './tuning.js';

export function adaptiveTests(): TestGenerator {
  const memory: Memory = { testedCycles: new Set(), limitTests: new Map(), credits: new Map() };
  let latest: { table: Table; mix: TestMix } | undefined;

  function mixFor(table: Table, context: TestContext): TestMix {
    if (latest?.table !== table) {
      latest?.mix.creditLatestSource();
      latest = { table, mix: new TestMix(withOutputsOnTransitions(table), context, memory) };
    }
    return latest.mix;
  }

  const generate: TestGenerator = (table, context) => mixFor(table, context).all();
  const required: TestGenerator = (table, context) => mixFor(table, context).required();
  return Object.assign(generate, { required });
}

/** The tests of one hypothesis. */
class TestMix {
  readonly #planner: TestPlanner;
  readonly #sources: readonly Source[];
  readonly #memory: Memory;
  readonly #tuning: TesterTuning;
  readonly #spent = { planned: 0, all: 0 };
  /** The source of the latest test; nothing if that was planned. */
  #latest: Source | undefined;

  constructor(table: Table, context: TestContext, memory: Memory) {
    const tuning = (this.#tuning = context.tuning ?? TESTER_TUNING);
    const analysis = analyse(table, tuning);
    const planner = (this.#planner = new TestPlanner(analysis, context, tuning));
    this.#memory = memory;
    this.#sources = sourcesOf({ ...context, tuning, analysis, planner, memory, spent: this.#spent });
  }

  /** Next is the first source that is below its share and has a test, or else the planner. */
  *all(): Generator<Word> {
    const [sources, spent] = [this.#sources, this.#spent];
    const spentOn = sources.map(({ delay }) => delay);
    for (;;) {
      let word: Word | undefined;
      const index = sources.findIndex(
        ({ ratio, next }, i) => spentOn[i]! < ratio() * spent.planned && (word = next()),
      );
      const source = (this.#latest = sources[index]);
      const length = word?.length ?? 0;
      if (source) spentOn[index]! += Math.max(1, length);
      if (!word || source?.isExtended) word = this.#planner.test(word);
      spent.planned += word.length - length;
      spent.all += word.length;
      yield word;
    }
  }

  /** Those of the required tests that `all` has not given. */
  *required(): Generator<Word> {
    for (const source of this.#sources.filter(({ isRequired }) => isRequired)) {
      this.#latest = source;
      for (let word; (word = source.next());) yield word;
    }
  }

  /** Once the hypothesis is refuted, its latest test is taken to be the counterexample. A late one earns more, up to 1. */
  creditLatestSource(): void {
    if (!this.#latest) return;
    const [{ credits }, { name }, { all }] = [this.#memory, this.#latest, this.#spent];
    credits.set(name, (credits.get(name) ?? 0) + all / (all + this.#tuning.creditHalfway));
  }
}

/**
 * The fault model reads the outputs of transitions. A hypothesis has them there, but a Moore machine or DFA does not.
 */
function withOutputsOnTransitions(table: Table): Table {
  return table.label.some((label) => label !== 0) ? minimize(toMealyTable(table)) : table;
}
