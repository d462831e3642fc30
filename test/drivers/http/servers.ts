/** Real servers on loopback, for the tests of the enclosing file. They share no code with the driver. */
import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll } from 'vitest';

export type Handler = (
  request: IncomingMessage & { bytes: Buffer; query: URLSearchParams },
  response: ServerResponse,
) => unknown;

/** Each route serves the paths that start with its name. */
export function useServer(
  routes: Record<string, Handler>,
  create: () => Server = createServer,
  scheme = 'http',
) {
  const address = { url: '' };
  let server: Server;
  beforeAll(async () => {
    server = create().on('request', async (request, response) => {
      const url = new URL(request.url!, 'http://localhost');
      const route = routes[url.pathname.split('/')[1]] ?? routes['*'];
      if (!route) return response.writeHead(404).end();
      await route(
        Object.assign(request, { bytes: await buffer(request), query: url.searchParams }),
        response,
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    address.url = `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  afterAll(() => {
    server.close().closeAllConnections();
  });
  return address;
}

export const json = (response: ServerResponse, value: unknown, status = 200) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));

export const routes: Record<string, Handler> = {
  async echo({ method, url, headers, bytes: raw }, response) {
    const bytes = headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw;
    const fields = /form/.test(headers['content-type'] ?? '')
      ? await new Response(bytes, { headers: { 'content-type': headers['content-type']! } }).formData()
      : [];
    const form = await Promise.all(
      [...fields].map(async ([name, value]) =>
        typeof value === 'string'
          ? `${name}=${value}`
          : `${name}=${value.name} (${value.type}): ${await value.text()}`,
      ),
    );
    json(response, { method, url, headers, text: bytes.toString(), hex: bytes.toString('hex'), form });
  },
  login: (_, response) =>
    response.writeHead(303, { 'set-cookie': 'session=s1; Path=/', location: '/echo' }).end(),
  redirect: ({ query }, response) =>
    response
      .writeHead(Number(query.get('status') ?? 302), { location: query.get('to') ?? '/redirect' })
      .end(),
  /** Answers with the bytes `hex`, and the other parameters as headers. */
  bytes({ query }, response) {
    const { hex, ...headers } = Object.fromEntries(query);
    response.writeHead(200, headers).end(Buffer.from(hex, 'hex'));
  },
  slow: () => undefined,
  close: (_, response) => response.destroy(),
  half: (_, response) =>
    response.writeHead(200, { 'content-length': 9 }).write('half', () => response.destroy()),
};

export const EVENTS = { 'content-type': 'text/event-stream' };

/** `/feed` stays open, and has an event for each request to `/publish`. */
export function feedRoutes() {
  const listeners = new Map<ServerResponse, number>();
  const routes: Record<string, Handler> = {
    feed({ socket }, response) {
      response.writeHead(200, EVENTS).flushHeaders();
      listeners.set(response, 0);
      for (const event of ['end', 'close']) socket.once(event, () => listeners.delete(response));
    },
    publish({ bytes }, response) {
      const data = bytes.toString().replace(/^/gm, 'data: ');
      for (const [listener, sent] of listeners) {
        listener.write(`event: order\nid: ${sent + 1}\n${data}\n\n`);
        listeners.set(listener, sent + 1);
      }
      json(response, { listeners: listeners.size });
    },
    finish(_, response) {
      for (const listener of listeners.keys()) listener.end();
      listeners.clear();
      response.end();
    },
    count(_, response) {
      response.writeHead(200, EVENTS).write('data: {"n":1}\n\n');
      setTimeout(() => response.end('data: {"n":2}\n\n'), 20);
    },
  };
  return routes;
}

/** A proxy for ada:proxy-pw that leads only to loopback. It notes what it was asked for. */
export function useProxy() {
  const seen: string[] = [];
  const allows = ({ headers, method, url }: IncomingMessage) =>
    headers['proxy-authorization'] === `Basic ${btoa('ada:proxy-pw')}` &&
    url!.includes('127.0.0.1:') &&
    seen.push(`${method} ${url}`);
  const forward: Handler = (incoming, response) => {
    if (!allows(incoming)) return response.writeHead(407).end();
    const headers = { ...incoming.headers, via: '1.1 proxy' };
    request(incoming.url!, { method: incoming.method, headers, agent: false }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    ).end(incoming.bytes);
  };
  const create = () =>
    createServer().on('connect', (incoming, socket) => {
      if (!allows(incoming)) return void socket.end('HTTP/1.1 407 No\r\n\r\n');
      const target = connect(Number(incoming.url!.split(':')[1]), '127.0.0.1', () =>
        socket.write('HTTP/1.1 200 OK\r\n\r\n'),
      );
      for (const stream of [socket, target]) stream.on('error', () => undefined);
      socket.pipe(target).pipe(socket);
    });
  return Object.assign(useServer({ '*': forward }, create), { seen });
}
