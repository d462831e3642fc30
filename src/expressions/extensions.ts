/** A project's own functions and matchers. */
import { messageOf, StateglassError } from '../errors.js';
import { define, rest, type Definition, type Matcher } from './definition.js';
import { withoutExactNumbers } from './exact-number.js';
import { anything } from './parameters.js';

/** Takes the arguments' values and gives a value. It must be synchronous. */
export type FunctionDefinition = (...args: unknown[]) => unknown;

/** Takes the actual value, then the arguments' values. It must be synchronous, and is not asked about a missing value. */
export type MatcherDefinition = (actual: unknown, ...args: unknown[]) => boolean;

export function ownFunction(name: string, run: FunctionDefinition): Definition {
  const guarded = guard(`function "${name}"`, run);
  return define([rest(anything)], (args) => guarded(args) ?? null);
}

export function ownMatcher(name: string, test: MatcherDefinition): Definition<Matcher> {
  const guarded = guard(`matcher "${name}"`, test);
  return define(
    [rest(anything)],
    (args) => (actual) => actual !== undefined && Boolean(guarded([actual, ...args])),
  );
}

/** What a project's code throws is an error, never the system's answer. */
function guard(what: string, run: FunctionDefinition): (args: unknown[]) => unknown {
  if (typeof run !== 'function')
    throw new StateglassError('INVALID_PROJECT', `The ${what} is not a function.`);
  return (args) => {
    let result: unknown;
    try {
      result = run(...args.map((value) => withoutExactNumbers(value)));
    } catch (cause) {
      throw new StateglassError('SYSTEM_ERROR', `The ${what} threw: ${messageOf(cause)}`, { cause });
    }
    if (!(result instanceof Promise)) return result;
    result.catch(() => undefined);
    throw new StateglassError('INVALID_PROJECT', `The ${what} gave a promise, but must be synchronous.`);
  };
}
