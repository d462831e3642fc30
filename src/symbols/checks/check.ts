import {
  EvaluationFailure,
  ExpressionError,
  type Evaluate,
  type Language,
  type Path,
} from '../../expressions/index.js';

export interface CheckContext {
  readonly language: Language;
  /** Leads to the checks in the project file. */
  readonly at: Path;
  /** Reads a file by a path that is relative to the project. */
  readonly readFile: (path: string) => string;
}

/** Gives what differed in the scope's message, or `undefined`. It may throw an `EvaluationFailure`. */
export type Test = Evaluate<string | undefined>;

export const inside = <C extends { at: Path }>(context: C, ...keys: Path): C => ({
  ...context,
  at: [...context.at, ...keys],
});

/** XML that is written in place, or else the name of a file. */
export function xmlOrFile(value: string, { readFile }: CheckContext): { text: string; file?: string } {
  return value.trimStart().startsWith('<') ? { text: value } : { text: readFile(value), file: value };
}

export function fail(message: string): never {
  throw new EvaluationFailure(message);
}

export function reject(message: string, { at }: { at: Path }): never {
  throw new ExpressionError(message, at);
}
