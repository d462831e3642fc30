import type { Duplex } from 'node:stream';
import type { Message } from '../../expressions/index.js';
import type { Endpoint, Outcome, Query } from '../../symbols/index.js';
import {
  hangUp,
  Heartbeat,
  Mailbox,
  messageOfBytes,
  pump,
  showBody,
  unsent,
  warnOfEndpoint,
  withAllHeaders,
  type Channel,
  type Timing,
} from '../shared/messaging/index.js';
import { decoder, encode, type Frame, type Headers } from './frames.js';

const TRANSACTION: Headers = [['transaction', 'transaction']];

type Settings = Timing & { readonly receipts: boolean; readonly contentLength: boolean };

/** What a SEND frame carries. By default, the endpoint says whether its length goes with it. */
export interface Content {
  readonly body: string | Buffer;
  readonly withLength: boolean | undefined;
}

/** One STOMP connection. Frames go out as they are asked for, in order or not, and the broker answers each. */
export class Session implements Channel {
  /** MESSAGE frames, and an ERROR that answers no frame of ours. */
  readonly mailbox: Mailbox;
  readonly #replies: Mailbox;
  readonly #stream: Duplex;
  readonly #endpoint: Endpoint<Settings>;
  readonly #heartbeat: Heartbeat;
  #sent = 0;
  #awaited = 0;
  #inTransaction = false;
  #lastTaken: Frame | undefined;

  constructor(stream: Duplex, endpoint: Endpoint<Settings>) {
    const { settings } = endpoint;
    this.mailbox = new Mailbox(settings);
    this.#replies = new Mailbox(settings);
    this.#stream = stream;
    this.#endpoint = endpoint;
    this.#heartbeat = new Heartbeat(stream, () => stream.write('\n'));
    const decode = decoder();
    pump(stream, [this.mailbox, this.#replies], (chunk) =>
      decode(chunk).forEach((frame) => this.#handle(frame)),
    );
  }

  /** The broker's CONNECTED or ERROR, if one comes. */
  async login(headers: Headers, query: Query): Promise<Message | undefined> {
    this.#stream.write(encode('CONNECT', headers));
    const reply = await this.#reply(undefined, query);
    const [offered] = intervalsIn(headers.find(([name]) => name === 'heart-beat')?.[1]);
    const [, wanted] = intervalsIn(reply?.headers?.['heart-beat']);
    if (offered > 0 && wanted > 0) this.#heartbeat.keepWithin(Math.max(offered, wanted));
    return reply;
  }

  /** Warns of each header in `given` that the driver writes itself. `own` says how to set those. */
  warnOfReplaced(given: readonly string[], own: Readonly<Record<string, string>>): void {
    const all = this.#endpoint.settings.receipts
      ? { ...own, receipt: '"receipts: false" at the endpoint' }
      : own;
    for (const [name, advice] of Object.entries(all)) {
      if (given.includes(name))
        warnOfEndpoint(
          this.#endpoint,
          `writes the header "${name}" itself, in place of a step's. Use ${advice}.`,
        );
    }
  }

  /** Sends a frame and waits for its receipt. An ERROR in its place fails, and becomes the last message. */
  async command(command: string, headers: Headers, query: Query, content?: Content): Promise<Outcome> {
    const { receipts, contentLength } = this.#endpoint.settings;
    const { body = '', withLength = contentLength } = content ?? {};
    const joins = this.#inTransaction && ['SEND', 'ACK', 'NACK'].includes(command);
    const failure =
      receipts && !joins ? this.mailbox.failureIfFoundClosed(query) : unsent(this.mailbox, query);
    if (failure) return failure;
    const all = joins ? [...TRANSACTION, ...headers] : headers;
    // A broker may hold back the receipt for part of a transaction until the commit.
    const receipt = receipts && !joins ? String(++this.#sent) : undefined;
    this.#stream.write(encode(command, receipt ? [['receipt', receipt], ...all] : all, body, withLength));
    this.#heartbeat.postpone();
    query.trace('sent', () =>
      [command, ...all.map((pair) => pair.join(':')), showBody(body)].join('\n').trimEnd(),
    );
    if (!receipt) return undefined;
    const reply = await this.#reply(receipt, query);
    if (!reply) return this.mailbox.failure(query);
    if (reply.status !== 'ERROR') return undefined;
    query.receive(reply);
    await this.end(); // the specification ends the connection here, and brokers that do not would race with us
    return { failure: `the broker sent ERROR: ${String(reply.headers?.message)}` };
  }

  transaction(command: 'BEGIN' | 'COMMIT' | 'ABORT', query: Query): Promise<Outcome> {
    this.#inTransaction = command === 'BEGIN';
    return this.command(command, TRANSACTION, query);
  }

  /** For the message that was taken last. 1.2 reads `id`, and 1.1 the other two headers. */
  acknowledge(command: 'ACK' | 'NACK', more: Headers, query: Query): Outcome | Promise<Outcome> {
    if (!this.#lastTaken) return { failure: 'no message has been taken on this connection' };
    const { ack, 'message-id': id = '', subscription = '' } = this.#lastTaken.headers;
    return this.command(
      command,
      [...more, ['id', ack ?? id], ['message-id', id], ['subscription', subscription]],
      query,
    );
  }

  async disconnect(query: Query): Promise<Outcome> {
    const outcome = await this.command('DISCONNECT', [], query);
    await this.end();
    return outcome;
  }

  async end(): Promise<void> {
    await hangUp(this.#stream, this.mailbox.timing.timeout);
    this.mailbox.closeKnowingly();
  }

  async #reply(receipt: string | undefined, query: Query): Promise<Message | undefined> {
    const answers = ({ status, headers }: Message): boolean =>
      status !== 'RECEIPT' || headers?.['receipt-id'] === receipt;
    this.#awaited++;
    return this.#replies
      .take(answers, this.#replies.timing.timeout, query.signal)
      .finally(() => this.#awaited--);
  }

  #handle(frame: Frame): void {
    const { command: status, headers, pairs, body } = frame;
    const fields = { destination: headers.destination };
    const message = withAllHeaders(messageOfBytes(body, { status, headers, fields }), pairs);
    const size = body.length + pairs.join().length;
    if (status === 'MESSAGE') this.mailbox.put(message, size, () => (this.#lastTaken = frame));
    else (status === 'ERROR' && this.#awaited === 0 ? this.mailbox : this.#replies).put(message, size);
  }
}

/** The header `heart-beat`: how often its sender can beat, and how often it wants a beat. 0 is never. */
function intervalsIn(header: unknown): [number, number] {
  const [, can = 0, wants = 0] = /^\s*(\d+)\s*,\s*(\d+)\s*$/.exec(String(header)) ?? [];
  return [Number(can), Number(wants)];
}
