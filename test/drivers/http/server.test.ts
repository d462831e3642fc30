import { expect, it } from 'vitest';
import { learn } from '../../../src/learning/learn.js';
import { freePort } from '../../support/ports.js';
import { describeWith } from '../../support/programs.js';
import { ask, outputsOf, projectOf } from '../../support/projects.js';
import { useAuthority } from './authority.js';
import { useServer } from './servers.js';
import { collectWarnings } from '../../support/warnings.js';

/** `request` plays the system. */
const looped = (rest: string) => `
endpoints:
  caller: http://127.0.0.1:\${port}
  mock: { url: 'http://127.0.0.1:\${port}', driver: http-server }
${rest}`;

it('gives each part of a request to expressions, and evaluates none', async () => {
  const yaml = looped(`
reset: [stub]
symbols:
  go:
    steps:
      - request:
          method: PUT
          path: /a b?x=1&x=2&__proto__=3
          headers: { X-Name: Zoë ✓ }
          cookies: { a: 1, b: c=d }
          compress: br
          multipart: { t: '$\${worker}', f: { hex: 00ff, filename: é.bin } }
      - receive
    output: \${method} \${path} \${query} \${header.x-name} \${cookies} \${form.t} \${form.f.filename} \${form.f.hex}`);
  expect(await outputsOf(yaml, 'go')).toEqual([
    'PUT /a%20b {"x":["1","2"],"__proto__":"3"} Zoë ✓ {"a":"1","b":"c=d"} ${worker} é.bin 00ff',
  ]);
});

it('gives a chunked response no length', async () => {
  const yaml = looped(`
reset: [stub: { headers: { Transfer-Encoding: chunked }, body: hello }]
symbols:
  go: { steps: [request: GET /], output: '\${text}' }`);
  expect(await outputsOf(yaml, 'go')).toEqual(['hello']);
});

it('responds to the request that was received last, and then to the oldest', async () => {
  const yaml = looped(`
symbols:
  go:
    steps:
      - async: { name: a, steps: [request: GET /a, set: { a: '\${status} \${body}' }] }
      - async: { name: b, steps: [request: GET /b, set: { b: '\${status} \${body}' }] }
      - receive: { where: { fields: { path: /a } } }
      - receive
      - respond: { status: 201, body: 'for \${path}' }
      - respond: { status: '\${sum(200, 2)}', body: 'for \${path}' }
      - await: a
      - await: b
      - respond:
        negated: true
    output: \${a}, \${b}`);
  expect(await outputsOf(yaml, 'go')).toEqual(['202 for /a, 201 for /b']);
});

it('lets a stub keep its parameters, and answer 500 if the request lacks what it reads', async () => {
  const yaml = looped(`
symbols:
  stub: { each: { code: [404] }, steps: [stub: { status: '\${code}', body: '\${body.id}' }] }
  good: { steps: [request: { method: POST, json: { id: 7 } }], output: '\${status} \${body}' }
  bad: { steps: [request: POST /], output: '\${status}' }`);
  expect(await outputsOf(yaml, 'stub_404', 'good', 'bad')).toEqual(['Ok', '404 7', '500']);
});

it('is empty at the start of each query, whatever the reset caused', async () => {
  const project = await projectOf(
    looped(`
reset: [stub: { where: { fields: { path: /reset } } }, request: GET /reset]
symbols:
  call: [stub: { status: 201 }, request: GET /]
  waiting: [receive: { timeout: 0 }]
  unanswered: [{ request: { timeout: 50ms }, errorOutput: '\${status}' }]
  stubbed: [request: GET /reset, expect: { status: 200 }]`),
  );
  expect(await ask(project, ['call'], ['waiting', 'unanswered', 'stubbed'])).toEqual([
    ['Ok'],
    ['Failed (1)', 'Failed (silence)', 'Ok'],
  ]);
});

it('turns away what waits at the end of a query, and what comes between two', async () => {
  const url = `http://127.0.0.1:${await freePort()}`;
  const system = await (
    await projectOf(
      `endpoints: { mock: { url: '${url}', driver: http-server } }\nsymbols: { take: [receive] }`,
    )
  ).system();
  try {
    expect((await fetch(url)).status).toBe(503);
    await system.reset();
    const waiting = fetch(url);
    expect(await system.step('take')).toBe('Ok');
    await system.cleanup();
    expect((await waiting).status).toBe(503);
  } finally {
    await system.close();
  }
  await expect(fetch(url)).rejects.toThrow();
});

it('is learned by two workers, each on its own port', async () => {
  const project = await projectOf(
    looped(`
reset: [stub]
symbols:
  call: { steps: [request: GET /], output: '\${status}' }
  break: [stub: { status: 500 }]`),
  );
  const { model } = await learn({ ...project, parallel: 2, patience: 50 });
  expect([model.size, model.run(['call', 'break', 'call'])]).toEqual([2, ['200', 'Ok', '500']]);
});

const taken = useServer({});

it.each([
  [() => looped('symbols: { go: [respond: { status: 99 }] }'), /p.yaml:5:\d+: A status is a number/],
  [() => looped('symbols: { go: [stub: { json: 1, hangUp: true }] }'), /not both/],
  [() => looped(`symbols: { go: [stub: { headers: { a: "x\\ny" } }, request: GET /] }`), /line break/],
  [
    () => `endpoints: { mock: { url: '${taken.url}', driver: http-server } }\nsymbols: { go: [] }`,
    /"mock" cannot listen: .*EADDRINUSE/,
  ],
  [
    () =>
      `endpoints: { mock: { url: 'https://127.0.0.1:\${port}', driver: http-server } }\nsymbols: { go: [] }`,
    /"tls.cert"/,
  ],
])('reports mistake %#', async (yaml, message) => {
  await expect(outputsOf(yaml(), 'go')).rejects.toThrow(message);
});

describeWith('openssl', 'with https', () => {
  const authority = useAuthority();
  it('lets in only callers whose certificate its CA signed', async () => {
    const url = "'https://127.0.0.1:${port}'";
    const yaml = `
endpoints:
  ada: { url: ${url}, tls: { ca: ca.pem, cert: ada.pem, key: ada.key } }
  eve: { url: ${url}, tls: { ca: ca.pem, cert: eve.pem, key: eve.key } }
  mock: { url: ${url}, driver: http-server, tls: { ca: ca.pem, cert: server.pem, key: server.key } }
reset: [stub]
symbols: { go: { each: { who: [ada, eve] }, steps: [{ request: GET /, endpoint: '\${who}' }] } }`;
    expect(await ask(await projectOf(yaml, { files: authority.files }), ['go_ada', 'go_eve'])).toEqual([
      ['Ok', 'Failed (1)'],
    ]);
  });
});

it('hangs up once on a caller that would repeat a request on a used connection', async () => {
  const yaml = looped(`
reset: [stub]
symbols:
  down: [stub: { hangUp: true }]
  get: [{ request: GET /, errorOutput: '\${status}' }]
  header: { steps: [request: GET /], output: '\${header.connection}' }`);
  const warnings = collectWarnings();
  expect(await outputsOf(yaml, 'header', 'down', 'get')).toEqual(['close', 'Ok', 'Failed (closed)']);
  expect(warnings).toEqual([]);
});

it('takes large headers, up to the limit, and sets no time for an idle connection', async () => {
  const yaml = (size: number) =>
    looped(`
reset: [stub]
symbols:
  go: { steps: [request: { headers: { X-Long: ${'a'.repeat(size)} } }], output: '\${status} \${header.keep-alive}' }`);
  expect(await outputsOf(yaml(100_000), 'go')).toEqual(['200 <missing>']);
  await expect(outputsOf(yaml(270_000), 'go')).rejects.toThrow('larger than the limit of 256 KB');
});
