import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readDocument } from '../../../src/importers/openapi/document.js';
import { download } from '../../../src/importers/openapi/download.js';
import { at, bodyOf, posting, read } from './documents.js';

/** A server of `pages`, in which an object is sent as JSON. */
async function serve(pages: Record<string, object | RequestListener>) {
  const seen: string[] = [];
  const server = createServer((request, response) => {
    seen.push(`${request.url} ${request.headers.authorization ?? ''}`.trim());
    const page = pages[request.url!.split('?')[0]];
    if (typeof page === 'function') page(request, response);
    else response.writeHead(page ? 200 : 404).end(JSON.stringify(page));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}`, seen, close };
}

const reply =
  (status: number, headers = {}, body?: string | Buffer): RequestListener =>
  (_, response) =>
    void response.writeHead(status, headers).end(body);
const redirect = (location: string) => reply(302, { location });

it.each([
  [{ openapi: '3.0.0' }, ''],
  [{ openapi: '3.0.0', servers: [{ url: '/v1' }] }, '/v1'],
  [{ openapi: '3.0.0', servers: [{ url: '{v}', variables: { v: { default: 'v2' } } }] }, '/docs/v2'],
  [{ swagger: '2.0', basePath: '/api/v1', schemes: ['https'] }, '/api/v1'],
  [{ swagger: '2.0' }, ''],
])('the server of %j is where the document came from', async (document, path) => {
  const { url } = await serve({ '/': redirect('/docs/api'), '/docs/api': document });
  expect(at((await readDocument(url)).root, 'servers', 0, 'url').text).toBe(url + path);
});

it('reads gzip and a charset', async () => {
  const bytes = Buffer.from('openapi: 3.0.0\ntitle: \xe4\xee\xec', 'latin1');
  const headers = { 'content-encoding': 'gzip', 'content-type': 'text/yaml; charset=windows-1251' };
  const { url } = await serve({ '/': reply(200, headers, gzipSync(bytes)) });
  expect((await readDocument(url)).root.get('title').text).toBe('дом');
});

it.each([
  [reply(401), /answers 401.*user:password@/],
  [reply(404), /answers 404/],
  [redirect('/'), /redirects more than/],
  [redirect('file:///api.yaml'), /other than HTTP/],
  [
    reply(200, {}, '<!DOCTYPE html><script>SwaggerUIBundle({ url: "/v2/api.json" })'),
    /web page.*\/v2\/api\.json/,
  ],
  [undefined, /connection is refused/],
])('explains failure %#, and prints no secret', async (page, message) => {
  const { host, close } = await serve({ '/': page ?? {} });
  if (!page) close();
  const error = await readDocument(`http://ada:s3cret@${host}/?key=s3cret`).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).toContain(`http://${host}/: `);
  expect(error.message).not.toContain('s3cret');
});

it('gives up on a reply that is too long or too slow', async () => {
  const { url } = await serve({ '/': (_, response) => void response.write('a'.repeat(100)) });
  await expect(download(new URL(url), { maxBytes: 99, milliseconds: 60_000 })).rejects.toThrow('larger than');
  await expect(download(new URL(url), { maxBytes: 100, milliseconds: 50 })).rejects.toThrow('did not arrive');
});

describe('a $ref', () => {
  it('is relative to where its file came from, and is not fetched from an example', async () => {
    const { url, seen } = await serve({
      '/api': posting({ $ref: 'old' }, { a: { example: { $ref: 'data' } } }),
      '/old': redirect('/new/a'),
      '/new/a': { $ref: 'b' },
      '/new/b': { const: 1 },
    });
    expect([bodyOf(await readDocument(`${url}/api`)), seen]).toEqual([
      1,
      ['/api', '/old', '/new/a', '/new/b'],
    ]);
  });

  it.each(['directly', 'by a redirect'])(
    'reaches another origin %s only if allowed, and without the login',
    async (how) => {
      const other = await serve({ '/a': { const: 1 } });
      const $ref = how === 'directly' ? `${other.url}/a` : '/moved';
      const own = await serve({ '/': posting({ $ref }), '/moved': redirect(`${other.url}/a`) });
      const source = `http://ada:p%40ss@${own.host}/`;
      for (const allowedHosts of [[], [own.host]]) {
        const refused = await readDocument(source, { allowedHosts });
        expect(() => bodyOf(refused)).toThrow(
          new RegExp(`^${own.url}/:1:\\d+: .*--allow-host ${other.host}`),
        );
      }
      expect(other.seen).toEqual([]);
      for (const host of [other.host, other.url, '127.0.0.1'])
        expect(bodyOf(await readDocument(source, { allowedHosts: [host] }))).toBe(1);
      expect(new Set(other.seen)).toEqual(new Set(['/a']));
      expect(own.seen.filter((line) => !line.endsWith(` Basic ${btoa('ada:p@ss')}`))).toEqual([]);
    },
  );

  it('in a file reaches a host only if allowed', async () => {
    const { url, host, seen } = await serve({ '/a': { const: 1 } });
    const files = { 'a.json': posting({ $ref: `${url}/a` }) };
    const refused = await read(files);
    expect(() => bodyOf(refused)).toThrow(`--allow-host ${host}`);
    expect(seen).toEqual([]);
    expect(bodyOf(await read(files, [host]))).toBe(1);
  });

  it('in what was fetched reads no local file', async () => {
    const local = { $ref: import.meta.url };
    const { url, host } = await serve({ '/': posting(local), '/a': local });
    for (const document of [
      await readDocument(url),
      await read({ 'a.json': posting({ $ref: `${url}/a` }) }, [host]),
    ])
      expect(() => bodyOf(document)).toThrow('may not read local files');
  });
});
