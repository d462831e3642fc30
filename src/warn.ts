/** Warnings are those of the Node process. The command line prints them. */

export function warn(message: string): void {
  process.emitWarning(message, 'StateglassWarning');
}

const given = new Set<string>();

/** For a cause that may come up in every query, and in every worker. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  warn(message);
}
