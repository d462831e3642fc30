/** One connection to one origin, direct or through the endpoint's proxy. */
import type { Duplex } from 'node:stream';
import { buildConnector, Client, ProxyAgent, type Dispatcher } from 'undici';
import { hangUp, tlsOptions } from '../shared/messaging/index.js';
import { basic, loginIn } from './auth/challenges.js';
import { HEADER_LIMIT } from './headers.js';
import type { HttpEndpoint } from './settings.js';

export interface Socket {
  /** It connects when it is given a request and has no connection, also if the server has closed the last one. */
  readonly dispatcher: Dispatcher;
  /** How often it has connected. */
  readonly connects: () => number;
  /** Closes our side of the connection, and waits at most `timeout` for the server to close its side. */
  readonly hangUp: (timeout: number) => Promise<void>;
}

const OPTIONS = { headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: HEADER_LIMIT };

/** Makes sockets. Only those for the endpoint's own origin show its client certificate. */
export function socketsOf(endpoint: HttpEndpoint): (origin: string) => Socket {
  const proxy = endpoint.settings.proxy === undefined ? undefined : new URL(endpoint.settings.proxy);
  const login = proxy && loginIn(proxy);
  endpoint.markSecret(login?.password);
  const tls = tlsOptions(endpoint);
  const trust = { ca: tls.ca, rejectUnauthorized: tls.rejectUnauthorized };
  // A connector keeps TLS sessions, which makes the next handshake shorter.
  const [own, foreign] = [buildConnector(tls), buildConnector(trust)];

  return (origin) => {
    const isOwn = origin === endpoint.url.origin;
    let connects = 0;
    let wire: Duplex | null | undefined;
    const noting =
      (connect: buildConnector.connector): buildConnector.connector =>
      (options, done) =>
        connect(options, (...result) => {
          wire = result[1];
          done(...result);
        });
    const factory = (target: string | URL, { connect }: Client.Options): Dispatcher =>
      new Client(target, {
        ...OPTIONS,
        connect: typeof connect === 'function' ? noting(connect) : connect,
      }).on('connect', () => connects++);
    const dispatcher = proxy
      ? new ProxyAgent({
          uri: proxy.origin,
          // From the URL, undici would take only a user and a password that are both there.
          token: login && basic(login.user, login.password),
          proxyTunnel: false,
          requestTls: isOwn ? tls : trust,
          proxyTls: trust,
          factory,
        })
      : factory(origin, { connect: isOwn ? own : foreign });
    return {
      dispatcher,
      connects: () => connects,
      hangUp: async (timeout) => (wire ? hangUp(wire, timeout) : undefined),
    };
  };
}
