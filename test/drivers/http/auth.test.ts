import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeEach, describe, expect, it } from 'vitest';
import { challengesOf } from '../../../src/drivers/http/auth/challenges.js';
import { answerDigest } from '../../../src/drivers/http/auth/digest.js';
import { describeWith } from '../../support/programs.js';
import { ask, outputsOf, projectOf } from '../../support/projects.js';
import { useAuthority, useSecureServer } from './authority.js';
import { guards, issuer } from './guards.js';
import { requesting, send } from './send.js';
import { routes, useProxy, useServer } from './servers.js';

const server = useServer({ ...routes, ...guards });
const client = { tokenUrl: '/token', clientId: 'shop', clientSecret: 's3cr3t:&' };
const digest = (password) => ({ digest: { user: 'ada', password } });

describe.each([
  ['basic', '/basic', 'analytical', (password) => ({ basic: { user: 'ada', password } })],
  ['bearer', '/bearer', 't0k3n', (bearer) => ({ bearer })],
  ['digest', '/digest', 'analytical', digest],
  ['digest without qop', '/digest?qop=', 'analytical', digest],
  ['digest over the body', '/digest?qop=auth-int&algorithm=SHA-256', 'analytical', digest],
  ['digest with a session key', '/digest?algorithm=SHA-512-256-sess', 'analytical', digest],
  [
    'NTLM',
    '/ntlm',
    'analytical',
    (password) => ({ ntlm: { user: 'ada', password, domain: 'lab', workstation: 'pc' } }),
  ],
  [
    'NTLM with the domain in the name',
    '/ntlm',
    'analytical',
    (password) => ({ ntlm: { user: 'LAB\\ada', password } }),
  ],
  ['client credentials', '/bearer', 's3cr3t:&', (clientSecret) => ({ oauth2: { ...client, clientSecret } })],
  [
    'client credentials in the body',
    '/bearer',
    's3cr3t:&',
    (clientSecret) => ({ oauth2: { ...client, clientSecret, clientAuth: 'body' } }),
  ],
  [
    'the password grant',
    '/bearer',
    'analytical',
    (password) => ({ oauth2: { ...client, user: 'ada', password } }),
  ],
  [
    'the refresh grant',
    '/bearer',
    'first-refresh',
    (refreshToken) => ({ oauth2: { ...client, refreshToken } }),
  ],
])('%s', (_, path, secret, auth) => {
  const request = { method: 'POST', path, body: 'hello' };
  beforeEach(() => void issuer.refresh.add('first-refresh'));

  it('gets in, in each query, and shows no secret', async () => {
    let trace = '';
    const project = await requesting({ url: server.url, auth: auth(secret) }, request, {
      output: '${body}',
      trace: ({ text }) => (trace += `${text}\n`),
    });
    expect(await ask(project, ['go', 'go'], ['go'])).toEqual([['welcome', 'welcome'], ['welcome']]);
    expect(trace).toMatch(/^authorization: \w+ \*\*\*$/m);
    for (const hidden of [secret, encodeURIComponent(secret), 'access-', 'refresh-'])
      expect(trace).not.toContain(hidden);
  });

  it('is refused with a wrong secret or none, also right after the right one', async () => {
    const symbol = (given) =>
      JSON.stringify({
        steps: [{ request: { ...request, auth: given }, errorOutput: '${status}' }],
        output: '${status}',
      });
    const yaml = `
endpoints: { api: "${server.url}" }
symbols: { right: ${symbol(auth(secret))}, wrong: ${symbol(auth(`${secret}x`))}, none: ${symbol('none')} }`;
    expect(await outputsOf(yaml, 'right', 'wrong', 'none')).toEqual([
      '200',
      expect.stringMatching(/^(401|Failed \(40[01]\))$/),
      '401',
    ]);
  });
});

describeWith('curl', 'the servers that judge us let another client in', () => {
  it.each(['digest', 'ntlm'])('%s', async (scheme) => {
    const user = scheme === 'ntlm' ? 'LAB\\ada' : 'ada';
    const curl = (password) =>
      promisify(execFile)('curl', [
        '-qs',
        '--noproxy',
        '*',
        `--${scheme}`,
        '-u',
        `${user}:${password}`,
        `${server.url}/${scheme}`,
      ]);
    expect([(await curl('analytical')).stdout, (await curl('other')).stdout]).toEqual([
      'welcome',
      'who are you?',
    ]);
  });
});

it('answers the example of RFC 2617', () => {
  const header =
    'Digest realm="testrealm@host.com", qop="auth,auth-int", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"';
  const request = { method: 'GET', url: new URL('http://localhost/dir/index.html'), body: undefined };
  const login = { user: 'Mufasa', password: 'Circle Of Life' };
  expect(answerDigest(challengesOf(header), request, login, '0a4f113b')).toContain(
    'response="6629fae49393a05397450978507c4ef1"',
  );
});

it('takes basic credentials from the URL, unless the request has its own header', async () => {
  const url = server.url.replace('//', '//ada:analytical@');
  expect(await send(url, 'GET /basic')).toBe('200');
  expect(await send(url, { path: '/basic', headers: { Authorization: 'Basic x' } })).toBe('401');
});

describe('OAuth 2 tokens', () => {
  beforeEach(() => void (issuer.grants.length = 0));

  it('last for one query, and are shared by steps that run side by side', async () => {
    const oauth2 = JSON.stringify({ ...client, scope: 'orders', parameters: { audience: 'api' } });
    const project = await projectOf(`
endpoints: { api: { url: "${server.url}", auth: { oauth2: ${oauth2} } } }
symbols: { go: [parallel: [request: GET /bearer, request: GET /bearer], expect: { status: 200 }] }`);
    expect(await ask(project, ['go', 'go'], ['go'])).toEqual([['Ok', 'Ok'], ['Ok']]);
    expect(issuer.grants).toEqual(Array(2).fill('client_credentials orders api'));
  });

  it('are refreshed when they end, and asked for anew if that is refused', async () => {
    const oauth2 = { ...client, tokenUrl: '/token?life=0', user: 'ada', password: 'analytical' };
    const system = await (await requesting({ url: server.url, auth: { oauth2 } }, 'GET /bearer')).system();
    await system.reset();
    const outputs = [await system.step('go'), await system.step('go')];
    issuer.refresh.clear();
    outputs.push(await system.step('go'));
    await system.close();
    expect([outputs, issuer.grants]).toEqual([
      Array(3).fill('200'),
      ['password', 'refresh_token', 'password'],
    ]);
  });

  it('are an error if the URL issues none', async () => {
    const auth = { oauth2: { ...client, tokenUrl: '/nowhere' } };
    await expect(send({ url: server.url, auth }, 'GET /bearer')).rejects.toThrow(
      /status 404, and no "access_token"/,
    );
  });
});

it.each([
  [{}, 'Give one of: basic'],
  [{ basic: { user: 'ada' } }, '"password" is missing'],
  [{ bearrer: 'x' }, 'Did you mean'],
  [{ oauth2: { ...client, user: 'ada' } }, 'together'],
  ['basic', 'none'],
])('refuses the auth %j at load', async (auth, message) => {
  await expect(requesting({ url: server.url, auth }, 'GET /')).rejects.toThrow(message);
});

describeWith('openssl', 'certificates and proxies', () => {
  const authority = useAuthority();
  const [strict, lenient, proxy] = [
    useSecureServer(authority),
    useSecureServer(authority, false),
    useProxy(),
  ];
  const ada = { ca: 'ca.pem', cert: 'ada.pem', key: 'ada.key' };
  const whoami = (settings, request: unknown = 'GET /whoami') =>
    send({ url: strict.url, ...settings }, request, { files: authority.files, output: '${body}' });

  it('shows a client certificate, whose key may be locked', async () => {
    expect(await whoami({ tls: ada })).toBe('ada');
    expect(await whoami({ tls: { ...ada, key: 'locked.key', passphrase: 'open-sesame' } })).toBe('ada');
    await expect(whoami({ tls: { ...ada, key: 'locked.key', passphrase: 'other-word' } })).rejects.toThrow(
      /decrypt/,
    );
  });

  it.each([{ cert: 'eve.pem', key: 'eve.key' }, {}])('is refused with the certificate %j', async (own) => {
    // The server says so with an alert, or only hangs up.
    const result = await whoami({ tls: { ca: 'ca.pem', ...own } }).catch((error) => error.code);
    expect(result).toMatch(/^(Failed \(closed\)|SYSTEM_)/);
  });

  it('trusts a private CA only when told to', async () => {
    await expect(whoami({ tls: { ...ada, ca: undefined } })).rejects.toThrow('certificate problem');
    await expect(whoami({ tls: { ...ada, servername: 'other.test' } })).rejects.toThrow(
      'certificate problem',
    );
    expect(await whoami({ tls: { ...ada, ca: undefined, verify: false } })).toBe('ada');
  });

  it('keeps the certificate from another origin', async () => {
    const request = { path: '/redirect', query: { to: `${lenient.url}/whoami` }, followRedirects: true };
    expect(await whoami({ tls: ada }, request)).toBe('nobody');
  });

  it('goes through a proxy, which refuses a wrong password', async () => {
    const via = (password) => proxy.url.replace('//', `//ada:${password}@`);
    const plain = (password, auth?) =>
      send({ url: server.url, proxy: via(password), auth }, 'GET /echo', { output: '${body.headers.via}' });
    expect(await plain('proxy-pw')).toBe('1.1 proxy');
    expect(await whoami({ tls: ada, proxy: via('proxy-pw') })).toBe('ada');
    expect(proxy.seen).toEqual([`GET ${server.url}/echo`, `CONNECT ${new URL(strict.url).host}`]);
    const repeated = { path: '/echo', headers: { 'X-Tag': ['a', 'b'] } };
    expect(
      await send({ url: server.url, proxy: via('proxy-pw') }, repeated, { output: '${body.headers.x-tag}' }),
    ).toBe('a, b');
    await expect(plain('other-word')).rejects.toThrow('407');
    await expect(whoami({ tls: ada, proxy: via('other-word') })).rejects.toThrow('407');
  });
});

it.each([
  ['a request', 'none', '{ basic: { user: "${who}", password: admin } }'],
  ['an endpoint', '{ basic: { user: ada, password: "${password}" } }', undefined],
])('masks the password of %s before its first use, so that outputs stay the same', async (_, usual, own) => {
  const project = await projectOf(`
endpoints: { api: { url: '${server.url}', auth: ${usual} } }
variables: { password: admin }
symbols:
  role: { steps: [], output: admin }
  login: [set: { who: ada }, request: { path: /basic${own ? `, auth: ${own}` : ''} }]`);
  expect(await ask(project, ['role'], ['login'], ['role'])).toEqual([['***'], ['Ok'], ['***']]);
});

it("leaves out the endpoint's auth where Authorization is null", async () => {
  const endpoint = { url: server.url, auth: { bearer: 't0k3n' } };
  expect(await send(endpoint, { path: '/bearer', headers: { Authorization: null } })).toBe('401');
});
