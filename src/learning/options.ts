import { MAX_COUNTER_LIMIT } from '../equivalence/generator.js';
import { StateglassError } from '../errors.js';
import type { Budget } from '../oracles/budget.js';
import { checkFunctions, checkSharedOptions, demand, refuseTypos } from '../oracles/check-options.js';
import type { RetryOptions } from '../oracles/retry-runner.js';
import type { WorkerPool } from '../oracles/runner.js';
import type { Progress, Snapshot } from './result.js';

/** The options of every kind of learning, for models of type `M`. */
export interface RunOptions<M> extends RetryOptions {
  /** The same seed gives the same queries and the same model. Default: 1. */
  seed?: number | undefined;
  /**
   * How many inputs of testing a hypothesis must survive to be accepted; may be Infinity. By default it follows from
   * the hypothesis's size and from how hard the counterexamples so far were to find.
   */
  patience?: number | undefined;
  /**
   * The default tester finds a limit of up to so many repeats of one input, such as a quota or a lock-out. A count that
   * shows no end is followed only a little further. Default: 32.
   */
  counterLimit?: number | undefined;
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
  workerPool?: WorkerPool | undefined;
  /** @internal Called at the start, with a function that may be called at any later time. */
  watch?: ((snapshot: () => Snapshot<M>) => void) | undefined;
  /** Stops the run with the best model so far. */
  signal?: AbortSignal | undefined;
  /** Called whenever learning and testing take turns, and several times a second between. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

const RUN_OPTIONS = [
  'algorithm',
  'tester',
  'seed',
  'patience',
  'examples',
  'counterLimit',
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
const MAX_PARALLEL = 10_000;
const MAX_REPEATS = 100;

/** Refuses options that make no sense, before the system is touched. */
export function checkRunOptions<M>(options: RunOptions<M>): void {
  const { patience, parallel, repeats, counterLimit, journal, fingerprints } = options;
  checkSharedOptions(options);
  demand('patience', patience, (n) => n >= 0, 'a number from 0 to Infinity');
  demandCount('parallel', parallel, MAX_PARALLEL);
  demandCount('repeats', repeats, MAX_REPEATS);
  demandCount('counterLimit', counterLimit, MAX_COUNTER_LIMIT);
  if (journal !== undefined && (typeof journal !== 'string' || journal === '')) {
    throw new StateglassError('INVALID_ARGUMENT', 'journal must be the path of a file.');
  }
  if (fingerprints !== undefined && !(fingerprints instanceof Map)) {
    throw new StateglassError('INVALID_ARGUMENT', 'fingerprints must be a Map from inputs to texts.');
  }
  checkFunctions(options, ['stopWhen', 'onProgress', 'onWarning']);
  refuseTypos(options, RUN_OPTIONS);
}

function demandCount(name: string, value: unknown, most: number): void {
  demand(name, value, (n) => Number.isInteger(n) && n >= 1 && n <= most, `a whole number from 1 to ${most}`);
}
