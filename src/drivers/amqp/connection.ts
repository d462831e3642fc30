import type { Duplex } from 'node:stream';
import type * as Rhea from 'rhea';
import { z } from 'zod';
import { messageOf } from '../../errors.js';
import { text, type Endpoint, type Failure, type Query } from '../../symbols/index.js';
import {
  badFrame,
  credentialsOf,
  credentialsShape,
  hangUp,
  Mailbox,
  MESSAGE_LIMIT,
  pump,
  timingShape,
  tlsShape,
  tooLarge,
  wrongCredentials,
} from '../shared/messaging/index.js';
import type { Link } from './link.js';
import { decodeExactly } from './numbers.js';

export const settings = z.strictObject({
  ...timingShape,
  ...tlsShape,
  ...credentialsShape,
  hostname: text
    .optional()
    .describe('The host name to ask for. RabbitMQ reads `vhost:NAME` as a virtual host.'),
});

export type AmqpEndpoint = Endpoint<z.output<typeof settings>>;

type AnyLink = Link<Rhea.Sender> | Link<Rhea.Receiver>;

/** @internal One connection, which hands its end and its errors on to its links. */
export class AmqpConnection {
  /** Gets a message when the connection is open, and is closed when it ends. */
  readonly state: Mailbox;
  readonly #endpoint: AmqpEndpoint;
  readonly #stream: Duplex;
  readonly #connection: Rhea.Connection;
  readonly #links = new Set<AnyLink>();
  #error: Rhea.AmqpError | undefined;
  /** The bytes since the last whole message or outcome. rhea itself would buffer any number. */
  #pending = 0;

  constructor(endpoint: AmqpEndpoint, stream: Duplex, container: Rhea.Container) {
    this.state = new Mailbox(endpoint.settings);
    this.#endpoint = endpoint;
    this.#stream = stream;
    pump(stream, [this.state], ({ length }) => {
      if ((this.#pending += length) > MESSAGE_LIMIT) throw tooLarge();
    });
    const { user: username = 'anonymous', password } = credentialsOf(endpoint);
    const connect = (_port: number, _host: string, _options: unknown, ready: () => void): Duplex => {
      process.nextTick(ready);
      return stream;
    };
    const options = {
      username,
      password,
      hostname: endpoint.settings.hostname ?? endpoint.url.hostname,
      reconnect: false,
      connect,
    };
    this.#connection = container.connect(options as unknown as Rhea.ConnectionOptions);
    decodeExactly(this.#connection, container.types);
    this.#connection.on('connection_open', () => this.state.put({}));
    this.#connection.on(
      'connection_close',
      ({ error }: Rhea.EventContext) => (this.#error ??= error as Rhea.AmqpError),
    );
    this.#connection.on('disconnected', () => undefined); // or it prints a warning
    for (const name of ['protocol_error', 'error'])
      this.#connection.on(name, (error) => {
        this.state.break(badFrame('AMQP 1.0', messageOf(error)));
        stream.destroy();
      });
    stream.on('close', () => this.#links.forEach((link) => this.#pass(link)));
  }

  /** Waits until the broker has let us in. */
  async opened(query: Query): Promise<Failure | undefined> {
    if (await this.state.take(() => true, this.state.timing.timeout, query.signal)) return undefined;
    if (this.#error?.condition !== 'amqp:unauthorized-access') return this.state.failure(query);
    throw wrongCredentials(this.#endpoint, this.#error.description ?? 'unauthorized access');
  }

  attach<L extends AnyLink>(make: (connection: Rhea.Connection) => L): L {
    const link = make(this.#connection);
    this.#links.add(link);
    for (const name of ['message', 'settled']) link.link.on(name, () => (this.#pending = 0));
    if (this.#stream.destroyed) this.#pass(link);
    return link;
  }

  async detach(link: AnyLink): Promise<void> {
    await link.end().finally(() => this.#links.delete(link));
  }

  /** Sessions end first, so that the broker has taken back their messages before the next query. */
  async end(): Promise<void> {
    await Promise.allSettled([...this.#links].map((link) => this.detach(link)));
    this.#connection.close();
    await new Promise(setImmediate); // rhea writes on the next tick
    await hangUp(this.#stream, this.state.timing.timeout);
  }

  #pass(link: AnyLink): void {
    try {
      this.state.throwIfBroken();
      link.closed(this.#error);
    } catch (thrown) {
      link.break(thrown);
    }
  }
}
