const given = new Set<string>();

/** A warning whose cause may come up in every query, and in every worker. The command line prints it. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  process.emitWarning(message, 'StateglassWarning');
}
