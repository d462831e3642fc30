import type * as Rhea from 'rhea';
import { StateglassError } from '../../errors.js';
import { importOptional } from '../../optional.js';
import type { Failure, Outcome, Query } from '../../symbols/index.js';
import {
  Client,
  openStream,
  showBody,
  warnOfReplacedLogin,
  warnOfUnusedTls,
  type Channel,
  type Mailbox,
} from '../shared/messaging/index.js';
import { AmqpConnection, type AmqpEndpoint } from './connection.js';
import { Link, Source } from './link.js';
import { encode, type Outgoing } from './message.js';

const PURGE_LIMIT = 1_000_000;

export async function open(endpoint: AmqpEndpoint): Promise<Client<Broker>> {
  warnOfReplacedLogin(endpoint);
  warnOfUnusedTls(endpoint, { amqp: 'amqps' });
  const { default: rhea } = await importOptional('rhea', () => import('rhea'));
  return new Client(async (query): Promise<Broker | Failure> => {
    const stream = await openStream(endpoint, { ports: [5672, 5671], protocols: [], signal: query.signal });
    const connection = new AmqpConnection(endpoint, stream, rhea.create_container());
    try {
      const failure = await connection.opened(query);
      if (failure) stream.destroy();
      return failure ?? new Broker(connection, (message) => encode(message, rhea));
    } catch (thrown) {
      stream.destroy();
      throw thrown;
    }
  });
}

/** What one query does with a broker. */
export class Broker implements Channel {
  readonly mailbox: Mailbox;
  readonly #connection: AmqpConnection;
  readonly #encode: (message: Outgoing) => Rhea.Message;
  readonly #senders = new Map<string, Promise<Link<Rhea.Sender>>>();
  readonly #subscriptions = new Map<string, Source>();
  #lastTaken: Rhea.Message | undefined;

  /** @internal */
  constructor(connection: AmqpConnection, encode: (message: Outgoing) => Rhea.Message) {
    this.mailbox = connection.state;
    this.#connection = connection;
    this.#encode = encode;
  }

  /** Ends when the broker has settled the message. */
  async send(address: string, message: Outgoing, query: Query): Promise<Outcome> {
    if (!this.#senders.has(address)) this.#senders.set(address, this.#openSender(address, query));
    const sender = await this.#senders.get(address)!;
    if (sender.link.sendable() && !sender.events.isClosed) {
      query.trace('sent', () => `${address}\n${showBody(message.body)}`.trimEnd());
      const delivery = sender.link.send(this.#encode(message));
      const outcome = await sender.event(['accepted', 'rejected', 'released'], query.signal, delivery);
      if (outcome?.status === 'accepted') return undefined;
      query.message = { status: outcome?.status, text: '' };
      if (outcome) return { failure: `the broker has ${outcome.status} the message` };
    }
    this.#senders.delete(address);
    return sender.failure(query);
  }

  /** Answers the message that was taken last, at its reply address and with its correlation id, or else its id. */
  reply(message: Outgoing, query: Query): Outcome | Promise<Outcome> {
    const { reply_to: address, correlation_id: correlation, message_id: id } = this.#lastTaken ?? {};
    if (!address) return { failure: 'no message with a reply address has been taken' };
    return this.send(address, { correlation_id: correlation ?? id, ...message }, query);
  }

  async subscribe(address: string, query: Query): Promise<Outcome> {
    if (this.#subscriptions.has(address)) return undefined;
    const source = await this.#openSource(address, query);
    if (!(source instanceof Source)) return source;
    this.#subscriptions.set(address, source);
    return undefined;
  }

  async unsubscribe(address: string): Promise<Outcome> {
    const source = this.#subscriptions.get(address);
    if (!source) return { failure: `there is no subscription to ${address}` };
    this.#subscriptions.delete(address);
    return this.#connection.detach(source);
  }

  /** Runs `use` on the subscription to `address`, or else on a link that lasts as long. No address: a temporary queue. */
  async reading(
    address: string | undefined,
    query: Query,
    use: (mailbox: Mailbox, address: string) => Promise<Outcome>,
  ): Promise<Outcome> {
    return this.#withSource(address, query, (source) =>
      use(source.mailbox, address ?? source.link.source.address),
    );
  }

  purge(address: string, query: Query): Promise<Outcome> {
    return this.#withSource(address, query, async (source) => {
      let count = 0;
      for (; ; count++) {
        await source.askForMany(query.signal);
        if (!(await source.mailbox.take(() => true, source.quiet, query.signal))) break;
        if (count === PURGE_LIMIT)
          throw new StateglassError(
            'LIMIT_EXCEEDED',
            `${address} has more messages to purge than the limit of ${PURGE_LIMIT}.`,
          );
      }
      if (source.events.isClosed) return source.failure(query);
      query.receive({ text: '', fields: { count } });
      return undefined;
    });
  }

  end(): Promise<void> {
    return this.#connection.end();
  }

  async #withSource(
    address: string | undefined,
    query: Query,
    use: (source: Source) => Promise<Outcome>,
  ): Promise<Outcome> {
    const kept = address === undefined ? undefined : this.#subscriptions.get(address);
    if (kept) return use(kept);
    const source = await this.#openSource(address, query);
    return source instanceof Source ? use(source).finally(() => this.#connection.detach(source)) : source;
  }

  async #openSender(address: string, { signal }: Query): Promise<Link<Rhea.Sender>> {
    const sender = this.#connection.attach(
      (connection) =>
        new Link(connection, this.mailbox.timing, (session) =>
          session.attach_sender({ target: { address } }),
        ),
    );
    await sender.event(['sendable'], signal);
    return sender;
  }

  async #openSource(address: string | undefined, query: Query): Promise<Source | Failure> {
    const source = this.#connection.attach(
      (connection) =>
        new Source(connection, this.mailbox.timing, address, (message) => (this.#lastTaken = message)),
    );
    if (await source.event(['receiver_open'], query.signal)) {
      // A broker refuses by attaching with no source, and then detaching.
      if ((source.link.source as Rhea.Source | null)?.address !== undefined) return source;
      await source.event([], query.signal);
    }
    return source.failure(query);
  }
}
