/** Warnings are those of the Node process. The command line prints them. */

export function warn(message: string): void {
  process.emitWarning(message, 'StateglassWarning');
}

const causesBy = new WeakMap<object, Set<string>>();

/** For a cause that may come up in every query, and in every worker. It is given once for each `owner`. */
export function warnOnce(message: string, cause: string = message, owner: object = process): void {
  const causes = causesBy.get(owner) ?? new Set();
  if (causes.has(cause)) return;
  causesBy.set(owner, causes.add(cause));
  warn(message);
}
