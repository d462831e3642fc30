import type { Duplex } from 'node:stream';
import { wasClosed } from '../../../symbols/system-error.js';
import { tooLarge } from './errors.js';
import type { Mailbox } from './mailbox.js';
import { LONGEST_DELAY } from './within.js';

/** Whether an error of a stream only says that it has ended. A reset, too, is a peer's way of closing. */
function isEnd(error: NodeJS.ErrnoException): boolean {
  return (
    wasClosed(error) ||
    error.code === 'ERR_STREAM_WRITE_AFTER_END' ||
    error.message.startsWith('WebSocket is not open')
  );
}

/** Breaks `mailbox` by an error of its socket, unless that only says that the connection has ended. */
export function noteError(error: NodeJS.ErrnoException, mailbox: Pick<Mailbox, 'break'>): void {
  if (error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') mailbox.break(tooLarge());
  else if (!isEnd(error)) mailbox.break(error);
}

/**
 * Hands all that `stream` brings to `read`, and its end and its errors to the mailboxes. When `read` throws or one of
 * them is flooded, all break and the stream is cut.
 */
export function pump(stream: Duplex, mailboxes: readonly Mailbox[], read: (chunk: Buffer) => void): void {
  const close = (): void => mailboxes.forEach((mailbox) => mailbox.close());
  stream.on('data', (chunk: Buffer) => {
    try {
      read(chunk);
      for (const mailbox of mailboxes) mailbox.throwIfBroken();
    } catch (thrown) {
      for (const mailbox of mailboxes) mailbox.break(thrown);
      stream.destroy();
    }
  });
  stream.on('error', (error) => mailboxes.forEach((mailbox) => noteError(error, mailbox)));
  stream.on('end', () => stream.destroy()).on('close', close);
}

/** Keeps a connection alive whose peer ends it after a time in which we have sent nothing. */
export class Heartbeat {
  readonly #stream: Duplex;
  readonly #beat: () => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(stream: Duplex, beat: () => void) {
    this.#stream = stream.once('close', () => this.keepWithin(0));
    this.#beat = beat;
  }

  /** Beats after half of `limit` milliseconds without a write, which leaves room for a late timer. 0 stops it. */
  keepWithin(limit: number): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    if (limit === 0 || this.#stream.destroyed) return;
    const beat = (): void => {
      if (this.#stream.writable) this.#beat();
    };
    this.#timer = setInterval(beat, Math.min(limit / 2, LONGEST_DELAY)).unref();
  }

  /** Something else was sent, which does as well as a beat. */
  postpone(): void {
    this.#timer?.refresh();
  }
}
