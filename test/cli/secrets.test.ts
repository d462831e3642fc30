/** Runs the commands with marked secrets, against a server that echoes them, and searches all that they leave. */
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratch, startStateglass, stateglass } from '../support/cli.js';
import { describeWith } from '../support/programs.js';
import { useProgram } from '../support/servers/program.js';

/** No escaping changes letters, so a mark shows however the characters around it are spelt. */
const PASSWORD = `MARKEDpass "é/&<'\\ +%!~ENDMARK`;
const TOKEN = 'MARKEDtoken/+=';

const PROJECT = `
version: 1
secrets: [password, token]
variables: { password: '\${env.PASSWORD}', token: '' }
endpoints:
  api: { url: '\${env.API}', auth: { basic: { user: ada, password: '\${password}' } } }
learn: { patience: 10 }
symbols:
  login:
    - request: { method: POST, path: /login, form: { password: '\${password}' } }
    - set: { token: '\${body.token}' }
  echo:
    steps:
      - request:
          method: POST
          path: /echo
          query: { token: '\${token}', password: '\${password}' }
          headers: { X-Token: '\${token}' }
          json: { password: '\${password}' }
      - expect: { body: other }
        ignoreFailure: true
    output: \${body}
`;

const each = (spell: (code: number) => string) => (secret: string) =>
  secret.replace(/\W/g, (character) => spell(character.charCodeAt(0)));

/** Spellings that the libraries of other languages choose. */
const ESCAPES: ((secret: string) => string)[] = [
  (secret) => secret,
  (secret) => JSON.stringify(secret).replaceAll('/', '\\/'),
  (secret) => encodeURIComponent(secret).replace(/%../g, (escape) => escape.toLowerCase()),
  (secret) => encodeURIComponent(encodeURIComponent(secret)),
  each((code) => `\\u${code.toString(16).padStart(4, '0')}`),
  each((code) => `&#${code};`),
  each((code) => `&#x${code.toString(16)};`),
];

async function setUp() {
  const state = { release: 1, logins: 0 };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (request.url === '/login') {
      response.setHeader('Content-Type', 'application/json');
      return response.end(JSON.stringify({ token: `${TOKEN}${++state.logins}.` }));
    }
    const token = String(request.headers['x-token']);
    const spellings = ESCAPES.map((escape) => `${escape(PASSWORD)} ${escape(token)}`);
    response.end([state.release, request.url, request.headers.authorization, body, ...spellings].join('\n'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const env = { PASSWORD, API: `http://127.0.0.1:${(server.address() as { port: number }).port}` };
  return { state, options: { cwd: await scratch({ 'p.yaml': PROJECT }), env } };
}

/** The lines that hold a mark: as it is, in hex, or in Base64 at any alignment. */
function leaks(content: string): string[] {
  const decodings = (line: string) =>
    (line.match(/[\w+/-]{8,}/g) ?? []).flatMap((run) =>
      [0, 1, 2, 3].flatMap((shift) =>
        (['base64', 'hex'] as const).map((encoding) => Buffer.from(run.slice(shift), encoding).toString()),
      ),
    );
  return content.split('\n').filter((line) => /MARKED|ENDMARK/.test([line, ...decodings(line)].join()));
}

it('the search finds what it looks for', () => {
  for (const encoding of ['utf8', 'base64', 'base64url', 'hex'] as const)
    expect(leaks(`is ${Buffer.from(`ada:${PASSWORD}`).toString(encoding)}`)).toHaveLength(1);
});

it('no stream or file holds a secret', async () => {
  const { state, options } = await setUp();
  const run = async (line: string, expected: number) => {
    const { code, stdout, stderr } = await stateglass([...line.split(' '), '--verbose'], options);
    expect(leaks(`${stdout}\n${stderr}`), line).toEqual([]);
    expect(code, stderr.slice(-1000)).toBe(expected);
    for (const stream of [stdout, stderr]) expect(stream, line).toContain('***');
  };
  await run('learn p.yaml --json -o m.dot -o m.json -o m.mmd --journal j.jsonl --report learn.html', 0);
  state.release++;
  await run('test p.yaml --model m.json --save suite.json --junit junit.xml --report test.html', 1);
  await run('run p.yaml login echo', 0);
  const files = (await readdir(options.cwd)).filter((name) => name !== 'p.yaml');
  expect(files).toHaveLength(8);
  for (const name of files) {
    const content = await readFile(join(options.cwd, name), 'utf8');
    expect(content, name).toMatch(/\*\*\*|#42;/);
    expect(leaks(content), name).toEqual([]);
  }
});

describeWith('redis-server', 'with a queue', () => {
  const server = useProgram(['port'], ({ port }, folder) => ({
    run: ['redis-server', '--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', folder],
  }));

  it('neither Redis nor the learner gets a secret', async () => {
    const { options } = await setUp();
    const url = `redis://127.0.0.1:${server.ports.port}`;
    const redis = new Redis(url);
    const [monitor, traffic] = [await redis.monitor(), [] as string[]];
    onTestFinished(() => [monitor, redis].forEach((client) => client.disconnect()));
    monitor.on('monitor', (_, args) => traffic.push(args.join(' ')));
    const worker = startStateglass(['worker', 'p.yaml', '--queue', url, '--verbose'], options);
    const learner = await stateglass(['learn', 'p.yaml', '--queue', url], options);
    worker.child.kill('SIGINT');
    await redis.echo('the end');
    await vi.waitUntil(() => traffic.includes('echo the end'), { timeout: 100_000 });
    expect(learner.code, learner.stderr).toBe(0);
    for (const content of [
      traffic.join('\n'),
      learner.stdout + learner.stderr,
      (await worker.ended).stderr,
    ]) {
      expect(content).toContain('***');
      expect(leaks(content)).toEqual([]);
    }
  });
});
