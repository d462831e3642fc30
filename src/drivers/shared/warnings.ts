/** A driver's warnings. Each is given once, however many workers and queries meet its cause. */
import type { Endpoint, Query } from '../../symbols/index.js';
import { warnOnce } from '../../warn.js';

/** Shows `message` in the trace each time, and as a warning once for each `cause` in a project. Secrets are masked. */
export function warnInQuery(query: Query, message: string, cause: string = message): void {
  const { secrets } = query.runtime; // all workers of a project share these
  query.trace('log', message);
  warnOnce(secrets.mask(message), cause, secrets);
}

/** `rest` follows the endpoint's name, and must not quote a value. */
export function warnOfEndpoint(
  { name, directory }: Pick<Endpoint, 'name' | 'directory'>,
  rest: string,
): void {
  const message = `The endpoint "${name}" ${rest}`;
  warnOnce(message, `${directory}\0${message}`);
}
