import type { WebSocket } from 'ws';
import type { Message } from '../../expressions/index.js';
import type { Outcome, Query } from '../../symbols/index.js';
import {
  Mailbox,
  messageOfBytes,
  noteError,
  showBody,
  SILENCE,
  unsent,
  within,
  type Channel,
  type Timing,
} from '../shared/messaging/index.js';

/** One WebSocket connection, of a client or of a server. */
export class WebSocketChannel implements Channel {
  readonly mailbox: Mailbox;
  readonly #socket: WebSocket;
  readonly #closed: Promise<void>;

  /** @internal Each message gets the `headers` and `fields` of `handshake`. */
  constructor(socket: WebSocket, timing: Timing, handshake: Message = {}) {
    const mailbox = (this.mailbox = new Mailbox(timing));
    this.#socket = socket;
    socket.on('message', (bytes: Buffer, binary) => {
      const message = messageOfBytes(bytes, { ...handshake, fields: { ...handshake.fields, binary } });
      if (!mailbox.put(message, bytes.length)) socket.terminate();
    });
    socket.on('error', (error) => noteError(error, mailbox));
    this.#closed = new Promise((resolve) =>
      socket.on('close', (code, reason) => resolve(mailbox.close({ code, reason: reason.toString() }))),
    );
  }

  send(body: string | Buffer, query: Query): Outcome {
    const failure = unsent(this.mailbox, query);
    if (failure) return failure;
    query.trace('sent', () => showBody(body));
    this.#socket.send(body);
    return undefined;
  }

  /** Sends a close frame and waits for the peer's. */
  async end(code: number = 1000, reason?: string): Promise<void> {
    this.#socket.close(code, reason);
    if ((await within(this.#closed, this.mailbox.timing.timeout)) === SILENCE) return this.drop();
    this.mailbox.closeKnowingly();
  }

  async drop(): Promise<void> {
    this.#socket.terminate();
    await this.#closed;
    this.mailbox.closeKnowingly();
  }
}
