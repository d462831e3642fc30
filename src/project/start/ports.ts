import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';

/** A port is free again between being chosen and being used, so the latest ones are not handed out twice. */
const recent = new Set<number>();
const REMEMBERED = 2000;

/** A TCP port on which nothing listens. */
export async function freePort(): Promise<number> {
  for (;;) {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    await once(server.close(), 'close');
    if (recent.has(port)) continue;
    if (recent.add(port).size > REMEMBERED) recent.delete(recent.values().next().value!);
    return port;
  }
}

/** Whether something accepts a TCP connection there. */
export function isListening(port: number, host: string = '127.0.0.1'): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ port, host, timeout: 1000 });
    const settle = (listening: boolean): void => {
      socket.destroy();
      resolve(listening);
    };
    // With no listener, the kernel may give the client this very port, and so connect it to itself.
    socket.once('connect', () => settle(socket.localPort !== port));
    socket.once('error', () => settle(false)).once('timeout', () => settle(false));
  });
}
