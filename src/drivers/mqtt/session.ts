/**
 * One network connection to a broker. It speaks packets itself: a full client would queue, resend and reconnect, and
 * would refuse to send what is out of order, all of which hides the broker's own behaviour.
 */
import type { Duplex } from 'node:stream';
import type * as Codec from 'mqtt-packet';
import { StateglassError } from '../../errors.js';
import type { Query } from '../../symbols/index.js';
import {
  badFrame,
  hangUp,
  Heartbeat,
  Mailbox,
  MESSAGE_LIMIT,
  messageOfBytes,
  pump,
  tooLarge,
  type Timing,
} from '../shared/messaging/index.js';

/** @internal */
export type Reply<Command extends Codec.PacketCmd> = Extract<Codec.Packet, { cmd: Command }>;

/** @internal */
export class Session {
  /** What the broker has published to us. */
  readonly mailbox: Mailbox;
  readonly heartbeat: Heartbeat;
  /** Its other packets. */
  readonly #replies: Mailbox;
  readonly #stream: Duplex;
  readonly #encode: (packet: Codec.Packet) => Buffer;
  /** For each ping that is not answered yet, in order: whether it is a heartbeat, whose answer no step may take. */
  readonly #pings: boolean[] = [];
  #lastId = 0;
  #packets = 0;

  constructor(
    stream: Duplex,
    codec: typeof Codec,
    protocolVersion: number,
    timing: Timing & { pings: number },
  ) {
    this.mailbox = new Mailbox(timing, (query) => this.#settle(timing.pings, query));
    this.#replies = new Mailbox(timing);
    this.heartbeat = new Heartbeat(stream, () => this.write({ cmd: 'pingreq' }, true));
    this.#stream = stream;
    this.#encode = (packet) => codec.generate(packet, { protocolVersion });
    const parser = codec.parser({ protocolVersion });
    parser.on('packet', (packet) => this.#handle(packet));
    parser.on('error', (error: Error) => {
      throw badFrame('MQTT', error.message);
    });
    pump(stream, [this.mailbox, this.#replies], (chunk) => {
      if (parser.parse(chunk) > MESSAGE_LIMIT) throw tooLarge('A packet');
    });
  }

  nextId(): number {
    return (this.#lastId = (this.#lastId % 0xffff) + 1);
  }

  write(packet: Codec.Packet, isHeartbeat: boolean = false): void {
    if (packet.cmd === 'pingreq') this.#pings.push(isHeartbeat);
    this.#stream.write(this.#encode(packet));
    this.heartbeat.postpone();
  }

  /** Sends `packet` and waits for its reply. Nothing if the broker is silent or closes the connection. */
  async exchange<Command extends Codec.PacketCmd>(
    packet: Codec.Packet,
    command: Command,
    signal: AbortSignal,
  ): Promise<Reply<Command> | undefined> {
    this.write(packet);
    const reply = await this.#replies.take(
      ({ status, body }) => status === command && (body as Codec.Packet).messageId === packet.messageId,
      this.#replies.timing.timeout,
      signal,
    );
    return reply?.body as Reply<Command> | undefined;
  }

  /** Whether the broker answers a ping. It reads in order, so it has then dealt with all that we sent. */
  async ping(signal: AbortSignal): Promise<boolean> {
    return (
      !this.mailbox.isClosed && (await this.exchange({ cmd: 'pingreq' }, 'pingresp', signal)) !== undefined
    );
  }

  /** Without a DISCONNECT, the broker takes the connection for lost, and publishes the will. */
  async end(how: 'disconnect' | 'drop'): Promise<void> {
    if (how === 'disconnect') this.write({ cmd: 'disconnect' });
    await hangUp(this.#stream, this.mailbox.timing.timeout);
    this.mailbox.close();
  }

  /** Pings until `rounds` in a row bring nothing else: what we acknowledge in one can make the broker send more. */
  async #settle(rounds: number, { signal }: Query): Promise<void> {
    for (let empty = 0; empty < rounds && !this.mailbox.isClosed;) {
      const before = this.#packets;
      if (await this.ping(signal)) empty = this.#packets === before + 1 ? empty + 1 : 0;
      else if (!this.mailbox.isClosed)
        throw new StateglassError(
          'SYSTEM_UNREACHABLE',
          `The broker did not answer a ping within ${this.mailbox.timing.timeout} ms.`,
        );
    }
  }

  #handle(packet: Codec.Packet): void {
    if (packet.cmd === 'pingresp' && this.#pings.shift()) return;
    this.#packets++;
    const { messageId } = packet;
    if (packet.cmd === 'pubrel') return this.write({ cmd: 'pubcomp', messageId });
    if (packet.cmd === 'disconnect') return this.mailbox.close({ code: packet.reasonCode });
    if (packet.cmd !== 'publish')
      return void this.#replies.put({ status: packet.cmd, body: packet }, packet.length);
    const { topic, qos, retain, dup, payload, properties } = packet;
    const rest = {
      headers: properties?.userProperties ?? {},
      fields: { topic, qos, retain, duplicate: dup },
    };
    this.mailbox.put(messageOfBytes(payload as Buffer, rest), packet.length);
    if (qos > 0) this.write({ cmd: qos === 1 ? 'puback' : 'pubrec', messageId });
  }
}
