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
import { TESTER_TUNING } from './tuning.js';

export function adaptiveTests(): TestGenerator {
  const memory: Memory = { testedCycles: new Set(), limitTests: new Map() };
  /** By source, how much it has found. A counterexample counts for up to 1; for more, the longer it took to find. */
  const credits = new Map<string, number>();
  /** The source of the latest test, which is taken to be the counterexample if another hypothesis follows. */
  let latest: { name: string; credit: number } | undefined;
  let sources: readonly Source[] = [];

  function* generate(table: Table, context: TestContext): Generator<Word> {
    const { tuning = TESTER_TUNING } = context;
    if (latest) credits.set(latest.name, (credits.get(latest.name) ?? 0) + latest.credit);
    const analysis = analyse(withOutputsOnTransitions(table), tuning);
    const planner = new TestPlanner(analysis, context, tuning);
    const spent = { planned: 0, all: 0 };
    sources = sourcesOf({ ...context, tuning, analysis, planner, memory, credits, spent });
    const spentOn = sources.map(({ delay }) => delay);

    for (;;) {
      let word: Word | undefined;
      const index = sources.findIndex(
        ({ ratio, next }, i) => spentOn[i]! < ratio() * spent.planned && (word = next()),
      );
      const source = sources[index];
      const length = word?.length ?? 0;
      if (source) spentOn[index]! += Math.max(1, length);
      if (!word || source?.isExtended) word = planner.test(word);
      spent.planned += word.length - length;
      spent.all += word.length;
      latest = source && { name: source.name, credit: spent.all / (spent.all + tuning.creditHalfway) };
      yield word;
    }
  }

  function* required(): Generator<Word> {
    latest = undefined;
    for (const { next, isRequired } of sources) for (let word; isRequired && (word = next());) yield word;
  }

  return Object.assign(generate, { required });
}

/**
 * The fault model reads the outputs of transitions. A hypothesis has them there, but a Moore machine or DFA does not.
 */
function withOutputsOnTransitions(table: Table): Table {
  return table.label.some((label) => label !== 0) ? minimize(toMealyTable(table)) : table;
}
