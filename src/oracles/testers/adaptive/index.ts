/**
 * The default tester. It weighs where the hypothesis is likely to be wrong (suspicion.ts, witnesses.ts), strikes off
 * what learning and testing have tried already (coverage.ts), and spends each input where most is left (planner.ts).
 * A small part goes to ever longer random tests, so that given the time it finds any fault.
 */
import { checkAgainst, runTests, type Tester } from '../tester.js';
import { TestPlanner } from './planner.js';

export function adaptiveTester(runsGoOn: boolean): Tester {
  return {
    method: 'adaptive random testing',
    test(table, trial) {
      const planner = new TestPlanner(table, trial.tree, trial.random, runsGoOn);
      return runTests(planner.tests(), checkAgainst(table, trial.tree), trial);
    },
  };
}
