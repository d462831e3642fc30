import type { SymbolSystem } from '../symbols/system.js';
import type { TraceEvent } from '../symbols/trace.js';
import type { ProjectTester } from './bots.js';
import type { ProjectData } from './schema.js';

export interface ProjectOptions {
  /** The entry of `environments` to lay over the project. Default: none. */
  readonly environment?: string | undefined;
  /** Values that replace those under `variables`. They are data, and are not evaluated. */
  readonly variables?: Readonly<Record<string, unknown>> | undefined;
  /** Settings for all endpoints of a driver, by its name, such as `{ http: { timeout: '1s' } }`. */
  readonly settings?: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined;
  /** The seed of random values in expressions, and of learning. Default: that under `learn`, or 1. */
  readonly seed?: number | undefined;
  /** Ends the step that is running. `finally` still runs, in `cleanup`. */
  readonly signal?: AbortSignal | undefined;
  /** Hears of every step and message. */
  readonly trace?: ((event: TraceEvent) => void) | undefined;
}

/** A loaded project, with the defaults that it has under `learn`. */
export type Project = Readonly<Omit<NonNullable<ProjectData['learn']>, 'tester'>> & {
  readonly tester?: ProjectTester | readonly ProjectTester[] | undefined;
  readonly inputs: readonly string[];
  /** Makes one copy of the system, and launches its programs. Whoever calls this must `close` it. */
  readonly system: (worker?: number) => Promise<SymbolSystem>;
  /** For each input, a hash that changes when its meaning does. It holds no secret. */
  readonly fingerprints: ReadonlyMap<string, string>;
  /** Hides the secrets in a text, also those that queries have captured. */
  readonly mask: (text: string) => string;
};
