import type { Definition, Matcher } from '../definition.js';
import { EvaluationFailure } from '../errors.js';

export type BuiltInMatcher = Definition<Matcher>;

/** Makes a matcher say no to a value that is missing, and to one that it cannot read. */
export function matcher(definition: BuiltInMatcher): BuiltInMatcher {
  return (call, site) => {
    const evaluate = definition(call, site);
    return (scope) => {
      const test = evaluate(scope);
      return (actual) => {
        try {
          return actual !== undefined && test(actual);
        } catch (thrown) {
          if (thrown instanceof EvaluationFailure) return false;
          throw thrown;
        }
      };
    };
  };
}
