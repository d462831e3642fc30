import type { Query } from '../../../symbols/query.js';
import { abortable } from '../messaging/index.js';
import { Turns } from '../turns.js';
import { Refusal } from './refusal.js';

/** One session for each query: opened on first use, closed in `cleanup`, and never opened again in between. */
export class Sessions<Session extends { close(): unknown }> {
  readonly #open: (query: Query) => Session | Promise<Session>;
  readonly #turns = new Turns();
  #session: Promise<Session> | undefined;

  constructor(open: (query: Query) => Session | Promise<Session>) {
    this.#open = open;
  }

  /** Gives the session to `work`. An aborted step stops waiting, and leaves its work for `close` to end. */
  use<T>(query: Query, work: (session: Session) => T | Promise<T>): Promise<T> {
    return abortable(this.#sessionOf(query).then(work), query.signal);
  }

  /** As `use`, for a protocol with one request at a time: steps that run side by side take turns. */
  inTurn<T>(query: Query, work: (session: Session) => T | Promise<T>): Promise<T> {
    const done = this.#turns.take(() => {
      query.signal.throwIfAborted();
      return this.#sessionOf(query).then(work);
    });
    return abortable(done, query.signal);
  }

  async cleanup(): Promise<void> {
    const session = await this.#session?.catch(() => undefined);
    this.#session = undefined;
    await session?.close();
    await this.#turns.settled();
  }

  #sessionOf(query: Query): Promise<Session> {
    return (this.#session ??= Promise.resolve(query)
      .then(this.#open)
      .catch((thrown: unknown) => {
        // After an error or an abort there was no session, and the steps of `finally` may still need one.
        if (!(thrown instanceof Refusal)) this.#session = undefined;
        throw thrown;
      }));
  }
}
