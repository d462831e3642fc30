import { expect, it, onTestFinished, vi } from 'vitest';
import { Cookies } from '../../../src/drivers/http/cookies.js';
import type { TraceEvent } from '../../../src/symbols/trace.js';
import { ask, projectOf } from '../../support/projects.js';
import { useServer } from './servers.js';
import { collectWarnings } from '../../support/warnings.js';

/** Cookies come and go with one character for each byte. */
const server = useServer({
  '*'({ query, headers }, response) {
    response.setHeader('set-cookie', query.getAll('set'));
    if (query.has('to')) response.writeHead(302, { location: query.get('to')! });
    response.end(Buffer.from(headers.cookie ?? 'none')); // beside a string, Node writes the headers as UTF-8
  },
});

type Options = { from?: string; to?: string; output?: string; trace?: (event: TraceEvent) => void };

const projectWith = (set: string[], { from = '/', to = '/', output = '${text}', trace }: Options = {}) =>
  projectOf(
    `
endpoints: { api: '${server.url}' }
symbols:
  set: [request: ${JSON.stringify({ path: from, query: { set } })}]
  get: { steps: [request: GET ${to}], output: '${output}' }
  follow: { steps: [request: ${JSON.stringify({ query: { set, to }, followRedirects: true })}], output: '${output}' }`,
    { trace },
  );
const sentBack = async (...args: Parameters<typeof projectWith>) =>
  (await ask(await projectWith(...args), ['set', 'get']))[0][1];

it.each([
  ['a=1; Secure', 'a=1'],
  ['a=1; Domain=127.0.0.1', 'a=1'],
  ['__Host-a=1; Secure; Path=/', '__Host-a=1'],
  ['a={"b":"c d"}', 'a={"b":"c d"}'],
  ['a=caf\xe9', 'a=caf\xe9'],
  ['a=voil\xc3\xa0', 'a=voil\xc3\xa0'],
  ['bare', 'bare'],
  ['a=1; Max-Age=99999999999999999999', 'a=1'],
  ['a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'a=1'],
  ['a=1; Max-Age=0', 'none'],
])('sends %j back as %j, also after a redirect', async (set, expected) => {
  const warnings = collectWarnings();
  expect(await ask(await projectWith([set]), ['set', 'get'], ['follow'])).toEqual([
    ['Ok', expected],
    [expected],
  ]);
  expect(warnings).toEqual([]);
});

it('gives values to expressions as text', async () => {
  expect(await sentBack(['a=caf\xe9', 'b=voil\xc3\xa0'], { output: '${cookies.a} ${cookies.b}' })).toBe(
    'café voilà',
  );
});

it.each([
  ['; Path=/caf%C3%A9', '/', '/café/x', 'a=1'],
  ['; Path=/caf%c3%a9', '/', '/café', 'a=1'],
  ['; Path=/caf\xc3\xa9', '/', '/café', 'a=1'],
  ['; Path=/my%20app', '/', '/my app/x', 'a=1'],
  ['', '/café/login', '/café/x', 'a=1'],
  ['', '/café/login', '/x', 'none'],
  ['; Path=/caf%C3%A9', '/', '/cafés', 'none'],
  ['; Path=/a', '/', '/a%2Fb', 'none'],
])('takes a=1%s from %s to %s: %s', async (path, from, to, expected) => {
  expect(await sentBack([`a=1${path}`], { from, to })).toBe(expected);
});

it('counts Max-Age from when a cookie was set, however often it is used', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const [cookies, url] = [new Cookies(), new URL('http://127.0.0.1/')];
  const after = (milliseconds: number) => (vi.advanceTimersByTime(milliseconds), cookies.header(url));
  cookies.store('a=1; Max-Age=2', url);
  expect([after(1200), after(700), after(200)]).toEqual(['a=1', 'a=1', '']);
  cookies.store('a=2; Max-Age=2', url);
  after(1500);
  cookies.store('a=3; Max-Age=2', url);
  expect([after(1500), after(600)]).toEqual(['a=3', '']);
});

it('takes a Domain that is a host with a name of one word', () => {
  const [cookies, url] = [new Cookies(), new URL('http://shop/')];
  cookies.store('a=1; Domain=shop', url);
  expect(cookies.header(url)).toBe('a=1');
  expect(cookies.store('b=1; Secure', url)).toEqual({ name: 'b', reason: expect.stringContaining('Secure') });
});

it.each([
  ['a=1; Domain=localhost', /"a" .* dropped.*Its Domain does not cover/],
  ['__Host-a=1; Path=/', /"__Host-a" .* dropped.*prefix/],
])('drops %j, with one warning and a line in the trace each time', async (set, words) => {
  const [warnings, lines] = [collectWarnings(), [] as string[]];
  const trace = ({ kind, text }) => kind === 'log' && lines.push(text);
  expect(await ask(await projectWith([set], { trace }), ['set', 'get'], ['set'])).toEqual([
    ['Ok', 'none'],
    ['Ok'],
  ]);
  expect(warnings).toEqual([expect.stringMatching(words)]);
  expect(lines).toEqual([warnings[0], warnings[0]]);
});
