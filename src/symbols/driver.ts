/**
 * What a protocol must supply to be used in symbols. An action is compiled once, when the project is loaded; what
 * that gives runs in every query of every worker, so all state belongs in the connection.
 */
import type { z } from 'zod';
import type { Action } from './action.js';
import type { Query } from './query.js';
import type { Attachment } from './trace.js';

/** One worker's hold on one endpoint. */
export interface Connection {
  /** Called before each query, when the programs of `start` are ready and before the steps of `reset`. */
  reset?(query: Query): void | Promise<void>;
  /** Called after the steps of `reset`, before the first input: forget here what those steps caused. */
  begin?(query: Query): void | Promise<void>;
  /** Called after each query and the steps of `finally`, also after an error, and if `reset` threw. */
  cleanup?(query: Query): void | Promise<void>;
  /** Evidence of the present state, such as a screenshot. Asked for before `cleanup`, when a test has failed. */
  attachments?(): readonly Attachment[] | Promise<readonly Attachment[]>;
  /** Called once, at the end. */
  close?(): void | Promise<void>;
}

/** An entry of `endpoints`, with its expressions evaluated for one worker. */
export interface Endpoint<Settings = unknown> {
  readonly name: string;
  readonly url: URL;
  readonly settings: Settings;
  readonly worker: number;
  /** The project's folder, where relative paths start. */
  readonly directory: string;
  /** The value that one of the driver's `deferred` settings has now. */
  resolve<Key extends keyof Settings>(key: Key, query: Query): Settings[Key];
  /** Masks `value` from now on, in all that is printed or stored. */
  markSecret(value: unknown): void;
}

export interface Driver<
  Settings extends z.ZodObject = z.ZodObject,
  C extends object = object,
  Actions = Readonly<Record<string, Action>>,
> {
  /** The keys that an endpoint may have beside `url` and `driver`. */
  readonly settings: Settings;
  /** Settings whose expressions are left for `endpoint.resolve`, because they may read a query's variables. */
  readonly deferred?: readonly string[];
  /** Settings that are masked, as dotted paths such as `auth.password`. A password in the URL always is. */
  readonly secrets?: readonly string[];
  /** The names in the `fields` of this driver's messages, so that `${topic}` is known to mean something. */
  readonly fields?: readonly string[];
  readonly actions: Actions;
  /** Called once per worker, before `start` launches anything: load libraries and listen here, but connect later. */
  open(endpoint: Endpoint<z.output<Settings>>): (C & Connection) | Promise<C & Connection>;
}

/** The connection that all of these actions can work with. */
type ConnectionOf<Actions> =
  Actions extends Readonly<Record<string, Action<z.ZodType, infer C>>> ? C & object : never;

/** Gives `driver` back, having the compiler check that its settings, connection and actions fit together. */
export function defineDriver<Settings extends z.ZodObject, Actions extends Readonly<Record<string, Action>>>(
  driver: Driver<Settings, ConnectionOf<Actions>, Actions>,
): Driver<Settings, ConnectionOf<Actions>, Actions> {
  return driver;
}
