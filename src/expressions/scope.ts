import type { Random } from '../random.js';

/** What a system sent, in no protocol's terms. */
export interface Message {
  readonly status?: number | string | undefined;
  /** Names are looked up without regard to case. */
  readonly headers?: Readonly<Record<string, unknown>> | undefined;
  /** The body as text. Left out, it is `body` written as JSON. */
  readonly text?: string | undefined;
  /** The body as data. Left out, it is `text` read as JSON, or `text` itself where that is no JSON. */
  readonly body?: unknown;
  /** @internal For a stream, whose text is no JSON: the data that paths and checks of JSON read. */
  readonly data?: unknown;
  /** What else the protocol has, such as `topic`: read as `${topic}` or `${message.topic}`. */
  readonly fields?: Readonly<Record<string, unknown>> | undefined;
}

/** All that an expression can see. Each look-up gives `undefined` for a name that it does not know. */
export interface Scope {
  /** The last message of this query. */
  readonly message: Message | undefined;
  readonly random: Random;
  readonly worker: number;
  /** Only with `exact` does a long number keep its type and digits. A project's own code gets text or a double. */
  variable(name: string, numbers?: 'exact'): unknown;
  /** For `${variables}`, and for suggesting a name. */
  variableNames(): Iterable<string>;
  /** Takes what `@variable(name)@` captured, once the whole check has passed. */
  setVariable(name: string, value: unknown): void;
  counter(name: string): number | undefined;
  /** The absolute path of a project's file. */
  file(name: string): string | undefined;
  /** A value of the chosen environment. */
  environment(name: string): unknown;
  /** A variable of the process's environment. */
  env(name: string): string | undefined;
}

/** Something compiled, ready to run. */
export type Evaluate<T = unknown> = (scope: Scope) => T;
