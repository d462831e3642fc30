import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { z } from 'zod';
import { toText } from '../../expressions/index.js';
import { dictionary, text, type Endpoint, type Failure, type Query } from '../../symbols/index.js';
import {
  Client,
  credentialsOf,
  listenOn,
  listenShape,
  MESSAGE_LIMIT,
  refuseLineBreak,
  Server,
  serverTlsOptions,
  timingShape,
  tlsShape,
  warnOfLoginInUrl,
  warnOfUnusedLogin,
  warnOfUnusedTls,
  warnOfEndpoint,
  wrongCredentials,
  type Side,
} from '../shared/messaging/index.js';
import { connectWebSocket, loadWebSocket } from '../shared/messaging/websocket.js';
import { WebSocketChannel } from './channel.js';

export const settings = z.strictObject({
  ...timingShape,
  ...tlsShape,
  ...listenShape,
  headers: dictionary(text).optional().describe('Sent with the handshake.'),
  protocols: z.array(z.string()).default([]).describe('The subprotocols to offer or to accept.'),
});

type WebSocketEndpoint = Endpoint<z.output<typeof settings>>;

/** What a `connect` step adds to the endpoint's handshake. */
export interface Handshake {
  readonly url: (base: URL) => URL;
  readonly headers: readonly [string, string][];
}

export async function open(endpoint: WebSocketEndpoint): Promise<Side<WebSocketChannel>> {
  const { WebSocketServer } = await loadWebSocket();
  const { url, settings } = endpoint;
  warnOfUnused(endpoint);
  if (!settings.listen) return new Client((query, handshake?: Handshake) => dial(endpoint, query, handshake));
  const secure = url.protocol === 'wss:';
  const listener = secure ? createTlsServer(serverTlsOptions(endpoint)) : createServer();
  listener.on('request', (_, response) => response.writeHead(426, { connection: 'close' }).end());
  await listenOn(listener, endpoint, secure ? 443 : 80);
  const server = new Server<WebSocketChannel>(settings, () => listener.close().closeAllConnections());
  new WebSocketServer({
    server: listener,
    maxPayload: MESSAGE_LIMIT,
    path: url.pathname === '/' ? undefined : url.pathname,
    handleProtocols: (offered) => settings.protocols.find((name) => offered.has(name)) ?? false,
  }).on('connection', (socket, { headers, url: path }) =>
    server.add(new WebSocketChannel(socket, settings, { headers, fields: { path } })),
  );
  return server;
}

function warnOfUnused(endpoint: WebSocketEndpoint): void {
  const { listen, headers = {} } = endpoint.settings;
  const names = Object.keys(headers).map((name) => name.toLowerCase());
  warnOfUnusedTls(endpoint, { ws: 'wss' });
  if (listen) {
    warnOfLoginInUrl(endpoint, 'as a server, it lets everybody in');
    if (names.length > 0) warnOfEndpoint(endpoint, 'does not use "headers": only a client sends them.');
  } else if (names.includes('authorization'))
    warnOfLoginInUrl(endpoint, 'the header "authorization" takes their place');
  else warnOfUnusedLogin({ ...endpoint, settings: {} });
}

/** The answer to a `connect` step becomes the last message. */
async function dial(
  endpoint: WebSocketEndpoint,
  query: Query,
  step?: Handshake,
): Promise<WebSocketChannel | Failure> {
  const url = new URL(step?.url(endpoint.url) ?? endpoint.url);
  const isOwn = url.origin === endpoint.url.origin;
  // A step's path makes a URL that lacks the endpoint's user and password.
  const login = isOwn && url.username === '' ? endpoint.url : url;
  const { user, password = '' } = credentialsOf({ ...endpoint, url: login, settings: {} });
  url.username = url.password = '';
  const usual = {
    ...(user && { authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}` }),
    ...(isOwn && endpoint.resolve('headers', query)),
  };
  const headers = Object.fromEntries(
    [...Object.entries(usual), ...(step?.headers ?? [])].map(([name, value]) => [
      name.toLowerCase(),
      refuseLineBreak(toText(value), `The header "${name}"`),
    ]),
  );
  query.trace('sent', `GET ${url.href}`);
  const request = { url, headers, protocols: endpoint.settings.protocols, signal: query.signal };
  const { response, channel } = await connectWebSocket(
    endpoint,
    request,
    (socket) => new WebSocketChannel(socket, endpoint.settings),
  );
  const status = response.statusCode;
  if (status === 401 && !step) throw wrongCredentials(endpoint, 'the handshake got the status 401.');
  if (step || !channel) query.receive({ status, headers: response.headers, text: '' });
  return channel ?? { failure: `the server answered the handshake with the status ${status}` };
}
