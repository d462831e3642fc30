import { beforeEach, describe, expect, it } from 'vitest';
import { learn } from '../../../src/learning/learn.js';
import { ask, projectOf } from '../../support/projects.js';
import { guards, issuer } from './guards.js';
import { requesting, send } from './send.js';
import { routes, useServer } from './servers.js';
import { collectWarnings } from '../../support/warnings.js';

let onToken: (() => Promise<unknown>) | undefined;
const server = useServer({
  ...routes,
  ...guards,
  token: async (request, response) => (await onToken?.(), guards.token(request, response)),
  sent: ({ headers }, response) =>
    response.end(atob((headers['proxy-authorization'] ?? headers.authorization)!.slice(6)).length.toString()),
});
const other = useServer(guards);
const as = (login: string) => server.url.replace('//', `//${login}@`);

describe('a refresh token that is good once', () => {
  let [count, first] = [0, ''];
  beforeEach(() => {
    issuer.refresh.add((first = `given-${++count}`));
    onToken = undefined;
  });
  const endpoint = (tokenUrl = '/token') => ({
    url: server.url,
    auth: { oauth2: { tokenUrl, clientId: 'shop', clientSecret: 's3cr3t:&', refreshToken: first } },
  });

  it.each(['/token', '/token?life=0'])('is shared by workers, with %s', async (tokenUrl) => {
    const warnings = collectWarnings();
    const project = await requesting(endpoint(tokenUrl), 'GET /bearer');
    const { model } = await learn({ ...project, parallel: 3, budget: { resets: 20 } });
    expect([model.run(['go', 'go']), warnings]).toEqual([['200', '200'], []]);
    const words = [['go', 'go'], ['go']];
    expect((await Promise.all([ask(project, ...words), ask(project, ...words)])).flat(2)).toEqual(
      Array(6).fill('200'),
    );
  });

  it('is shared by endpoints, and a 401 after the other has refreshed gives a warning', async () => {
    const warnings = collectWarnings();
    const symbol = (name, path) =>
      `{ steps: [{ request: GET ${path}, endpoint: ${name} }], output: '\${status}' }`;
    const project = await projectOf(`
endpoints: ${JSON.stringify({ a: endpoint(), b: endpoint() })}
symbols: { a: ${symbol('a', '/bearer')}, b: ${symbol('b', '/bearer')}, refused: ${symbol('a', '/basic')} }`);
    expect([await ask(project, ['b', 'a', 'refused', 'a']), warnings]).toEqual([
      [['200', '200', '401', '200']],
      [],
    ]);
    await ask(project, ['a', 'b', 'refused']);
    expect(warnings).toEqual([expect.stringContaining('another worker or endpoint')]);
  });

  it('is used again when a reset has restored it', async () => {
    const project = await requesting(endpoint(), 'GET /bearer');
    await ask(project, ['go']);
    issuer.refresh.clear();
    issuer.refresh.add(first);
    expect(await ask(project, ['go'])).toEqual([['200']]);
  });

  it('is not lost when a query ends during the refresh', async () => {
    const system = await (await requesting(endpoint(), 'GET /bearer')).system();
    await system.reset();
    onToken = () => system.cleanup();
    await expect(system.step('go')).rejects.toMatchObject({ name: 'AbortError' });
    onToken = undefined;
    await system.reset();
    expect(await system.step('go')).toBe('200');
    await system.close();
  });

  it('gives one warning if it was used up elsewhere', async () => {
    const warnings = collectWarnings();
    issuer.refresh.delete(first);
    expect(await ask(await requesting(endpoint(), 'GET /bearer'), ['go', 'go'])).toEqual([
      Array(2).fill('Failed (400)'),
    ]);
    expect(warnings).toEqual([expect.stringContaining('may have used it up')]);
  });
});

describe('a user and a password in a URL', () => {
  it("are sent from a request's URL, and stay out of the trace", async () => {
    let shown = '';
    const trace = ({ kind, text }) => kind === 'sent' && (shown += text);
    expect(await send(other.url, { path: `${as('ada:analytical')}/basic` }, { trace })).toBe('200');
    expect(shown).toBe(`GET ${server.url}/basic\nauthorization: Basic ***`);
  });

  it('are sent from a tokenUrl', async () => {
    const oauth2 = { tokenUrl: `${as('shop:s3cr3t%253A%26')}/token`, clientId: 'shop' };
    expect(await send({ url: server.url, auth: { oauth2 } }, 'GET /bearer')).toBe('200');
  });

  it('are sent if there is only one of them, also to a proxy', async () => {
    const length = (endpoint) => send(endpoint, 'GET /sent', { output: '${text}' });
    expect(await length(as(':key'))).toBe('4');
    expect(await length({ url: server.url, proxy: as('token') })).toBe('6');
  });
});

describe('credentials that are not used give one warning', () => {
  const [headers, auth] = [{ Authorization: 'Bearer t0k3n' }, { bearer: 't0k3n' }];
  const login = { user: 'ada', password: 'analytical' };
  it.each([
    ['its "auth", because', () => [{ headers, auth }, {}]],
    ['in its URL, because it has "auth"', () => [{ url: as('ada:pw1'), auth }, {}]],
    ['A request does not use the user', () => [{}, { path: `${as('ada:pw1')}/`, auth }]],
    ['"auth" replaces the header', () => [{}, { headers, auth }]],
    ['The schemes offered: basic.', () => [{ auth: { digest: login } }, { path: '/basic' }]],
    ['"ntlm" is not used', () => [{ auth: { ntlm: login } }, { path: '/basic' }]],
    ['"cookies" of a request are not sent', () => [{ headers: { Cookie: 'a=1' } }, { cookies: { b: 1 } }]],
    ['"tls.cert" is missing', () => [{ tls: { key: 'p.yaml' } }, {}]],
    ['does not start with https', () => [{ tls: { cert: 'p.yaml', key: 'p.yaml' } }, {}]],
    [
      'do not follow a redirect',
      () => [{ auth, followRedirects: true }, { path: `/redirect?to=${other.url}/bearer` }],
    ],
  ])('%s', async (words, given) => {
    const warnings = collectWarnings();
    const [settings, request] = given();
    await ask(await requesting({ url: server.url, ...settings }, request), ['go', 'go'], ['go']);
    expect(warnings).toEqual([expect.stringContaining(words)]);
  });

  it("but a request may replace its endpoint's", async () => {
    const warnings = collectWarnings();
    expect(await send({ url: server.url, headers }, { path: '/basic', auth: { basic: login } })).toBe('200');
    expect(await send({ url: as('ada:pw1') }, { path: '/bearer', headers })).toBe('200');
    expect(warnings).toEqual([]);
  });
});
