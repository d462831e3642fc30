import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { learn } from '../../src/index.js';
import { ask, outputsOf, projectOf } from '../support/projects.js';
import { useServer } from '../support/servers/sockets.js';

const messageOf = (work: Promise<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error: Error) => error.message,
  );
const learning = async (yaml: string, more = {}) => messageOf(learn({ ...(await projectOf(yaml)), ...more }));

describe('a reset that fails', () => {
  let isLocked = false;
  const api = useServer(() =>
    createHttpServer(({ url = '' }, response) => {
      isLocked ||= url === '/lock';
      response.statusCode = url === '/clear' && isLocked ? 409 : Number(/\d+/.exec(url)?.[0] ?? 200);
      response.end('because');
    }),
  );
  const http = (reset: string, symbols = '{ a: [] }') =>
    `endpoints: { api: 'http://127.0.0.1:${api.port}' }\nreset: ${reset}\nsymbols: ${symbols}`;
  const asking = (request: string) => `[request: '${request}', expect: { status: 200 }]`;

  it.each([
    ['DELETE /401?key=hidden', /401 from http:\S+\/401, with "because"\.\nThe credentials/],
    ['POST /403', /rights/],
    ['POST /404', /base path/],
    ['DELETE /503', /server itself/],
  ])('at %s names the cause, and does not advise to ignore it', async (request, cause) => {
    const message = await messageOf(outputsOf(http(asking(request)), 'a'));
    expect(message).toMatch(cause);
    expect(message).not.toContain('ignoreFailure');
  });

  it.each([
    ['a request', () => http(asking('DELETE /404'))],
    ['a called symbol', () => http('[call: wipe]', `{ a: [], wipe: ${asking('DELETE /404')} }`)],
    ['SQL', () => `endpoints: { db: 'sqlite::memory:' }\nreset: [sql: DROP TABLE t]\nsymbols: { a: [] }`],
  ])('advises ignoreFailure where %s deletes what is not there', async (_, yaml) => {
    expect(await messageOf(outputsOf(yaml(), 'a'))).toContain('ignoreFailure');
  });

  it('names the word after which it stopped working', async () => {
    const message = await learning(http(asking('POST /clear'), '{ lock: [request: POST /lock] }'));
    expect(message).toMatch(/409.*\nThe reset had worked before\. It failed after the word: lock/);
  });

  it.each([
    ['echo "no module" >&2; exit 3', /ended with code 3\. Its last lines on stderr:\n {2}"no module"$/, '5s'],
    ['cat >/dev/null', /did not answer.*flushes/, '20ms'],
  ])('by the program `%s` says what became of it', async (script, cause, timeout) => {
    const yaml = `
endpoints: { tool: { url: 'folder:\${tmpDir}/d', timeout: ${timeout}, program: [sh, -c, '${script}'] } }
reset: [send: reset, receive: { where: { fields: { stream: stdout } } }]
symbols: { a: [] }`;
    expect(await messageOf(outputsOf(yaml, 'a'))).toMatch(cause);
  });

  it('at a program of "start" that crashes shows its output', async () => {
    const server = `require('node:net').createServer((s) => s.on('error', () => {}).on('data', () => {
      console.error('no database'); process.exit(4); })).listen(+process.argv[2], '127.0.0.1');`;
    const yaml = `
start: { run: [${JSON.stringify(process.execPath)}, s.cjs, '\${port}'], ready: { port: '\${port}' } }
endpoints: { m: 'tcp://127.0.0.1:\${port}' }
reset: [send: reset, receive]
symbols: { a: [] }`;
    const project = await projectOf(yaml, { files: { 's.cjs': server } });
    expect(await messageOf(ask(project, ['a']))).toMatch(
      /ended with code 4\. Its last output:\n {2}no database$/,
    );
  });

  describe.each(['closes', 'refuses'])('at a server that %s all connections but the first', (how) => {
    const server = useServer(() => {
      let connections = 0;
      const listener = createServer((socket) => {
        if (connections++ > 0) return void socket.destroy();
        socket.pipe(socket);
        if (how === 'refuses') listener.close();
      });
      return listener;
    });

    it('says that a project connects anew', async () => {
      const yaml = `endpoints: { m: 'tcp://127.0.0.1:${server.port}' }\nreset: [send: reset, receive]\nsymbols: { a: [] }`;
      const message = await learning(yaml, { retries: 0 });
      expect(message).toMatch(new RegExp(`single connection.*--connect 127.0.0.1:${server.port}`));
      expect(message).not.toContain('ignoreFailure');
    });
  });
});

it('an error in a task names the input that started it, and the word', async () => {
  const yaml = `
symbols:
  idle: []
  set: [set: { x: 1 }]
  start: [async: [echo: '\${x}']]`;
  const message = await learning(yaml);
  expect(message).toMatch(
    /p\.yaml:5:\d+: Unknown variable "x".*\n.*task that input 1 \("start"\) started\.\n.*: start$/,
  );
});

describe('a bare word that was meant as text', () => {
  const outputOf = (output: string) =>
    messageOf(
      outputsOf(
        `variables: { x: 1 }\nsymbols: { a: { steps: [], output: "${output}" }, b: [set: { unset: 1 }] }`,
        'a',
      ),
    );

  it.each([
    ['${x ?: none}', 'none'],
    ["${x ? yes : 'no'}", 'yes'],
    ["${x ? 'yes' : no}", 'no'],
    ['${x == open}', 'open'],
    ['${open != x}', 'open'],
    ['${x ?: example.org}', 'example.org'],
    ['${x ?: not found}', 'not found'],
    ['${x ? n/a : 0}', 'n/a'],
    ['${x ?: /}', '/'],
    ['${x == unset}', 'unset'],
  ])('in %s gets a hint at quotes', async (output, text) => {
    expect(await outputOf(output)).toContain(`put it in quotes: '${text}' or "${text}".`);
  });

  it.each(['${none}', '${none == 1}', '${x ?: variable.none}', '${x ?: 1} ${x y}'])(
    'is not seen in %s',
    async (output) => {
      expect(await outputOf(output)).not.toContain('quotes');
    },
  );
});

describe('send on a closed connection', () => {
  const server = useServer(() => createServer((socket) => socket.once('data', () => socket.end('bye\n'))));
  const transports = {
    TCP: () => `{ url: 'tcp://127.0.0.1:${server.port}' }`,
    'a program': () => `{ url: 'folder:\${tmpDir}/d', program: [sh, -c, 'read line; echo bye'] }`,
  };
  const outputs = async (endpoint: string, steps: string, ...word: string[]) => {
    const symbols = `{ say: { steps: ${steps}, output: '\${status ?: text}' }, pause: [wait: 50ms] }`;
    return (await ask(await projectOf(`endpoints: { peer: ${endpoint} }\nsymbols: ${symbols}`), word))[0];
  };
  const RECIPE = `[send: hi, { receive: {}, errorOutput: '\${status}' }]`;

  it.each(Object.entries(transports))('gives the output of receive, with %s', async (_, endpoint) => {
    const closed = 'Failed (closed)';
    expect(await outputs(endpoint(), RECIPE, 'say', 'say', 'say')).toEqual(['bye', closed, closed]);
    expect(await outputs(endpoint(), RECIPE, 'say', 'pause', 'say')).toEqual(['bye', 'Ok', closed]);
    const lenient = '[send: hi, { receive: {}, ignoreFailure: true }]';
    expect(await outputs(endpoint(), lenient, 'say', 'say', 'say')).toEqual(['bye', 'closed', 'closed']);
  });

  it.each(Object.entries(transports))(
    'fails by itself otherwise, whatever the timing, with %s',
    async (_, endpoint) => {
      const plain = await outputs(endpoint(), '[send: hi, receive]', 'say', 'pause', 'say', 'say');
      expect(plain).toEqual(['bye', 'Ok', 'Failed (2)', 'Failed (1)']);
      const own = RECIPE.replace('send: hi', '{ send: hi, errorOutput: unsent }');
      expect((await outputs(endpoint(), own, 'say', 'say', 'say')).at(-1)).toBe('Failed (unsent)');
    },
  );

  it('gives the output of receive, with a WebSocket', async () => {
    const yaml = `
ports: [chat]
endpoints: { server: { url: 'ws://127.0.0.1:\${chat}', listen: true }, client: 'ws://127.0.0.1:\${chat}' }
symbols:
  kick: [{ connect: {}, endpoint: client }, { disconnect: { code: 4001 }, endpoint: server }]
  say: [{ send: hi, endpoint: client }, { receive: {}, endpoint: client, errorOutput: '\${status} \${code}' }]`;
    expect(await outputsOf(yaml, 'kick', 'say', 'say')).toEqual([
      'Ok',
      'Failed (closed 4001)',
      'Failed (closed 4001)',
    ]);
  });
});
