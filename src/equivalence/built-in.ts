/** A test method as a tester of hypotheses. */
import type { Table, Word } from '../automata/table.js';
import { count } from '../count.js';
import type { Hints, TestContext } from './generator.js';
import {
  chooseMethod,
  isComplete,
  isEndless,
  type MethodChoice,
  type MethodName,
  METHODS,
} from './methods.js';
import { type Check, checkAgainst, runTests, type Tester, type TestRound } from './tester.js';

export const DEFAULT_TESTER: MethodName = 'adaptive';
const DEFAULT_EXTRA_STATES = 2;

export function builtInTester(choice: MethodChoice, hints: Hints): Tester {
  const { name, generate, extraStates = isComplete(name) ? DEFAULT_EXTRA_STATES : 0 } = chooseMethod(choice);

  const contextOf = ({ tree, random }: TestRound, extra: number): TestContext => ({
    ...hints,
    tree,
    random,
    extraStates: extra,
  });

  // Most faults are shallow, and each complete suite is a small part of the next, so the small ones go first.
  function* tests(table: Table, round: TestRound): Iterable<Word> {
    for (let extra = 0; extra <= extraStates; extra++) yield* generate(table, contextOf(round, extra));
  }

  return {
    method: METHODS[name].title + (isComplete(name) ? ` with ${count(extraStates, 'extra state')}` : ''),
    async test(table, round) {
      const whole = checkAgainst(table, round.tree);
      // A method with a guarantee runs to its end whatever the patience, because only then does that hold.
      if (!isEndless(name)) return runTests(tests(table, round), whole, round, Infinity);
      const check: Check = (word) => whole(round.cut?.(word) ?? word);
      const counterexample = await runTests(tests(table, round), check, round);
      if (counterexample || !hints.finishesRequired || !generate.required) return counterexample;
      return runTests(generate.required(table, contextOf(round, 0)), check, round, Infinity);
    },
  };
}
