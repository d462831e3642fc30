import type { Definition, Matcher, Parameter } from '../definition.js';
import { EvaluationFailure } from '../errors.js';

export type BuiltInMatcher = Definition<Matcher>;

/** An argument that is a matcher, or a value that must be equal. */
export const inner: Parameter<Matcher> = { bind: ([node], site) => site.matcher(node!) };

/**
 * Makes a matcher say no to a value that is missing, and to one that it cannot read. To a collective matcher, a query
 * that found nothing gives an empty list, and not a missing value.
 */
export function matcher(definition: BuiltInMatcher): BuiltInMatcher {
  return (call, site) => {
    const evaluate = definition(call, site);
    return (scope) => {
      const test = evaluate(scope);
      const { collective = false } = test;
      const guarded: Matcher = (actual, found) => {
        try {
          return (actual !== undefined || (collective && found !== undefined)) && test(actual, found);
        } catch (thrown) {
          if (thrown instanceof EvaluationFailure) return false;
          throw thrown;
        }
      };
      return collective ? Object.assign(guarded, { collective }) : guarded;
    };
  };
}
