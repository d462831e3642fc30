import { StateglassError } from '../errors.js';

/** The keys and indexes that lead to a value in a document. */
export type Path = readonly (string | number)[];

/** A mistake of the author's: bad syntax, an unknown name. It never becomes an output. */
export class ExpressionError extends StateglassError {
  override name = 'ExpressionError';
  /** Leads to the text that holds the mistake. */
  readonly path: Path;
  /** Where in that text it is, from 0. */
  readonly offset: number;

  constructor(message: string, path: Path, offset = 0) {
    super('INVALID_PROJECT', message);
    this.path = path;
    this.offset = offset;
  }
}

/**
 * The data lacks what an expression asks of it: a path is missing, the body is no XML, a word stands where a number
 * should. That is the system's answer, so the step fails and the query goes on.
 */
export class EvaluationFailure extends Error {
  override name = 'EvaluationFailure';
}
