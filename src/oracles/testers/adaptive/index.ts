import type { Table, Word } from '../../../automata/table.js';
import type { Random } from '../../../random.js';
import { checkAgainst, runTests, type Tester } from '../tester.js';

export function adaptiveTester(): Tester {
  return {
    method: 'adaptive random testing',
    test: (table, trial) => runTests(walks(table, trial.random), checkAgainst(table, trial.tree), trial),
  };
}

function* walks({ size, width }: Table, random: Random): Iterable<Word> {
  for (;;) yield Array.from({ length: 1 + random.below(2 * size + 20) }, () => random.below(width));
}
