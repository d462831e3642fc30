import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { FIRST_CHANGES } from '../../../src/drivers/http/pool.js';
import { learn } from '../../../src/learning/learn.js';
import { ask, projectOf } from '../../support/projects.js';
import { guards } from './guards.js';
import { useServer, type Handler } from './servers.js';
import { collectWarnings } from '../../support/warnings.js';

/** The requests that the server acted on, and their connections. */
const [handled, sockets] = [[] as string[], new Set<object>()];
/** Connections that close at the worst moment: when the next request is on its way. */
const closing = new WeakMap<object, string>();
beforeEach(() => void ((handled.length = 0), sockets.clear()));

const serve: Handler = (request, response) => {
  const { socket, query, method, url } = request;
  if (closing.has(socket))
    return closing.get(socket) === 'reset' ? socket.resetAndDestroy() : socket.end(closing.get(socket)!);
  const path = new URL(url!, 'http://localhost').pathname.slice(1);
  handled.push(`${method} ${path}`);
  sockets.add(socket);
  if (path === 'hangUp') return socket.destroy();
  if (path === 'half') return socket.end('HTTP/1.1 200 OK\r\nConte');
  if (query.has('last')) closing.set(socket, query.get('last')!);
  return Object.hasOwn(guards, path) ? guards[path](request, response) : response.end();
};
const server = useServer({ '*': serve });

/** Each of `steps` is an input, whose output is the status. */
const projectWith = (steps: Record<string, object>, settings = {}) => {
  const symbols = Object.entries(steps).map(([name, step]) => [
    name,
    { steps: [{ ...step, errorOutput: '${status}' }], output: '${status}' },
  ]);
  return projectOf(`
endpoints: { api: ${JSON.stringify({ url: server.url, ...settings })} }
symbols: ${JSON.stringify(Object.fromEntries(symbols))}
`);
};
const times = (count: number, item: string) => Array<string>(count).fill(item);

it('keeps a connection for requests that change nothing', async () => {
  await ask(await projectWith({ get: { request: 'GET /' } }), times(5, 'get'), times(5, 'get'));
  expect([handled.length, sockets.size]).toEqual([10, 1]);
});

it.each([
  ['an end', ''],
  ['a reset', 'reset'],
  ['a 408', 'HTTP/1.1 408 Timeout\r\nConnection: close\r\nContent-Length: 0\r\n\r\n'],
])('repeats one GET that meets %s of an idle connection, and says so', async (_, last) => {
  const warnings = collectWarnings();
  const project = await projectWith({ get: { request: { query: { last } } } });
  expect(await ask(project, times(10, 'get'))).toEqual([times(10, '200')]);
  expect([handled.length, warnings]).toEqual([10, [expect.stringContaining('It was sent again')]]);
});

const path = '/?last';
const oauth2 = { tokenUrl: '/token?last', clientId: 'shop', clientSecret: 's3cr3t:&' };
it.each([
  ...['POST', 'PUT', 'PATCH', 'DELETE'].map((method) => [method, { request: { method, path } }, 1] as const),
  ['SOAP', { soap: { path, body: '<a/>' } }, 1],
  ['a token', { request: { method: 'POST', path: '/bearer?last', auth: { oauth2 } } }, 2],
  [
    'digest',
    {
      request: {
        method: 'POST',
        path: '/digest?last',
        auth: { digest: { user: 'ada', password: 'analytical' } },
      },
    },
    2,
  ],
  ['NTLM', { request: { path: '/ntlm', auth: { ntlm: { user: 'LAB\\ada', password: 'analytical' } } } }, 2],
] as const)('neither repeats nor loses a request with %s', async (_, step, requests) => {
  const warnings = collectWarnings();
  const project = await projectWith({ get: { request: { path } }, go: step });
  expect(await ask(project, ['get', 'go'], ['go'], ['go'])).toEqual([['200', '200'], ['200'], ['200']]);
  expect([handled.length, warnings]).toEqual([1 + 3 * requests, []]);
});

it('does the same through a proxy that closes idle connections', async () => {
  collectWarnings();
  const project = await projectWith(
    { get: { request: `GET ${path}` }, post: { request: `POST ${path}` } },
    { proxy: server.url },
  );
  expect(await ask(project, ['get', 'post', 'get', 'get', 'post'])).toEqual([times(5, '200')]);
  expect(handled).toHaveLength(5);
});

it.each([
  ['POST /hangUp', 1],
  ['GET /half', 1],
  ['GET /hangUp', 2],
])('fails for %s after another request, and sends it %d times', async (request, count) => {
  const warnings = collectWarnings();
  const project = await projectWith({ get: { request: 'GET /' }, go: { request } });
  expect(await ask(project, ['get', 'go'])).toEqual([['200', 'Failed (closed)']]);
  expect([handled.length - 1, warnings.length]).toEqual([count, count - 1]);
});

it('fails for a GET that ends the server', async () => {
  const dying = createServer(({ url }, response) =>
    url === '/die' ? dying.close().closeAllConnections() : response.end(),
  );
  onTestFinished(() => void dying.close());
  await once(dying.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(dying.address() as AddressInfo).port}`;
  const project = await projectWith({ get: { request: 'GET /' }, die: { request: 'GET /die' } }, { url });
  expect(await ask(project, ['get', 'die'])).toEqual([['200', 'Failed (closed)']]);
});

it('keeps connections for changes in a long run, and starts a query again if one closes', async () => {
  const steps = {
    post: { request: 'POST /' },
    last: { request: `POST ${path}` },
    hangUp: { request: 'POST /hangUp' },
  };
  const project = await projectWith(steps);
  const system = await project.system();
  await system.reset();
  for (const input of times(FIRST_CHANGES, 'post')) await system.step(input);
  await system.reset();
  sockets.clear();
  for (const input of times(5, 'post')) await system.step(input);
  expect(sockets.size).toBe(1);

  const { model } = await learn({ ...project, system: () => system, budget: { resets: 10 } });
  expect(model.run(['last', 'post', 'hangUp', 'post'])).toEqual(['200', '200', 'Failed (closed)', '200']);
});
