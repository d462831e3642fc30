import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { useAuthority, useSecureServer } from '../drivers/http/authority.js';
import { useServer } from '../drivers/http/servers.js';
import { scratch, startStateglass } from '../support/cli.js';
import { freePort, isListening } from '../support/ports.js';
import { describeWith } from '../support/programs.js';
import { ask, projectOf } from '../support/projects.js';

const files = {
  'server.cjs': `
    let hits = 0;
    require('http').createServer((request, response) => {
      if (request.url === '/die') process.exit((console.error('out of luck'), 3));
      response.end(JSON.stringify({ hits: request.url === '/hit' ? ++hits : hits, args: process.argv.slice(3), mode: process.env.MODE }));
    }).listen(process.argv[2], '127.0.0.1', () => console.log('\\x1b[32mup\\x1b[0m and running'));`,
  'parent.cjs': `require('child_process').spawn(process.execPath, ['-e', 'process.on("SIGTERM", () => {}); require("./server.cjs")', 'x', process.argv[2]]);`,
};

const yaml = (start: string) => `
start: ${start}
variables: { odd: 'a b; $(c) "d' }
endpoints: { api: 'http://127.0.0.1:\${port}' }
symbols:
  hit: { steps: [request: GET /hit], output: '\${body.hits}' }
  about: { steps: [request: GET /], output: '\${body.mode} \${body.args}' }
  die: [request: GET /die]
  where: { steps: [echo: 'on \${port}'], output: '\${port} \${tmpDir}' }
  hang: [wait: 1h]
`;
const SERVER = "run: 'node server.cjs ${port}', ready: { port: '${port}' }";
const PARENT = SERVER.replace('server', 'parent');
const load = (start: string) => projectOf(yaml(start), { files });

it.each(["port: '${port}'", "url: 'http://127.0.0.1:${port}/'", 'log: up and running'])(
  'waits for %s',
  async (ready) => {
    const project = await load(`{ run: [node, server.cjs, '\${port}'], ready: { ${ready} } }`);
    expect(await ask(project, ['hit'], ['hit'])).toEqual([['1'], ['2']]);
  },
);

it('restarts for each query if asked', async () => {
  expect(await ask(await load(`{ ${SERVER}, restart: true }`), ['hit', 'hit'], ['hit'])).toEqual([
    ['1', '2'],
    ['1'],
  ]);
});

it('restarts a program whose child holds the port and must be killed', async () => {
  const words = Array.from({ length: 8 }, () => ['hit']);
  expect(await ask(await load(`{ ${PARENT}, restart: true }`), ...words)).toEqual(words.map(() => ['1']));
});

it('keeps each value within one argument, and runs programs in order', async () => {
  const prepare = `{ run: [node, -e, 'fs.copyFileSync("server.cjs", process.argv[1])', '\${tmpDir}/s.cjs'], ready: { exit: 0 } }`;
  const serve = `{ run: 'node s.cjs \${port} -x=\${odd} "e f" ""', cwd: '\${tmpDir}', env: { MODE: 'w\${worker}' }, ready: { log: up } }`;
  expect(await ask(await load(`[${prepare}, ${serve}]`), ['about'])).toEqual([
    ['w0 ["-x=a b; $(c) \\"d","e f",""]'],
  ]);
});

it('gives each worker its own program and folder, and leaves no child or folder', async () => {
  const project = await load(`{ ${PARENT} }`);
  const systems = await Promise.all([0, 1].map((worker) => project.system(worker)));
  const places: string[][] = [];
  for (const system of systems) {
    onTestFinished(() => system.close());
    await system.reset();
    expect(await system.step('hit')).toBe('1');
    places.push((await system.step('where')).split(' '));
  }
  await Promise.all(systems.map((system) => system.close()));
  expect(new Set(places.flat()).size).toBe(4);
  for (const [port, folder] of places) {
    expect(existsSync(folder)).toBe(false);
    expect(await isListening(Number(port))).toBe(false);
  }
});

it('stops the children of a program even when it is killed itself', async () => {
  const folder = await scratch({ ...files, 'p.yaml': `version: 1${yaml(`{ ${PARENT} }`)}` });
  const run = startStateglass(['run', join(folder, 'p.yaml'), 'where', 'hang'], { env: { TMPDIR: folder } });
  await run.said(/on \d+\n/);
  run.child.kill('SIGKILL');
  const port = Number(/on (\d+)/.exec((await run.ended).stderr)![1]);
  await vi.waitUntil(async () => !(await isListening(port)), { timeout: 60_000 });
});

it('quotes a program that died, and launches it again for the next query', async () => {
  const system = await (await load(`{ ${SERVER} }`)).system();
  onTestFinished(() => system.close());
  await system.reset();
  expect(await system.step('die')).toBe('Failed (1)');
  const message = expect.stringMatching(/refused[^]*"node" ended with code 3[^]*out of luck/);
  await vi.waitFor(
    () => expect(system.step('hit')).rejects.toMatchObject({ code: 'SYSTEM_UNREACHABLE', message }),
    60_000,
  );
  expect(await system.attachments()).toMatchObject([
    { name: 'node.log', content: 'up and running\nout of luck\n' },
  ]);
  await system.reset();
  expect(await system.step('hit')).toBe('1');
});

it.each([
  [
    '{ run: no-such-program-here }',
    'MISSING_DEPENDENCY',
    /p\.yaml:2:1: The program "no-such-program-here" is not installed/,
  ],
  [
    '{ run: node gone.cjs, ready: { log: up! } }',
    'SYSTEM_ERROR',
    /"node" ended with code 1. Its last output:\n/,
  ],
  [
    `{ run: 'node server.cjs \${port}', ready: { log: never }, timeout: 50ms }`,
    'SYSTEM_UNREACHABLE',
    /did not write "never" within 50 ms/,
  ],
  [`[{ ${SERVER} }, { ${SERVER} }]`, 'SYSTEM_UNREACHABLE', /Port \d+ is in use before "node" is launched/],
])('says why %s does not come up', async (start, code, message) => {
  await expect((await load(start)).system()).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

describe('ready.url', () => {
  const waiting = (url: string, rest = '', more = {}) =>
    projectOf(
      `start: { run: [node, -e, 'setInterval(() => {}, 1000)'], ready: { url: '${url}' }, timeout: 200ms }
symbols: { go: [echo: up] }
${rest}`,
      { files: more },
    ).then((project) => ask(project, ['go']));
  const plain = useServer({
    down: (_, response) => response.writeHead(503).end(),
    locked: ({ headers }, response) =>
      response.writeHead(headers.authorization === `Basic ${btoa('ada:pw')}` ? 200 : 500).end(),
  });

  it('may have a port that fetch refuses', async () => {
    const server = createServer((_, response) => response.end());
    onTestFinished(() => void server.close());
    for (const port of [10080, 6566, 6665, 6666, 6668, 6669, 4190]) {
      await once(server.listen(port, '127.0.0.1'), 'listening').catch(() => undefined);
      if (server.listening) break;
    }
    expect(await waiting(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)).toEqual([['Ok']]);
  });

  it('may hold a user and a password, which an error leaves out', async () => {
    const as = (password) => waiting(`${plain.url.replace('//', `//ada:${password}@`)}/locked`);
    expect(await as('pw')).toEqual([['Ok']]);
    await expect(as('other')).rejects.toThrow(`at ${plain.url}/locked within 200 ms: the status is 500.`);
  });

  it('names the cause when the time is up', async () => {
    await expect(waiting(`${plain.url}/down`)).rejects.toThrow('the status is 503');
    await expect(waiting(plain.url.replace('http', 'https'))).rejects.toThrow('does not speak TLS');
    await expect(waiting(`http://127.0.0.1:${await freePort()}`)).rejects.toThrow(
      'the connection was refused',
    );
  });

  describeWith('openssl', 'with https', () => {
    const authority = useAuthority();
    const [strict, lenient] = [useSecureServer(authority), useSecureServer(authority, false)];
    const endpoint = (tls: string) => `endpoints: { api: { url: '${strict.url}', tls: ${tls} } }`;

    it("has the endpoint's CA and client certificate", async () => {
      const rest = endpoint('{ ca: ca.pem, cert: ada.pem, key: ada.key }');
      expect(await waiting(strict.url, rest, authority.files)).toEqual([['Ok']]);
    });

    it.each(['{ ca: ca.pem }', '{ verify: false }'])(
      'trusts another port of its host with %s',
      async (tls) => {
        expect(await waiting(lenient.url, endpoint(tls), authority.files)).toEqual([['Ok']]);
      },
    );

    it('says that a certificate is not trusted', async () => {
      await expect(waiting(lenient.url)).rejects.toThrow(/its certificate is not trusted .*"tls.ca"/);
    });
  });
});
