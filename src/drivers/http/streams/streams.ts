import { StateglassError } from '../../../errors.js';
import { showMessage, type Query } from '../../../symbols/index.js';
import type { Mailbox } from '../../shared/messaging/index.js';
import type { Stream } from './stream.js';

const OPEN_LIMIT = 1000;
/** How long a server gets to close its side of a stream that we have closed. */
const CLOSING_TIME = 1000;

/** The streams of one endpoint. None outlives its query. */
export class Streams {
  /** Those that have not ended, each with its name. */
  readonly #open = new Map<Stream, string | undefined>();
  /** Those that `receive` can read, open or not. The one that was opened last is also under `undefined`. */
  readonly #byName = new Map<string | undefined, Stream>();
  /** How often the server closed its side in time, and how often not. Some notice a close only when they next write. */
  readonly #closings = { timely: 0, late: 0 };

  add(stream: Stream, name: string | undefined): void {
    this.#open.set(stream, name);
    void stream.ended.then(() => this.#open.delete(stream));
    this.#byName.set(undefined, stream).set(name, stream);
    if (this.#open.size <= OPEN_LIMIT) return;
    const message = `More streams are open than the limit of ${OPEN_LIMIT}. Close them with "disconnect".`;
    throw new StateglassError('LIMIT_EXCEEDED', message);
  }

  mailbox(name: string | undefined): Mailbox | undefined {
    return this.#byName.get(name)?.mailbox;
  }

  /** Closes the streams of that name, or all. Their unread events go too, for how many had come is a race. */
  async close(name: string | undefined, query: Query): Promise<void> {
    const named = this.#byName.get(name);
    for (const [key, stream] of this.#byName) {
      if (name !== undefined && stream !== named) continue;
      this.#byName.delete(key);
      if (query.runtime.tracer) await traceUnread(stream.mailbox, query);
    }
    const open = [...this.#open].filter(([, given]) => name === undefined || given === name);
    if (open.length === 0) return;
    const timeout = this.#closings.late * 10 > this.#closings.timely ? 0 : CLOSING_TIME;
    const closed = await Promise.all(open.map(([stream]) => stream.close(timeout)));
    this.#closings[closed.includes(false) ? 'late' : 'timely']++;
  }
}

async function traceUnread(mailbox: Mailbox, query: Query): Promise<void> {
  const next = (): ReturnType<Mailbox['take']> => mailbox.take(() => true, 0).catch(() => undefined);
  for (let event; (event = await next());)
    query.trace('log', `an event that no step took:\n${showMessage({ ...event, status: undefined })}`);
}
