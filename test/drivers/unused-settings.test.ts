/** Credentials and TLS settings that an endpoint would not use. Opening one connects to nothing. */
import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { ask, projectOf } from '../support/projects.js';
import { useServer } from '../support/servers/sockets.js';
import { yamlOf } from './contract.js';
import { collectWarnings } from '../support/warnings.js';

const HOST = '127.0.0.1:${port}';

/** The warnings of two workers, each with two queries. */
async function warningsOf(endpoint: object, symbols: object = { s: [{ wait: 0 }] }): Promise<string[]> {
  const warnings = collectWarnings();
  const project = await projectOf(yamlOf({ endpoints: { e: endpoint }, symbols }));
  for (let worker = 0; worker < 2; worker++) await ask(project, ['s'], ['s']);
  return warnings;
}

it.each([
  ['tcp://ann:sesame@', {}, 'the user or password in its URL'],
  ['tls://:sesame@', {}, 'the user or password in its URL'],
  ['udp://ann:sesame@', { listen: true }, 'the user or password in its URL'],
  ['ws://ann:sesame@', { listen: true }, 'lets everybody in'],
  ['ws://ann:sesame@', { headers: { Authorization: 'Bearer t' } }, 'takes their place'],
  ['ws://', { listen: true, headers: { a: 'b' } }, '"headers"'],
  ['ws://:sesame@', {}, 'it has no user'],
  ['smtp://', { password: 'sesame' }, 'it has no user'],
  ['smtp://', { password: 'sesame', listen: true }, 'it has no user'],
  ['ftp://:sesame@', {}, 'it has no user'],
  ['kafka://', { password: 'sesame' }, 'it has no user'],
  ['kafka://', { sasl: 'scram-sha-256' }, '"sasl"'],
  ['mqtt://ann:sesame@', { password: 'other' }, 'the password in its URL'],
  ['stomp://ann@', { user: 'bob' }, 'the user in its URL'],
  ['ssh://ann@', { passphrase: 'sesame' }, '"passphrase"'],
  ['ssh://ann@', { hostKey: 'any', knownHosts: 'hosts' }, '"knownHosts"'],
  ['tcp://', { tls: {}, listen: true }, 'write tls://'],
  ['ws://', { tls: {} }, 'write wss://'],
  ['mqtt://', { tls: { verify: false } }, 'write mqtts://'],
  ['mqtt+ws://', { tls: {} }, 'write mqtt+wss://'],
  ['stomp://', { tls: {} }, 'write stomps://'],
  ['stomp+ws://', { tls: {} }, 'write stomp+wss://'],
  ['kafka://', { tls: {} }, 'write kafkas://'],
  ['amqp://', { tls: {} }, 'write amqps://'],
  ['amqp://ann@', { user: 'bob' }, 'the user in its URL'],
  ['postgres://ann:sesame@', { password: 'other' }, 'the password in its URL'],
  ['postgres://', { tls: { key: 'k.pem' } }, '"tls.key"'],
  ['mqtts://', { tls: { cert: 'c.pem' } }, '"tls.cert"'],
  ['smtp://', { tls: { key: 'k.pem' } }, '"tls.key"'],
  ['ftp://', { tls: { passphrase: 'sesame' } }, '"tls.passphrase"'],
  ['tls://', { tls: { ca: 'ca.pem', verify: false } }, '"tls.ca"'],
])('warns once for %s with %j', async (start, settings, words) => {
  const warnings = await warningsOf({ url: start + HOST, ...settings });
  expect(warnings).toEqual([expect.stringContaining(words)]);
  expect(warnings[0]).toMatch(/^The endpoint "e" does not use /);
  expect(warnings[0]).not.toContain('sesame');
});

it.each([
  ['ws://ann:sesame@', {}],
  ['smtp://ann@', { password: 'sesame', tls: { ca: 'ca.pem' } }],
  ['ftp://ann:sesame@', { user: 'ann', tls: {} }],
  ['stomp+wss://', { password: 'token', tls: { cert: 'c.pem', key: 'k.pem' } }],
  ['kafkas://ann:sesame@', { sasl: 'scram-sha-256', tls: {} }],
])('says nothing for %s with %j', async (start, settings) => {
  expect(await warningsOf({ url: start + HOST, ...settings })).toEqual([]);
});

it('warns of the folder in an FTP URL that has no user', async () => {
  expect(await warningsOf({ url: `ftp://${HOST}/pub` })).toEqual([
    expect.stringContaining('the folder in its URL'),
  ]);
});

const sink = useServer(() => createServer((socket) => socket.resume()));

it.each([
  [{}, [expect.stringContaining('tcp:// is not encrypted')]],
  [{ later: ['startTls'] }, []],
])('warns of "tls" at a TCP client, unless some symbol starts TLS: %j', async (more, expected) => {
  const endpoint = { url: `tcp://127.0.0.1:${sink.port}`, tls: {} };
  expect(await warningsOf(endpoint, { s: [{ send: 'a' }], ...more })).toEqual(expected);
});
