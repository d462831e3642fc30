import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { scratch, stateglass } from '../support/cli.js';
import { freePort } from '../support/ports.js';

/** A server that answers with the path that it was asked for. */
async function echoServer(): Promise<number> {
  const server = createServer((request, response) => response.end(request.url)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return (server.address() as AddressInfo).port;
}

const project = (port: number) => `version: 1
endpoints:
  api: http://127.0.0.1:${port}
variables: { user: ann, token: s3cr3t-t0ken }
secrets: [token]
environments:
  other:
    variables: { user: bob }
symbols:
  get:
    steps:
      - request: GET /\${user}/\${token}
    output: \${body}
learn:
  budget: { inputs: 5 }
`;

test('a folder stands for its stateglass.yaml, whose learn key gives defaults', async () => {
  const cwd = await scratch({ 'stateglass.yaml': project(await echoServer()) });
  const results = await Promise.all([
    stateglass(['learn', '.'], { cwd }),
    stateglass(['learn', '.', '--max-inputs', '1000', '--patience', '10'], { cwd }),
  ]);
  expect(results.map(({ code }) => code)).toEqual([4, 0]);
  expect(results[1].stdout).toContain('get / /ann/');
  expect(JSON.stringify(results)).not.toContain('s3cr3t');
});

test.each([
  [['--environment', 'other'], '/bob/'],
  [['--set', 'user=eve'], '/eve/'],
])('%j changes the variables, and --verbose shows the messages but no secret', async (flags, path) => {
  const cwd = await scratch({ 'p.yaml': project(await echoServer()) });
  const { stdout, stderr } = await stateglass(['run', 'p.yaml', 'get', '--verbose', ...flags], { cwd });
  expect([stdout, stderr]).toEqual([expect.stringContaining(path), expect.stringMatching(`> GET .*${path}`)]);
  expect(stdout + stderr).not.toContain('s3cr3t');
});

test('a service that is down gets one message and exit code 3, and the old model stays', async () => {
  const cwd = await scratch({ 'p.yaml': project(await freePort()), 'm.dot': 'old' });
  const { code, stderr } = await stateglass(['learn', 'p.yaml', '-o', 'm.dot'], { cwd });
  expect([code, await readFile(`${cwd}/m.dot`, 'utf8')]).toEqual([3, 'old']);
  expect(stderr).toMatch(/^p.yaml:12:9: .*refused.*\n$/m);
});

test('a misspelt key gets its place and the nearest name', async () => {
  const cwd = await scratch({ 'p.yaml': project(1).replace('output:', 'outptu:') });
  const { code, stderr } = await stateglass(['learn', 'p.yaml'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^p.yaml:13:5: .*Did you mean "output"\?\n$/)]);
});
