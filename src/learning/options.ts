import { StateglassError } from '../errors.js';
import type { Budget } from '../oracles/budget.js';
import type { RetryOptions } from '../oracles/retry-runner.js';
import type { Crew } from '../oracles/runner.js';
import { didYouMean } from '../suggest.js';
import type { Progress } from './result.js';

/** The options of every kind of learning, for models of type `M`. */
export interface RunOptions<M> extends RetryOptions {
  /** The same seed gives the same queries and the same model. Default: 1. */
  seed?: number | undefined;
  /**
   * How many inputs of testing a hypothesis must survive to be accepted; may be Infinity. By default it follows from
   * the hypothesis's size and from how hard the counterexamples so far were to find.
   */
  patience?: number | undefined;
  /** When a limit is reached, the run stops with the best model so far. Default: none. */
  budget?: Budget | undefined;
  /** Asked once for each hypothesis, just before it is tested. If it says yes, that hypothesis is the result. */
  stopWhen?: ((hypothesis: M) => boolean | Promise<boolean>) | undefined;
  /** How many copies of the system answer queries side by side. Default: 1. */
  parallel?: number | undefined;
  /** A file that keeps every answer. The same call then resumes, and pays for none of them again. Default: none. */
  journal?: string | undefined;
  /** By input, a text that changes when its meaning does, so that the journal can tell. A project has these. */
  fingerprints?: ReadonlyMap<unknown, string> | undefined;
  /** Lets the journal drop the answers that rest on an input whose fingerprint has changed. Default: it refuses. */
  dropChanged?: boolean | undefined;
  /**
   * How many times an unforeseen answer must be seen before it is believed, and the lead that wins a vote. Default: 1,
   * which votes only once the system has contradicted itself.
   */
  repeats?: number | undefined;
  /** @internal Workers on other threads or machines, in place of the system. */
  crew?: Crew | undefined;
  /** Stops the run with the best model so far. */
  signal?: AbortSignal | undefined;
  /** Called whenever learning and testing take turns, and several times a second between. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

const RUN_OPTIONS = [
  'seed',
  'patience',
  'budget',
  'stopWhen',
  'parallel',
  'signal',
  'onProgress',
  'onWarning',
  'journal',
  'fingerprints',
  'dropChanged',
  'repeats',
  'retries',
];
const BUDGETS = ['inputs', 'resets', 'seconds', 'states'] as const;
const MAX_PARALLEL = 10_000;
const MAX_REPEATS = 100;

/** Refuses options that make no sense, before the system is touched. */
export function checkRunOptions<M>(options: RunOptions<M>): void {
  const { seed, patience, budget, parallel, repeats, retries, journal, fingerprints } = options;
  demand('seed', seed, Number.isSafeInteger, 'a whole number');
  demand('patience', patience, (n) => n >= 0, 'a number from 0 to Infinity');
  const fits = (n: number): boolean => Number.isInteger(n) && n >= 1 && n <= MAX_PARALLEL;
  demand('parallel', parallel, fits, `a whole number from 1 to ${MAX_PARALLEL}`);
  const isRepeats = (n: number): boolean => Number.isInteger(n) && n >= 1 && n <= MAX_REPEATS;
  demand('repeats', repeats, isRepeats, `a whole number from 1 to ${MAX_REPEATS}`);
  demand('retries', retries, (n) => n >= 0 && n === Math.floor(n), 'a whole number from 0 to Infinity');
  if (journal !== undefined && (typeof journal !== 'string' || journal === '')) {
    throw new StateglassError('INVALID_ARGUMENT', 'journal must be the path of a file.');
  }
  if (fingerprints !== undefined && !(fingerprints instanceof Map)) {
    throw new StateglassError('INVALID_ARGUMENT', 'fingerprints must be a Map from inputs to texts.');
  }
  if (budget !== undefined && (typeof budget !== 'object' || budget === null)) {
    throw new StateglassError('INVALID_ARGUMENT', 'budget must be an object, such as { inputs: 10000 }.');
  }
  for (const key of Object.keys(budget ?? {})) oneOf('budget', key, BUDGETS);
  for (const key of BUDGETS) {
    const least = key === 'states' ? 1 : 0;
    demand(`budget.${key}`, budget?.[key], (n) => n >= least, `a number from ${least} up`);
  }
  for (const key of ['stopWhen', 'onProgress', 'onWarning'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'function') {
      throw new StateglassError('INVALID_ARGUMENT', `${key} must be a function.`);
    }
  }
  // Other keys may come from a project or a module that is spread into the options; a near miss is a typo.
  for (const key of Object.keys(options)) {
    const hint = RUN_OPTIONS.includes(key) || key.length < 6 ? '' : didYouMean(key, RUN_OPTIONS);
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
