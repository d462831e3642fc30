import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratch, startStateglass } from '../support/cli.js';
import { isListening } from '../support/ports.js';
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
