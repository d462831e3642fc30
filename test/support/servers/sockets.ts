import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { afterAll, beforeAll } from 'vitest';

/** A server of this process on a free port, for the tests of the enclosing file or `describe`. */
export function useServer(make: () => Server): { port: number } {
  const address = { port: 0 };
  const sockets = new Set<Socket>();
  let server: Server;
  beforeAll(async () => {
    server = make().on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    address.port = (server.address() as AddressInfo).port;
  });
  afterAll(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return address;
}

/** Takes TLS and passes the plain stream on to `port()`, each chunk of the answer through `change`. */
export function useTlsFront(
  certificate: { cert: string; key: string },
  port: () => number,
  change = (chunk: Buffer) => chunk,
) {
  return useServer(() =>
    createTlsServer(
      { cert: certificate.cert, key: certificate.key, allowHalfOpen: true, noDelay: true },
      (outer) => {
        const inner = connect({ port: port(), host: '127.0.0.1', noDelay: true });
        outer.on('error', () => inner.destroy()).pipe(inner);
        inner.on('data', (chunk: Buffer) => outer.write(change(chunk)));
        inner.on('error', () => undefined).on('close', () => outer.end());
      },
    ),
  );
}

/** Once a client has said something, it answers with `start`, and then with `filler` for as long as the client reads. */
export function useFlooder(start: Uint8Array | string, filler: Buffer = Buffer.alloc(2 ** 16, 'x')) {
  return useServer(() =>
    createServer((socket) =>
      socket.once('data', () => {
        const pour = () => {
          while (socket.writable && socket.write(filler));
        };
        socket.on('drain', pour).write(start);
        pour();
      }),
    ),
  );
}
