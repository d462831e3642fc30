import type * as Codec from 'mqtt-packet';
import { StateglassError } from '../../errors.js';
import { importOptional } from '../../optional.js';
import { isFailure, type Connection, type Failure, type Outcome, type Query } from '../../symbols/index.js';
import {
  ended,
  openStream,
  prepareStream,
  showBody,
  warnOfReplacedLogin,
  warnOfUnusedTls,
  wrongCredentials,
  type Mailbox,
} from '../shared/messaging/index.js';
import { connectPacket, type Login, type MqttEndpoint, type Publication } from './login.js';
import { Session } from './session.js';

/** The codes of CONNACK for a wrong password and for no permission, in 3.1.1 and in 5. */
const NOT_LET_IN = [4, 5, 0x86, 0x87];
/** "Identifier rejected" in 3.1.1, which has no code for a keep-alive past the broker's limit. Mosquitto uses this one. */
const BAD_IDENTIFIER = 2;
/** From here on, a code in an acknowledgement is a refusal. */
const REFUSAL = 0x80;

/** One client. It notes what it leaves in the broker, sessions and retained messages, and removes that after the query. */
export class MqttClient implements Connection {
  readonly #endpoint: MqttEndpoint;
  readonly #codec: typeof Codec;
  readonly #version: 4 | 5;
  readonly #clientId: string;
  #session: Session | undefined;
  #login: Login = { clean: true };
  /** What must go, by the login that may remove it. */
  readonly #kept = new Map<string, Login>();
  readonly #retained = new Map<string, Login>();
  /** The topic of the last connection's retained will. Until that is published, what the topic holds is not ours. */
  #willTopic: string | undefined;

  static async open(endpoint: MqttEndpoint): Promise<MqttClient> {
    warnOfReplacedLogin(endpoint);
    warnOfUnusedTls(endpoint, { mqtt: 'mqtts', 'mqtt+ws': 'mqtt+wss' });
    await prepareStream(endpoint.url);
    return new MqttClient(endpoint, await importOptional('mqtt-packet', () => import('mqtt-packet')));
  }

  /** @internal */
  constructor(endpoint: MqttEndpoint, codec: typeof Codec) {
    this.#endpoint = endpoint;
    this.#codec = codec;
    this.#version = endpoint.settings.version === '3.1.1' ? 4 : 5;
    this.#clientId =
      endpoint.settings.clientId ??
      `${endpoint.name.replace(/[^a-z\d]/gi, '').slice(0, 15)}${crypto.randomUUID().slice(0, 8)}`;
  }

  /** That of the last connection, which may be closed. */
  mailbox(query: Query): Mailbox | Failure {
    return this.#session?.mailbox ?? ended(query, 'closed', 'there is no connection: "connect" comes first');
  }

  /** On an open connection this is a second CONNECT, which a broker must answer by closing it. */
  async connect(login: Login, query: Query): Promise<Outcome> {
    const { signal } = query;
    this.#noteWill();
    if (!(await this.#session?.ping(signal))) {
      await this.#session?.end('drop');
      const stream = await openStream(this.#endpoint, { ports: [1883, 8883], protocols: ['mqtt'], signal });
      this.#session = new Session(stream, this.#codec, this.#version, this.#endpoint.settings);
    }
    const packet = connectPacket(this.#endpoint, this.#version, {
      ...login,
      clientId: login.clientId ?? this.#clientId,
    });
    const { will, clean, clientId } = packet;
    query.trace(
      'sent',
      `CONNECT ${clientId}${clean ? '' : ', keeping the session'}${will ? `, will on ${will.topic}` : ''}`,
    );
    const reply = await this.#session!.exchange(packet, 'connack', signal);
    if (!reply) return this.#unanswered(query);
    const status = reply.returnCode ?? reply.reasonCode!;
    query.receive({ status, text: '', fields: { sessionPresent: reply.sessionPresent } });
    if (status !== 0) {
      await this.#session!.end('drop');
      const isEndpoints = login.user === undefined && login.password === undefined;
      if (isEndpoints && NOT_LET_IN.includes(status))
        throw wrongCredentials(this.#endpoint, `CONNACK has the code ${status}.`);
      const hint =
        status === BAD_IDENTIFIER ? ': it rejects the "clientId", or wants another "keepAlive"' : '';
      return { failure: `the broker refused the connection with the code ${status}${hint}` };
    }
    this.#session!.heartbeat.keepWithin(1000 * (reply.properties?.serverKeepAlive ?? packet.keepalive!));
    this.#login = { ...login, clientId, clean: true, will: undefined };
    if (!clean) this.#kept.set(clientId, this.#login);
    if (will?.retain) this.#willTopic = will.topic;
    return undefined;
  }

  async subscribe(topic: string, qos: 0 | 1 | 2, query: Query): Promise<Outcome> {
    return this.#inSession(query, `SUBSCRIBE ${topic}`, async (session, messageId) => {
      const reply = await session.exchange(
        { cmd: 'subscribe', messageId, subscriptions: [{ topic, qos }] },
        'suback',
        query.signal,
      );
      return reply?.granted[0] as number | undefined;
    });
  }

  async unsubscribe(topic: string, query: Query): Promise<Outcome> {
    return this.#inSession(query, `UNSUBSCRIBE ${topic}`, async (session, messageId) => {
      const reply = await session.exchange(
        { cmd: 'unsubscribe', messageId, unsubscriptions: [topic] },
        'unsuback',
        query.signal,
      );
      return reply && ((reply.granted as number[] | undefined)?.[0] ?? 0);
    });
  }

  /** Ends when the broker has the message. At QoS 0, a ping stands in for the acknowledgement. */
  async publish({ headers = [], ...publication }: Publication, query: Query): Promise<Outcome> {
    const { topic, payload, qos, retain } = publication;
    const { signal } = query;
    if (headers.length > 0 && this.#version !== 5)
      throw new StateglassError(
        'INVALID_PROJECT',
        'Headers are user properties, which need "version: 5" at the endpoint.',
      );
    return this.#inSession(
      query,
      `PUBLISH ${topic}\n${showBody(payload)}`.trimEnd(),
      async (session, messageId) => {
        if (retain) this.#retained.set(topic, this.#login);
        const properties = headers.length > 0 ? { userProperties: Object.fromEntries(headers) } : undefined;
        const packet = { ...publication, cmd: 'publish', dup: false, messageId, properties } as const;
        if (qos === 0) {
          session.write(packet);
          return (await session.ping(signal)) ? 0 : undefined;
        }
        const reply = await session.exchange(packet, qos === 1 ? 'puback' : 'pubrec', signal);
        const code = reply && (reply.reasonCode ?? 0);
        if (qos === 1 || code === undefined || code >= REFUSAL) return code;
        return (await session.exchange({ cmd: 'pubrel', messageId }, 'pubcomp', signal)) && code;
      },
    );
  }

  async end(how: 'disconnect' | 'drop', query: Query): Promise<Outcome> {
    return this.#inSession(query, how === 'drop' ? 'drops the connection' : 'DISCONNECT', async (session) => {
      if (!(await session.ping(query.signal))) return undefined;
      if (how === 'disconnect') this.#willTopic = undefined;
      await session.end(how);
      return 0;
    });
  }

  async cleanup(query: Query): Promise<void> {
    const last = this.#session;
    try {
      if (this.#willTopic !== undefined && !(await last?.ping(query.signal))) this.#noteWill();
      this.#willTopic = undefined;
      await last?.end('disconnect');
      for (const login of new Set([...this.#kept.values(), ...this.#retained.values()])) {
        const refused = await this.connect(login, query);
        if (isFailure(refused))
          throw new StateglassError(
            'SYSTEM_ERROR',
            `What the query left in the broker cannot be removed: ${refused.failure}.`,
          );
        for (const [topic, owner] of this.#retained)
          if (owner === login) await this.publish({ topic, payload: '', qos: 0, retain: true }, query);
        await this.#session!.end('disconnect');
      }
    } finally {
      await this.#session?.end('drop');
      this.#session = this.#willTopic = undefined;
      this.#kept.clear();
      this.#retained.clear();
    }
    last?.mailbox.throwIfBroken();
  }

  /** The last connection has ended, or is about to, with no DISCONNECT. So its will is published. */
  #noteWill(): void {
    if (this.#willTopic !== undefined) this.#retained.set(this.#willTopic, this.#login);
    this.#willTopic = undefined;
  }

  /** `work` gives the code of the broker's acknowledgement, or nothing if none came. */
  async #inSession(
    query: Query,
    sent: string,
    work: (session: Session, messageId: number) => Promise<number | undefined>,
  ): Promise<Outcome> {
    const session = this.#session;
    if (!session || session.mailbox.isClosed) return this.#unanswered(query);
    query.trace('sent', sent);
    const status = await work(session, session.nextId());
    if (status === undefined) return this.#unanswered(query);
    query.message = { status, text: '' };
    return status < REFUSAL ? undefined : { failure: `the broker refused with the code ${status}` };
  }

  #unanswered(query: Query): Failure {
    const mailbox = this.mailbox(query);
    return 'take' in mailbox ? mailbox.failure(query) : mailbox;
  }
}
