/** A server that stands in for one that the system calls. It listens for the whole run, and remembers one query. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { z } from 'zod';
import { messageOf, StateglassError } from '../../../errors.js';
import { libxml, type Message } from '../../../expressions/index.js';
import type { Connection, Endpoint, Query } from '../../../symbols/index.js';
import {
  addressOf,
  MESSAGE_LIMIT,
  timingShape,
  tlsOptions,
  tlsShape,
  tooLarge,
} from '../../shared/messaging/index.js';
import { loginIn } from '../auth/challenges.js';
import { grouped, toMessage } from '../content/incoming.js';
import {
  fromWire,
  HEADER_LIMIT,
  headersTooLarge,
  parameterOf,
  single,
  type ReceivedHeaders,
} from '../headers.js';
import { toSoapMessage } from '../soap/read.js';
import { warnInQuery } from '../../shared/warnings.js';
import { Calls } from './calls.js';

export const settings = z.strictObject({
  ...timingShape,
  soap: z.boolean().default(false).describe('Takes each request out of its SOAP envelope.'),
  tls: tlsShape.tls
    .unwrap()
    .pick({ cert: true, key: true, passphrase: true, ca: true })
    .optional()
    .describe(
      'For https: our certificate and its key. With `ca`, callers must show a certificate that it signed.',
    ),
});

type ServerEndpoint = Endpoint<z.output<typeof settings>>;

/** It never closes a connection for being idle: the system might be sending a request just then. */
const OPTIONS = { maxHeaderSize: HEADER_LIMIT, keepAliveTimeout: 0, headersTimeout: 0, requestTimeout: 0 };

export class SimulatedServer implements Connection {
  readonly #endpoint: ServerEndpoint;
  readonly #server: Server;
  /** Nothing between two queries. */
  #calls: Calls | undefined;

  private constructor(endpoint: ServerEndpoint) {
    const { url, settings } = endpoint;
    const isSecure = url.protocol === 'https:';
    if (isSecure ? !settings.tls?.cert || !settings.tls.key : url.protocol !== 'http:')
      throw new StateglassError(
        'INVALID_PROJECT',
        'A server needs an http URL, or an https one with "tls.cert" and "tls.key".',
      );
    this.#endpoint = endpoint;
    this.#server = isSecure
      ? createSecureServer({
          ...OPTIONS,
          ...tlsOptions(endpoint),
          requestCert: settings.tls?.ca !== undefined,
        })
      : createServer(OPTIONS);
    this.#server.on('request', (request, response) => this.#accept(request, response));
    this.#server.on('clientError', ({ code }: NodeJS.ErrnoException, socket) => {
      const isTooLarge = code === 'HPE_HEADER_OVERFLOW';
      if (isTooLarge) this.#calls?.break(headersTooLarge('request'));
      const status = isTooLarge ? '431 Request Header Fields Too Large' : '400 Bad Request';
      if (socket.writable) socket.write(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`);
      socket.destroy();
    });
  }

  static async open(endpoint: ServerEndpoint): Promise<SimulatedServer> {
    const simulated = new SimulatedServer(endpoint);
    const { name, url } = endpoint;
    if (endpoint.settings.soap) await libxml.load();
    await once(
      simulated.#server.listen(addressOf(url, url.protocol === 'https:' ? 443 : 80)),
      'listening',
    ).catch((cause: unknown) => {
      const message = `The endpoint "${name}" cannot listen: ${messageOf(cause)}. A name under "ports" gives each worker a free port.`;
      throw new StateglassError('SYSTEM_ERROR', message, { cause });
    });
    return simulated;
  }

  mailbox(): Calls {
    return this.#calls!;
  }

  reset(query: Query): void {
    const { name, url, settings } = this.#endpoint;
    if (loginIn(url))
      warnInQuery(
        query,
        `The endpoint "${name}" listens, and does not ask callers for the user and the password in its URL.`,
      );
    if (settings.tls && url.protocol === 'http:')
      warnInQuery(
        query,
        `The endpoint "${name}" does not use its "tls", because its URL does not start with https.`,
      );
    this.#calls = new Calls(this.#endpoint.settings);
  }

  /** Drops the calls that the steps of `reset` caused, since those depend on the query before. Their stubs stay. */
  begin(): void {
    const { stubs } = this.mailbox();
    this.cleanup();
    this.#calls = new Calls(this.#endpoint.settings);
    this.mailbox().stubs.push(...stubs);
  }

  cleanup(): void {
    const calls = this.#calls;
    this.#calls = undefined;
    for (const { response } of calls?.abandon() ?? []) turnAway(response, 503);
    calls?.throwIfBroken();
  }

  async close(): Promise<void> {
    const closed = once(this.#server.close(), 'close');
    this.#server.closeAllConnections();
    await closed;
  }

  /** A call belongs to the query in which it began, however late its body comes. */
  #accept(request: IncomingMessage, response: ServerResponse): void {
    const calls = this.#calls;
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      if ((size += chunk.length) <= MESSAGE_LIMIT) return void chunks.push(chunk);
      calls?.break(tooLarge('A request'));
      response.destroy();
    });
    request.on('end', () => {
      try {
        const kept =
          calls &&
          calls === this.#calls &&
          calls.arrive({ message: this.#read(request, Buffer.concat(chunks)), response });
        if (!kept) turnAway(response, 503);
      } catch (thrown) {
        calls?.break(thrown);
        turnAway(response, 500);
      }
    });
  }

  #read(request: IncomingMessage, bytes: Buffer): Message {
    const headers: ReceivedHeaders = fromWire({ ...request.headers });
    const [path, search = ''] = request.url!.split(/\?(.*)/s);
    const cookies = [...(single(headers.cookie) ?? '').matchAll(/(?:^|;) *([^=;]+)=([^;]*)/g)];
    const fields = {
      method: request.method,
      path,
      query: grouped(new URLSearchParams(search)),
      cookies: Object.fromEntries(cookies.map(([, name, value]) => [name!, value])),
    };
    if (!this.#endpoint.settings.soap) return toMessage({ headers, bytes }, fields);
    const type = single(headers['content-type']);
    const action =
      single(headers.soapaction)?.replace(/^"|"$/g, '') ??
      parameterOf(type, 'action') ??
      parameterOf(parameterOf(type, 'start-info'), 'action');
    return toSoapMessage({ headers, bytes }, { ...fields, action: action ?? '' });
  }
}

function turnAway(response: ServerResponse, status: number): void {
  if (!response.headersSent) response.writeHead(status, { connection: 'close' }).end();
}
