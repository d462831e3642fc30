/**
 * Links, each in a session of its own: a refusal then ends nothing else, and ending the session is the one way that
 * makes every broker take back the messages that no step has taken.
 */
import type * as Rhea from 'rhea';
import { textOf, withPlainNumbers, type Message } from '../../expressions/index.js';
import type { Failure, Query } from '../../symbols/index.js';
import { DEFAULT_QUIET, FLOOD_LIMIT, Mailbox, within, type Timing } from '../shared/messaging/index.js';
import { incoming } from './message.js';

/** How many messages `all` and `purge` ask for at once. */
const BATCH = 1000;

/** RabbitMQ 3.10 now and then ends a session without saying so. */
const END_TIMEOUT = 1000;

/** @internal */
export class Link<L extends Rhea.Sender | Rhea.Receiver> {
  readonly link: L;
  /** Each event has its name as its status. It is closed when the broker ends the link, its session or the connection. */
  readonly events: Mailbox;
  readonly #session: Rhea.Session;
  #error: Rhea.AmqpError | undefined;

  constructor(connection: Rhea.Connection, timing: Timing, attach: (session: Rhea.Session) => L) {
    this.events = new Mailbox(timing);
    // Deliveries stay in this buffer until they are settled, and rhea throws when it is full.
    this.#session = connection.create_session(FLOOD_LIMIT.messages + BATCH + 1);
    this.#session.begin();
    this.link = attach(this.#session);
    const note = (status: string) => (context: Rhea.EventContext) =>
      this.events.put({ status, body: context.delivery });
    for (const name of ['sendable', 'receiver_open']) this.link.once(name, note(name));
    for (const name of ['accepted', 'rejected', 'released']) this.link.on(name, note(name));
    for (const name of ['sender_close', 'receiver_close'])
      this.link.on(name, () => this.closed(this.link.error));
    this.#session.on('session_close', () => this.closed(this.#session.error));
  }

  /** Waits for one of these events, about `delivery` if that is given. */
  event(
    names: readonly string[],
    signal?: AbortSignal,
    delivery?: Rhea.Delivery,
  ): Promise<Message | undefined> {
    const wanted = ({ status, body }: Message): boolean =>
      names.includes(status as string) && body === delivery;
    return this.events.take(wanted, this.events.timing.timeout, signal);
  }

  closed(error?: unknown): void {
    this.#error ??= error as Rhea.AmqpError | undefined;
    this.events.close(this.cause);
  }

  protected get cause(): Message['fields'] {
    return { condition: this.#error?.condition ?? null, reason: this.#error?.description ?? null };
  }

  break(error: unknown): void {
    this.events.break(error);
  }

  /** Why an event did not come. */
  failure(query: Query): Failure {
    const failure = this.events.failure(query);
    return this.#error
      ? { failure: `the broker refused: ${this.#error.condition}: ${this.#error.description}` }
      : failure;
  }

  async end(): Promise<void> {
    this.#session.close();
    await this.events.take(() => false, END_TIMEOUT);
  }
}

/** @internal Asks for one message at a time, and accepts one only when a step takes it. So it starves no other consumer. */
export class Source extends Link<Rhea.Receiver> {
  readonly mailbox: Mailbox;
  readonly quiet: number;

  /** With no `address`, the broker makes a temporary queue. */
  constructor(
    connection: Rhea.Connection,
    timing: Timing,
    address: string | undefined,
    onTaken: (message: Rhea.Message) => void,
  ) {
    const source = address === undefined ? ({ dynamic: true } as Rhea.Source) : { address };
    super(connection, timing, (session) =>
      session.attach_receiver({ source, credit_window: 0, autoaccept: false }),
    );
    this.quiet = timing.quiet ?? DEFAULT_QUIET;
    this.mailbox = new Asking(
      { ...timing, quiet: this.quiet },
      () => this.#ask(1),
      ({ signal }) => this.askForMany(signal),
    );
    this.link.on('message', ({ message, delivery }: Rhea.EventContext) => {
      const ours = withPlainNumbers(incoming(message!, address ?? this.link.source.address));
      this.mailbox.put(ours, textOf(ours).length, () => {
        delivery!.accept();
        onTaken(message!);
      });
    });
  }

  override closed(error?: unknown): void {
    super.closed(error);
    this.mailbox.close(this.cause);
  }

  override break(error: unknown): void {
    super.break(error);
    this.mailbox.break(error);
  }

  /**
   * Draining a link would prove that the queue is empty, but RabbitMQ 3.10 ends the session on it. So a quiet period must
   * follow. If the broker confirms the credit, that period starts only then, and a slow broker does not use it up.
   */
  async askForMany(signal: AbortSignal): Promise<void> {
    if (this.#credit > BATCH / 2) return;
    const confirmed = new Promise((resolve) => this.link.once('receiver_flow', resolve));
    this.#ask(BATCH);
    await within(confirmed, 5 * this.quiet, signal);
    this.link.removeAllListeners('receiver_flow');
  }

  get #credit(): number {
    return (this.link as unknown as { credit: number }).credit;
  }

  #ask(messages: number): void {
    this.link.add_credit(messages - this.#credit);
  }
}

/** A mailbox that calls `ask` whenever it lacks the message that is wanted. */
class Asking extends Mailbox {
  readonly #ask: () => void;

  constructor(timing: Timing, ask: () => void, barrier: (query: Query) => Promise<void>) {
    super(timing, barrier);
    this.#ask = ask;
  }

  override async take(
    wanted: (message: Message) => boolean,
    timeout: number,
    signal?: AbortSignal,
  ): Promise<Message | undefined> {
    const present = await super.take(wanted, 0, signal);
    if (present || timeout <= 0) return present;
    this.#ask();
    return super.take((message) => wanted(message) || (this.#ask(), false), timeout, signal);
  }
}
