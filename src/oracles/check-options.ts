/** The checks of the options that learning and testing share. */
import { StateglassError } from '../errors.js';
import { didYouMean } from '../suggest.js';
import type { Budget } from './budget.js';
import type { RetryOptions } from './retry-runner.js';

interface SharedOptions extends RetryOptions {
  seed?: number | undefined;
  budget?: Budget | undefined;
  signal?: AbortSignal | undefined;
}

const BUDGETS = ['inputs', 'resets', 'seconds', 'states'] as const;

export function checkSharedOptions({ seed, retries, budget, signal }: SharedOptions): void {
  demand('seed', seed, Number.isSafeInteger, 'a whole number');
  demand('retries', retries, (n) => n >= 0 && n === Math.floor(n), 'a whole number from 0 to Infinity');
  if (budget !== undefined && (typeof budget !== 'object' || budget === null)) {
    throw new StateglassError('INVALID_ARGUMENT', 'budget must be an object, such as { inputs: 10000 }.');
  }
  for (const key of Object.keys(budget ?? {})) oneOf('budget', key, BUDGETS);
  for (const key of BUDGETS) {
    const least = key === 'states' ? 1 : 0;
    demand(`budget.${key}`, budget?.[key], (n) => n >= least, `a number from ${least} up`);
  }
  if (signal && typeof signal.addEventListener !== 'function') {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'signal must be an AbortSignal, such as controller.signal.',
    );
  }
}

export function checkFunctions<T>(options: T, keys: readonly (keyof T & string)[]): void {
  for (const key of keys) {
    if (options[key] !== undefined && typeof options[key] !== 'function') {
      throw new StateglassError('INVALID_ARGUMENT', `${key} must be a function.`);
    }
  }
}

/**
 * Other keys than the `known` may come from a project or a module that is spread into the options; a near miss is a
 * typo. A key with fewer letters than `shortest` is near to too much.
 */
export function refuseTypos(options: object, known: readonly string[], shortest = 6): void {
  for (const key of Object.keys(options)) {
    const hint = known.includes(key) || key.length < shortest ? '' : didYouMean(key, known);
    if (hint) throw new StateglassError('INVALID_ARGUMENT', `There is no option "${key}".${hint}`);
  }
}

export function demand(
  name: string,
  value: unknown,
  holds: (value: number) => boolean,
  wanted: string,
): void {
  if (value === undefined || (typeof value === 'number' && holds(value))) return;
  const shown = typeof value === 'number' ? value : JSON.stringify(value);
  throw new StateglassError('INVALID_ARGUMENT', `${name} must be ${wanted}, not ${shown}.`);
}

export function oneOf<T extends string>(what: string, name: unknown, names: readonly T[]): T {
  if (names.includes(name as T)) return name as T;
  const hint = didYouMean(String(name), names) || ` Choose from: ${names.join(', ')}.`;
  throw new StateglassError('INVALID_ARGUMENT', `There is no ${what} "${String(name)}".${hint}`);
}
