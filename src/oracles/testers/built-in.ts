import { adaptiveTester } from './adaptive/index.js';
import type { Tester } from './tester.js';

export type BuiltInTester = 'adaptive';

export const DEFAULT_TESTER: BuiltInTester = 'adaptive';

const TESTERS = { adaptive: adaptiveTester };

export function builtInTester(choice: BuiltInTester): Tester {
  return TESTERS[choice]();
}
