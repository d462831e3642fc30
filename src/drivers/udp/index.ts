/** UDP, as a client or as a server. A datagram is a message; see docs/drivers/sockets.md. */
import { defineAction, defineDriver } from '../../symbols/index.js';
import {
  bodyOnly,
  compileBody,
  messageFields,
  receive,
  warnOfLoginInUrl,
} from '../shared/messaging/index.js';
import { Datagrams, settings } from './datagrams.js';

const send = defineAction({
  schema: bodyOnly.describe('Sends a datagram.'),
  compile(args, compiler) {
    const body = compileBody(args, compiler);
    return (query, socket: Datagrams) => socket.send(body(query), query);
  },
});

export const udpDriver = defineDriver({
  settings,
  fields: messageFields,
  actions: { send, receive },
  async open(endpoint) {
    warnOfLoginInUrl(endpoint, 'UDP has no login');
    const socket = new Datagrams(endpoint);
    try {
      if (endpoint.settings.listen) await socket.reset();
      return socket;
    } catch (thrown) {
      socket.close();
      throw thrown;
    }
  },
});
