import { outputsAlong, type Table, type Word } from '../automata/table.js';
import { type ObservationTree, ROOT } from '../oracles/observation-tree.js';
import type { Plan, Task } from '../oracles/query.js';
import type { Cost } from '../oracles/runner.js';
import type { Random } from '../random.js';

/** What a tester is given for one equivalence query. */
export interface TestRound {
  readonly tree: ObservationTree;
  readonly random: Random;
  /** How many inputs the hypothesis must survive, where a tester has no end of its own. May be Infinity. */
  readonly patience: number;
  /** The cost of all answers so far, including replayed ones. It grows while the tester runs. */
  readonly asked: Readonly<Cost>;
  /** How many times an answer must have been seen before a finding may rest on it. */
  readonly confirmations: number;
  /** If the system counts without end: cuts a test short before it measures too high a count. For a tester that has no end either. */
  readonly cut?: ((word: Word) => Word) | undefined;
  run<T>(plan: Plan<T>): Promise<T>;
}

/** An equivalence oracle for hypotheses of type `H`. One tester serves a whole run, so it may keep state between them. */
export interface Tester<H = Table> {
  /** Completes "The model was tested by ...". */
  readonly method: string;
  /** A word on which the system and the hypothesis differ; or `'stop'` if the run has what it came for. */
  test(hypothesis: H, round: TestRound): Promise<Word | 'stop' | undefined>;
}

/** Tries one word, and gives its prefix that shows the hypothesis wrong, if there is one. */
export type Check = (word: Word) => Task<Word | undefined>;

/** The check of a complete table, which ends at the first wrong output. */
export function checkAgainst(table: Table, tree: ObservationTree): Check {
  return function* (word) {
    if (word.length === 0) return undefined;
    const expected = outputsAlong(table, word);
    const node = yield { from: ROOT, word, expected };
    const ran = tree.wordTo(node);
    return tree.output(node) === expected[ran.length - 1] ? undefined : ran;
  };
}

/** Runs tests side by side, until one fails, they run out, or they have cost `limit` inputs. */
export function runTests(
  tests: Iterable<Word>,
  check: Check,
  round: TestRound,
  limit: number = round.patience,
): Promise<Word | undefined> {
  const iterator = tests[Symbol.iterator]();
  const end = round.asked.inputs + limit;
  let counterexample: Word | undefined;
  let free = 0;

  function* test(word: Word): Task {
    const before = round.asked.inputs;
    const failed = yield* check(word);
    counterexample ??= failed;
    if (round.asked.inputs === before) free++; // counts too, or tests that the tree has all seen would never end
  }

  function* all(): Plan<Word | undefined> {
    yield () => {
      if (counterexample || round.asked.inputs + free >= end) return undefined;
      const next = iterator.next();
      return next.done ? undefined : test(next.value);
    };
    return counterexample;
  }

  return round.run(all());
}
