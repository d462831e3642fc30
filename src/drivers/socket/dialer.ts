/** Makes a client's connections, and notices a server that serves only one. */
import type { Query } from '../../symbols/index.js';
import { reworded } from '../../symbols/placed.js';
import { systemError } from '../../symbols/system-error.js';
import { connectSocket } from '../shared/messaging/index.js';
import { SocketChannel, type SocketEndpoint } from './channel.js';

export function dialer(endpoint: SocketEndpoint): (query: Query) => Promise<SocketChannel> {
  const { name, url, worker } = endpoint;
  const secure = url.protocol === 'tls:';
  const advice =
    'It may accept a single connection, but a project connects anew for each query. Make it accept again and again; ' +
    `or, if it is a mapper, keep one connection with: stateglass learn --connect ${url.host} --inputs ...`;
  const onlyOnce = `The server at ${url.host} has answered on one connection, and on none since. ${advice}`;
  let last: SocketChannel | undefined;
  /** On how many connections before the last the server has sent something. */
  let served = 0;

  return async (query) => {
    if (last?.hasHeard) served++;
    last = undefined;
    try {
      last = new SocketChannel(endpoint, await connectSocket(endpoint, { secure, signal: query.signal }));
    } catch (thrown) {
      const error = systemError(thrown, `The endpoint "${name}"`);
      if (served !== 1 || error.code !== 'SYSTEM_UNREACHABLE') throw thrown;
      throw reworded(error, (message) => `${message}\n${onlyOnce}`, thrown);
    }
    const channel = last;
    query.incidents.addClue(() => {
      if (channel.hasHeard) return undefined;
      if (served === 1) return onlyOnce;
      const isFurtherWorker = served === 0 && worker > 0;
      return isFurtherWorker
        ? `Each worker has its own connection. If the server at ${url.host} serves one at a time, leave out --parallel.`
        : undefined;
    });
    return channel;
  };
}
