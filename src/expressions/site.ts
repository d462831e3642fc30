import type { Path } from './errors.js';
import type { Pattern } from './pattern.js';
import type { Evaluate } from './scope.js';
import type { Node } from './syntax/tree.js';

export interface Matcher {
  /** Where a query can find several values, `found` is all of them, and `actual` is one, or missing if there is none. */
  (actual: unknown, found?: readonly unknown[]): boolean;
  /** Whether it, or a matcher inside it, tests `found` in place of `actual`. */
  readonly collective?: boolean;
}

/** One text of a project while it is compiled. */
export interface Site {
  readonly path: Path;
  /** The key or element whose value the text stands for. */
  readonly name: string | undefined;
  /** XML namespaces by prefix, beside those that a document declares. */
  readonly namespaces: Readonly<Record<string, string>>;
  compile(node: Node): Evaluate;
  /** A node as a condition: what is missing is false. */
  test(node: Node): Evaluate<boolean>;
  /** A call of a matcher, or else a value that must be equal. */
  matcher(node: Node): Evaluate<Matcher>;
  /** Compiles an expected text, a template or a matcher, that stands at `offset` inside this one. */
  expected(text: string, name: string, offset: number): Pattern;
  fail(message: string, offset: number): never;
  /** Runs `check` now. What would be a failure in a run is an error at `offset`. */
  atLoad<T>(offset: number, check: () => T): T;
  /** Like `atLoad`, but in `prepare`, once `load` has brought in a library. */
  afterLoading(load: () => Promise<unknown>, offset: number, check?: () => unknown): void;
  /** `hint` ends the message if there is no such variable. */
  readsVariable(name: string, offset: number, hint?: string): void;
  capturesVariable(name: string): void;
  /** Whether some messages have a field of this name. Only known once everything is compiled. */
  isField(name: string): boolean;
}
