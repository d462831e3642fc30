/**
 * Expressions are synchronous, but a part of a message may come later, as the body of an HTTP stream does. Reading such a
 * part throws `Pending`, and whoever evaluates waits and then evaluates again. So only what needs that part waits for it.
 */
import type { Query } from './query.js';

export class Pending extends Error {
  /** Afterwards the part can be read. */
  readonly wait: (query: Query) => Promise<void>;

  constructor(what: string, wait: (query: Query) => Promise<void>) {
    super(`${what} has not arrived yet.`);
    this.wait = wait;
  }
}

/** What `read` gives. It may be run again, so it must read the last message before it has any effect. */
export async function whenArrived<T>(query: Query, read: () => T | Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await read();
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      await thrown.wait(query);
    }
  }
}
