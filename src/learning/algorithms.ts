import { AdaptiveLearner } from './adaptive/index.js';
import type { Learner, LearnerContext } from './learner.js';
import { LStar } from './lstar.js';
import { Ttt } from './ttt/index.js';

/** The learners of finite machines, by the name that users give. */
export const ALGORITHMS = {
  adaptive: AdaptiveLearner,
  lstar: LStar,
  ttt: Ttt,
} satisfies Record<string, new (context: LearnerContext) => Learner>;

export type Algorithm = keyof typeof ALGORITHMS;

export const DEFAULT_ALGORITHM: Algorithm = 'adaptive';
