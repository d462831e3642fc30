/** The two sides of a protocol with connections. Each has one connection at a time, and none outlives its query. */
import { z } from 'zod';
import { StateglassError } from '../../../errors.js';
import { defineAction, type Run } from '../../../symbols/action.js';
import type { Connection } from '../../../symbols/driver.js';
import type { Failure, Outcome } from '../../../symbols/outcome.js';
import type { Query } from '../../../symbols/query.js';
import { duration } from '../../../symbols/schemas.js';
import { Mailbox, type Timing } from './mailbox.js';
import { defineReceive } from './receive.js';

/** The most connections that a server takes in one query. */
const CONNECTION_LIMIT = 1000;

/** One connection. */
export interface Channel {
  readonly mailbox: Mailbox;
  /** Ends it in good order. May be called again. */
  end(): Promise<void>;
}

export interface Side<C extends Channel> extends Connection {
  /** The present connection, open or closed. The first use in a query makes one. */
  channel(query: Query): Promise<C | Failure>;
}

export const listenShape = { listen: z.boolean().default(false).describe('Plays the server at this URL.') };

export const isClient = (settings: Readonly<Record<string, unknown>>): boolean => settings.listen !== true;

/** The failure of a `send` that gets no acknowledgement, once a step has found the connection closed. */
export function unsent(mailbox: Mailbox, query: Query): Failure | undefined {
  const failure = mailbox.failureIfFoundClosed(query);
  return failure && { ...failure, isUnsent: true };
}

/** A step that works on the present connection, and fails if there is none to be had. */
export const onChannel =
  <C extends Channel>(run: (query: Query, channel: C) => Outcome | Promise<Outcome>): Run<Side<C>> =>
  async (query, side) => {
    const channel = await side.channel(query);
    return 'failure' in channel ? channel : run(query, channel);
  };

export const receiveOnChannel = defineReceive({}, () => async (query, side: Side<Channel>) => {
  const channel = await side.channel(query);
  return 'failure' in channel ? channel : channel.mailbox;
});

/** `dial` gives a failure where the system itself turns the client away. */
export class Client<C extends Channel, Options = undefined> implements Side<C> {
  readonly #dial: (query: Query, options?: Options) => Promise<C | Failure>;
  #present: Promise<C | Failure> | undefined;

  constructor(dial: (query: Query, options?: Options) => Promise<C | Failure>) {
    this.#dial = dial;
  }

  channel(query: Query): Promise<C | Failure> {
    return (this.#present ??= this.#dial(query));
  }

  /** Ends the present connection, if any, and makes a new one. */
  async connect(query: Query, options?: Options): Promise<Outcome> {
    const channel = await (this.#present = this.cleanup().then(() => this.#dial(query, options)));
    return 'failure' in channel ? channel : undefined;
  }

  async cleanup(): Promise<void> {
    const present = this.#present;
    this.#present = undefined;
    const channel = await present?.catch(() => undefined); // the step that dialled has thrown it
    if (!channel || 'failure' in channel) return;
    await channel.end();
    channel.mailbox.throwIfBroken();
  }
}

/** Connections wait in line until a step accepts them. Those made between two queries belong to the later one. */
export class Server<C extends Channel> implements Side<C> {
  readonly close: () => Promise<void>;
  #line: Mailbox;
  #channels: C[] = [];
  #present: C | undefined;

  constructor(timing: Timing, stop: () => void) {
    this.#line = new Mailbox(timing);
    this.close = () => this.cleanup().finally(stop);
  }

  add(channel: C): void {
    if (this.#channels.length < CONNECTION_LIMIT)
      return void this.#line.put({ body: this.#channels.push(channel) - 1 });
    this.#line.break(
      new StateglassError('LIMIT_EXCEEDED', `More connections came than the limit of ${CONNECTION_LIMIT}.`),
    );
    void channel.end();
  }

  async channel(query: Query): Promise<C | Failure> {
    return this.#present ?? (await this.accept(query)) ?? this.#present!;
  }

  /** Turns to the next connection. The one before stays open. */
  async accept(query: Query, timeout: number = this.#line.timing.timeout): Promise<Failure | undefined> {
    const next = await this.#line.take(() => true, timeout, query.signal);
    if (!next) return { ...this.#line.failure(query), failure: `nobody connected within ${timeout} ms` };
    this.#present = this.#channels[next.body as number];
    return undefined;
  }

  async cleanup(): Promise<void> {
    const channels = this.#channels;
    [this.#line, this.#channels, this.#present] = [new Mailbox(this.#line.timing), [], undefined];
    await Promise.all(channels.map((channel) => channel.end()));
  }
}

export const accept = defineAction({
  schema: z
    .strictObject({ timeout: duration.optional() })
    .describe('Waits for the next connection, and turns to it.'),
  serves: (settings) => !isClient(settings),
  compile:
    ({ timeout }) =>
    (query, side: Side<Channel>) =>
      (side as Server<Channel>).accept(query, timeout),
});
