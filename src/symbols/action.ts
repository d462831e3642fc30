import type { z } from 'zod';
import type { Evaluate, Message, Path, Scope, Template } from '../expressions/index.js';
import type { Checks } from './checks/index.js';
import type { Context, Uses } from './context.js';
import type { Outcome } from './outcome.js';
import type { Query } from './query.js';

/** A step, ready to run. */
export type Run<C = unknown> = (query: Query, connection: C) => Outcome | Promise<Outcome>;

/** A list of steps, ready to run. It ends at the first failure. */
export type Block = (query: Query) => Promise<Outcome>;

/** One key that a step can have. It is compiled once, when the project is loaded. */
export interface Action<Schema extends z.ZodType = z.ZodType, C = never> {
  /** What may stand after the key. Its description reaches editors through the JSON Schema. */
  readonly schema: Schema;
  /** Whether an endpoint with these settings has this action. By default, every endpoint of the driver has. */
  serves?(settings: Readonly<Record<string, unknown>>): boolean;
  compile(args: z.output<Schema>, compiler: Compiler): Run<C>;
}

/** Compiles the parts of an action's arguments. It finds each part in the file, so mistakes get their place. */
export interface Compiler {
  /** The settings of the step's endpoint, if it has one. Deferred ones are as they were written. */
  readonly settings?: Readonly<Record<string, unknown>> | undefined;
  /** Text with expressions. */
  text(source: string): Evaluate<string>;
  /** The same, for a driver that must escape or bind the computed parts. */
  template(source: string): Template;
  /** Data with expressions in its text. Text that is one expression keeps that expression's type. */
  value(source: unknown): Evaluate;
  condition(source: string): Evaluate<boolean>;
  /** A path below `base`, with values percent-encoded; or one expression, a link that must stay on its origin. */
  url(source: string): (scope: Scope, base: URL) => URL;
  /** An expected value, with matchers and captures. The result says what differed, if anything. */
  pattern(expected: unknown): (actual: unknown, scope: Scope) => string | undefined;
  /** The checks of `expect`, for any message. The result says what differed, if anything. */
  checks(checks: Checks): (message: Message | undefined, scope: Scope) => string | undefined;
  /** Nested steps. No `goto` leaves `detached` ones. */
  steps(list: readonly unknown[], options?: { readonly detached: boolean }): Block;
  /** The text of a file, by its path from the project's folder. */
  readFile(path: string): string;
  /** Declares that the action sets this variable, for a project is refused if it reads one that nothing sets. */
  sets(variable: string): void;
  /** Has `work` done after all is compiled, before the project counts as loaded. */
  later(work: () => void | Promise<void>): void;
  /** An error to throw, placed at `part` of the arguments or else at the action. */
  mistake(message: string, part?: unknown): Error;
  /** @internal Each step of the list as a detached block of its own. */
  branches(list: readonly unknown[]): Block[];
  /** @internal */ pathOf(part: unknown): Path;
  /** @internal */ readonly context: Context;
  /** @internal */ readonly uses: Uses;
  /** @internal The labels of the lists around the step. */
  readonly labels: ReadonlySet<string>;
}

/** Gives `action` back, with the arguments of `compile` typed by its schema. */
export function defineAction<Schema extends z.ZodType, C = unknown>(
  action: Action<Schema, C>,
): Action<Schema, C> {
  return action;
}
