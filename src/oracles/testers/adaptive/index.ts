/**
 * The default tester. It weighs where the hypothesis is likely to be wrong (suspicion.ts, witnesses.ts), strikes off
 * what learning and testing have tried already (coverage.ts), and spends each input where most is left (planner.ts).
 * Between those tests it checks the learner's guesses, and it gives a growing part to ever longer random tests, so that
 * with enough time it finds any fault.
 */
import type { Word } from '../../../automata/table.js';
import type { Random } from '../../../random.js';
import { checkAgainst, type Hints, runTests, type Tester } from '../tester.js';
import { TestPlanner } from './planner.js';

/** After n inputs in vain, the next planned one is taken to have a chance of HOPE / (n + HEAD_START). */
const HOPE = 0.05;
const HEAD_START = 20;
/** The most inputs that go to the learner's doubts for each planned one. */
const DOUBTS = 4;
/**
 * The inputs that go to stray tests for each planned one. The longer planned tests find nothing, the likelier it is
 * that the suspicion is wrong: the share is halfway up after this many inputs for each transition.
 */
const LEAST_STRAYS = 0.05;
const MOST_STRAYS = 1;
const HALFWAY = 15;
const SHORTEST_STRAY = 4;

export function adaptiveTester(hints: Hints): Tester {
  return {
    method: 'adaptive random testing',
    test(table, trial) {
      const planner = new TestPlanner(table, trial.tree, trial.random, hints.runsGoOn);
      return runTests(
        tests(planner, hints, trial.random, table.next.length),
        checkAgainst(table, trial.tree),
        trial,
      );
    },
  };
}

function* tests(
  planner: TestPlanner,
  { doubt }: Hints,
  random: Random,
  transitions: number,
): Generator<Word> {
  const spent = { planned: 0, doubts: 0, strays: 0 };
  for (;;) {
    const effort = spent.planned + HEAD_START;
    const guess = spent.doubts < DOUBTS * effort ? doubt(HOPE / effort) : undefined;
    const share = LEAST_STRAYS + (MOST_STRAYS * effort) / (effort + HALFWAY * transitions);
    if (!guess && spent.strays + SHORTEST_STRAY < share * spent.planned) {
      // Mostly short, but of every order up to a limit that grows with the effort.
      const word = planner.stray(SHORTEST_STRAY * (1 + Math.sqrt(effort)) ** (random.float() ** 2));
      spent.strays += word.length;
      yield word;
    } else {
      const word = planner.test(guess);
      spent.doubts += guess?.length ?? 0;
      spent.planned += word.length - (guess?.length ?? 0);
      yield word;
    }
  }
}
