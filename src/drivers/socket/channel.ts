import type { Socket } from 'node:net';
import { z } from 'zod';
import type { Endpoint, Outcome, Query } from '../../symbols/index.js';
import {
  connectSocket,
  Framer,
  framing,
  hangUp,
  listenShape,
  Mailbox,
  messageOfBytes,
  pump,
  showBody,
  timingShape,
  tlsShape,
  unsent,
  type Channel,
} from '../shared/messaging/index.js';

export const settings = z.strictObject({
  ...timingShape,
  ...tlsShape,
  ...listenShape,
  framing: framing.default('crlf'),
});

export type SocketEndpoint = Endpoint<z.output<typeof settings>>;

/** One TCP or TLS connection, of a client or of a server. */
export class SocketChannel implements Channel {
  readonly mailbox: Mailbox;
  readonly framer: Framer;
  readonly endpoint: SocketEndpoint;
  /** Whether the peer has sent anything. */
  hasHeard = false;
  #socket: Socket;

  constructor(endpoint: SocketEndpoint, socket: Socket) {
    this.mailbox = new Mailbox(endpoint.settings);
    this.framer = new Framer(endpoint.settings.framing);
    this.endpoint = endpoint;
    this.#socket = this.#read(socket);
  }

  send(body: string | Buffer, query: Query): Outcome {
    const failure = unsent(this.mailbox, query);
    if (failure) return failure;
    query.trace('sent', () => showBody(body));
    this.#socket.write(this.framer.frame(body));
    return undefined;
  }

  /** Goes on with TLS over the same connection. */
  async startTls(query: Query): Promise<Outcome> {
    if (this.mailbox.isClosed) return this.mailbox.failure(query);
    const over = this.#socket.removeAllListeners('data');
    this.#socket = this.#read(
      await connectSocket(this.endpoint, { secure: true, signal: query.signal, over }),
    );
    return undefined;
  }

  async end(): Promise<void> {
    await hangUp(this.#socket, this.endpoint.settings.timeout);
    this.mailbox.closeKnowingly();
  }

  #read(socket: Socket): Socket {
    const put = (frames: Buffer[]): boolean =>
      frames.every((bytes) => this.mailbox.put(messageOfBytes(bytes), bytes.length));
    socket.once('data', () => (this.hasHeard = true));
    socket.on('close', () => put(this.framer.rest()));
    pump(socket, [this.mailbox], (chunk) => put(this.framer.push(chunk)));
    return socket;
  }
}
