/** TCP and TLS, as a client or as a server; see docs/drivers/sockets.md. */
import { createServer, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { z } from 'zod';
import { defineAction, defineDriver } from '../../symbols/index.js';
import {
  accept,
  bodyOnly,
  Client,
  compileFramedBody,
  isClient,
  listenOn,
  messageFields,
  onChannel,
  receiveOnChannel,
  Server,
  serverTlsOptions,
  warnOfLoginInUrl,
  warnOfUnusedTls,
  warnOfUnusedTlsKeys,
  type Side,
} from '../shared/messaging/index.js';
import { settings, SocketChannel, type SocketEndpoint } from './channel.js';
import { dialer } from './dialer.js';

const SECURE = { tcp: 'tls' };

const nothing = z.strictObject({});

/** The settings of the endpoints that some step takes from TCP to TLS. It is complete once the project is compiled. */
const withStartTls = new WeakSet<object>();

const send = defineAction({
  schema: bodyOnly.describe("Sends a message in the endpoint's framing."),
  compile(args, compiler) {
    const body = compileFramedBody(args, compiler);
    return onChannel((query, channel: SocketChannel) => {
      if (!withStartTls.has(compiler.settings!)) warnOfUnusedTls(channel.endpoint, SECURE);
      return channel.send(body(query, channel.framer), query);
    });
  },
});

const connect = defineAction({
  schema: nothing.describe('Makes a new connection in place of the present one.'),
  serves: isClient,
  compile: () => (query, side: Side<SocketChannel>) => (side as Client<SocketChannel>).connect(query),
});

const disconnect = defineAction({
  schema: nothing.describe('Closes the connection.'),
  compile: () => onChannel((_, channel: SocketChannel) => channel.end()),
});

const startTls = defineAction({
  schema: nothing.describe('Goes on with TLS over the same connection.'),
  serves: isClient,
  compile(_, compiler) {
    withStartTls.add(compiler.settings!);
    return onChannel((query, channel: SocketChannel) => channel.startTls(query));
  },
});

async function open(endpoint: SocketEndpoint): Promise<Side<SocketChannel>> {
  const secure = endpoint.url.protocol === 'tls:';
  warnOfLoginInUrl(endpoint, 'a socket has no login, so send them in a step');
  // Whether a client's "tls" is of use on TCP depends on its steps, so `send` sees to that.
  if (endpoint.settings.listen) warnOfUnusedTls(endpoint, SECURE);
  else warnOfUnusedTlsKeys(endpoint);
  if (!endpoint.settings.listen) return new Client(dialer(endpoint));
  const add = (socket: Socket): void => server.add(new SocketChannel(endpoint, socket.setNoDelay()));
  const listener = secure ? createTlsServer(serverTlsOptions(endpoint), add) : createServer(add);
  const server = new Server<SocketChannel>(endpoint.settings, () => listener.close());
  await listenOn(listener, endpoint);
  return server;
}

export const socketDriver = defineDriver({
  settings,
  secrets: ['tls.passphrase'],
  fields: messageFields,
  actions: { send, receive: receiveOnChannel, connect, accept, disconnect, startTls },
  open,
});
