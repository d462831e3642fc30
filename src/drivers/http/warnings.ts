import type { Query } from '../../symbols/index.js';

/** By a project's secrets, which all its workers share. */
const told = new WeakMap<object, Set<string>>();

/** Shows `message` in the trace each time, and as a warning once for each `cause` in a project. */
export function warn(query: Query, message: string, cause: string = message): void {
  const { secrets } = query.runtime;
  query.trace('log', message);
  const causes = told.get(secrets) ?? new Set();
  if (causes.has(cause)) return;
  told.set(secrets, causes.add(cause));
  process.emitWarning(secrets.mask(message), 'StateglassWarning');
}
