import { type Place, StateglassError, withoutPlace } from '../errors.js';
import { ExpressionError, type Path } from '../expressions/index.js';
import type { Locate } from './context.js';
import type { Secrets } from './secrets.js';

/** `error` with its place in the project: that of its own path if it has one, or else that of `at`. */
export function placed(error: StateglassError, locate: Locate, at?: Path): StateglassError {
  if (error.place) return error;
  const place = error instanceof ExpressionError ? locate(error.path, error.offset) : at && locate(at);
  return place ? copyOf(error, error.message, { place, cause: error.cause }) : error;
}

/** `error` with the same code and place, and another message. */
export function reworded(
  error: StateglassError,
  change: (message: string) => string,
  cause: unknown,
): StateglassError {
  return copyOf(error, change(withoutPlace(error)), { place: error.place, cause });
}

/** It keeps the code, and the mark `isSlow` that spares a timeout from being shrunk. */
function copyOf(
  error: StateglassError,
  message: string,
  options: { place: Place | undefined; cause: unknown },
): StateglassError {
  const copy = new StateglassError(error.code, message, options);
  return 'isSlow' in error ? Object.assign(copy, { isSlow: error.isSlow }) : copy;
}

/** `thrown` as it may leave the project: placed, and without secrets. A cause could hold some anywhere, so it goes. */
export function presentable(thrown: unknown, locate: Locate, secrets: Secrets): unknown {
  if (!(thrown instanceof StateglassError)) return thrown;
  const error = placed(thrown, locate);
  return secrets.isEmpty ? error : reworded(error, secrets.mask, undefined);
}
