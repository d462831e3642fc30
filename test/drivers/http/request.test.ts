import * as zlib from 'node:zlib';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { freePort } from '../../support/ports.js';
import { outputsOf } from '../../support/projects.js';
import { requesting, send } from './send.js';
import { routes, useServer } from './servers.js';
import { collectWarnings } from '../../support/warnings.js';

const server = useServer({
  ...routes,
  stall: (_, response) => response.writeHead(201, { 'x-job': 'j1' }).write('half'),
  raw: ({ query, socket }) => socket.end(query.get('lines')!.replaceAll('|', '\r\n')),
  headers: ({ query }, response) =>
    response.writeHead(200, { 'x-long': 'a'.repeat(Number(query.get('size'))) }).end(),
  range: (_, response) =>
    response.writeHead(206, { 'content-encoding': 'gzip' }).end(gzipSync('some text').subarray(0, 12)),
  huge: (_, response) => response.end(Buffer.alloc(17 * 2 ** 20)),
  bomb: (_, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(17 * 2 ** 20))),
});
const other = useServer(routes);

/** What the server got. */
const echo = async (args: object, options = {}, endpoint = {}) =>
  JSON.parse(
    await send(
      { url: server.url, ...endpoint },
      { method: 'POST', path: '/echo', ...args },
      { output: '${body}', ...options },
    ),
  );

describe('what is sent', () => {
  it.each(['GET', 'PUT', 'patch', 'DELETE', 'OPTIONS', 'PROPFIND', '${verb}'])(
    'has the method %s',
    async (method) => {
      const got = await echo({ method, body: 'x' }, { variables: { verb: 'trace' } });
      expect([got.method, got.text]).toEqual([method.replace('${verb}', 'trace').toUpperCase(), 'x']);
    },
  );

  it('keeps the query of the path as it is written, and names such as __proto__', async () => {
    const query = JSON.parse('{"__proto__": "a&b=c", "é": 1}');
    expect((await echo({ path: '/echo?x=a,b&flag', query })).url).toBe(
      '/echo?x=a,b&flag&__proto__=a%26b%3Dc&%C3%A9=1',
    );
  });

  it("has the parameters of the endpoint's URL, unless it gives its own", async () => {
    expect((await echo({ query: { v: 2 } }, {}, { url: `${server.url}?key=k&v=1` })).url).toBe(
      '/echo?v=2&key=k',
    );
    expect((await echo({ query: { key: null } }, {}, { url: `${server.url}?key=k&v=1` })).url).toBe(
      '/echo?v=1',
    );
  });

  it.each([
    ['application/json', '{"a": "${v}", "b": ${v}, "c": ${n}}', '{"a": "\\"]]><&", "b": "\\"]]><&", "c": 7}'],
    ['application/json', '["\\"", ${n}, "\\\\", ${v}]', '["\\"", 7, "\\\\", "\\"]]><&"]'],
    ['text/xml', '<a><![CDATA[${v}]]></a>', '<a><![CDATA[]]>&quot;]]&gt;&lt;&amp;<![CDATA[]]></a>'],
    ['application/x-www-form-urlencoded', 'a=${v}', 'a=%22%5D%5D%3E%3C%26'],
    ['text/plain', 'a ${v}', 'a "]]><&'],
    ['application/json', '${v}', '"]]><&'],
  ])('escapes values for %s in %s', async (type, body, expected) => {
    const got = await echo({ headers: { 'Content-Type': type }, body }, { variables: { v: '"]]><&', n: 7 } });
    expect(got.text).toBe(expected);
  });

  it.each([
    ['windows-1252', '€é', '80e9'],
    ['koi8-r', 'да', 'c4c1'],
    ['utf-16', 'é', 'fffee900'],
    ['UTF-16BE', 'é', '00e9'],
  ])('is written in %s', async (charset, body, hex) => {
    expect((await echo({ headers: { 'content-type': `text/plain; charset="${charset}"` }, body })).hex).toBe(
      hex,
    );
  });

  it('keeps the white space of a value in XML', async () => {
    const got = await echo({ xml: '<a b="${v}">${v}</a>' }, { variables: { v: '\t\r\n' } });
    expect(got.text).toBe('<a b="&#9;&#13;&#10;">\t&#13;\n</a>');
  });

  it('names its charset if an XML file declares another', async () => {
    const files = { 'a.xml': '<?xml version="1.0" encoding="ISO-8859-1"?><a>${v}</a>' };
    const got = await echo({ file: 'a.xml' }, { files, variables: { v: 'é' } });
    expect(got.headers['content-type']).toBe('application/xml; charset=utf-8');
  });

  it('has the bytes of a file, and no type if that is null', async () => {
    const files = { 'a.png': Buffer.from('89500d0a00ff', 'hex') };
    expect(await echo({ binaryFile: 'a.png' }, { files })).toMatchObject({
      hex: '89500d0a00ff',
      headers: { 'content-type': 'image/png' },
    });
    expect((await echo({ body: 'x', headers: { 'Content-Type': null } })).headers).not.toHaveProperty(
      'content-type',
    );
  });

  it("keeps a part's name and file name in their header", async () => {
    const multipart = { 'é"': { body: '--x\r\n', filename: '${name}', type: 'text/x' } };
    expect((await echo({ multipart }, { variables: { name: 'a"\r\nb' } })).form).toEqual([
      'é"=a"\r\nb (text/x): --x\r\n',
    ]);
  });

  it.each([
    [{ headers: { A: '${v}' } }, 'line break'],
    [{ cookies: { a: '${v}' } }, 'The cookie "a"'],
    [{ auth: { bearer: '${v}' } }, 'line break'],
    [{ method: '${v}' }, 'Write a method'],
    [{ multipart: { a: { body: '', type: '${v}' } } }, 'line break'],
    [{ headers: { 'a b': 1 } }, 'no name for a header'],
    [{ headers: { 'content-type': 'text/plain; charset=latin1' }, body: '€' }, 'has no "€"'],
    [{ headers: { 'content-type': 'text/plain; charset=shift_jis' }, body: 'a' }, 'binaryFile'],
    [{ binaryFile: 'none.png' }, 'cannot be read'],
    [{ headers: { 'Transfer-Encoding': 'chunked' } }, 'cannot be sent: invalid transfer-encoding'],
    [{ headers: { Expect: '100-continue' } }, 'cannot be sent: expect'],
    [{ headers: { 'Content-Length': 5 }, body: 'a' }, 'cannot be sent: .*content-length'],
    [{ path: "http://${'127.0.0.1:1'}/" }, 'is no URL. Values in it are percent-encoded'],
  ])('is an error with a place for %j', async (args, message) => {
    await expect(echo(args, { variables: { v: 'x;\r\nB: y' } })).rejects.toThrow(
      new RegExp(`p.yaml:2:\\d+: .*${message}`),
    );
  });

  it.each([
    [{ json: 1, form: {} }, 'Give "json" or "form", not both'],
    [{ multipart: { a: { filename: 'b' } } }, 'A part needs one of'],
    [{ method: 'GET /' }, 'Write a method'],
    [{ xml: 'none.xml' }, 'none.xml'],
    [{ multipart: { a: { file: 'a.pdf' } } }, 'Send this one with "binaryFile"'],
  ])('is refused at load for %j', async (args, message) => {
    await expect(requesting(server.url, args)).rejects.toThrow(message);
  });
});

describe('what comes back', () => {
  const latin = Buffer.from('636166e9', 'hex');
  it.each([
    ['gzip', gzipSync('café'), { 'content-encoding': 'gzip' }],
    ['deflate', deflateSync('café'), { 'content-encoding': 'deflate' }],
    ['bare deflate', deflateRawSync('café'), { 'content-encoding': 'deflate' }],
    ['two codings', brotliCompressSync(gzipSync('café')), { 'content-encoding': 'gzip, br' }],
    ['a charset', latin, { 'content-type': 'text/plain; Charset=ISO-8859-1' }],
    ['an unknown charset', Buffer.from('café'), { 'content-type': 'text/plain; charset=nonsense' }],
    ['a mark', Buffer.from('\uFEFFcafé'), { 'content-type': 'text/plain; charset=latin1' }],
    [
      "HTML's meta",
      Buffer.concat([Buffer.from('<meta charset="windows-1252">'), latin]),
      { 'content-type': 'text/html' },
    ],
    ['UTF-16', Buffer.from('\uFEFFcafé', 'utf16le'), {}],
    [
      'an XML declaration',
      Buffer.concat([Buffer.from('<?xml version="1.0" encoding="latin1"?>'), latin]),
      {},
    ],
  ])('is read with %s', async (_, bytes, headers) => {
    const request = { path: '/bytes', query: { hex: bytes.toString('hex'), ...headers } };
    expect(await send(server.url, request, { output: '${text}' })).toMatch(/^(<.*>)?café$/);
  });

  it.each([
    ['windows-1252', '809394', '€“”'],
    ['shift_jis', '93fa967b', '日本'],
  ])('is read in %s', async (charset, hex, text) => {
    const query = { hex, 'content-type': `text/plain; charset=${charset}` };
    expect(await send(server.url, { path: '/bytes', query }, { output: '${text}' })).toBe(text);
  });

  it.each([
    [{ 'content-encoding': 'compress' }, 'the Content-Encoding "compress"'],
    [{ 'content-type': 'text/plain; charset=cp437' }, 'the unknown charset "cp437"'],
  ])('keeps its bytes, with a warning, for %j', async (headers, words) => {
    const warnings = collectWarnings();
    expect(
      await send(server.url, { path: '/bytes', query: { hex: '1f9d', ...headers } }, { output: '${hex}' }),
    ).toBe('1f9d');
    expect(warnings).toEqual([expect.stringContaining(words)]);
  });

  it('is expanded from zstd where Node can, and else gives a warning', async () => {
    const warnings = collectWarnings();
    const hex = '28b52ffd20021100006869'; // one raw block: hi
    const got = await send(server.url, `GET /bytes?hex=${hex}&content-encoding=zstd`, { output: '${hex}' });
    expect([got, warnings]).toEqual(
      'zstdDecompressSync' in zlib ? ['6869', []] : [hex, [expect.stringContaining('Node 22.15')]],
    );
  });

  it('may have 250 KB of headers', async () => {
    expect(await send(server.url, 'GET /headers?size=250000')).toBe('200');
  });

  it('may be a part of an encoded body', async () => {
    expect(await send(server.url, 'GET /range', { output: '${status} ${size}' })).toBe('206 12');
  });

  it('may be bytes', async () => {
    expect(await send(server.url, 'GET /bytes?hex=00ff80', { output: '${size} ${hex}' })).toBe('3 00ff80');
  });

  it('fails if the system closes the connection', async () => {
    expect(await send(server.url, 'GET /close')).toBe('Failed (closed)');
  });

  it.each([
    ['/half', '60s', 'closed <missing> closed'],
    ['/stall', '500ms', '201 j1 timeout'],
    ['/slow', '50ms', 'silence <missing> <missing>'],
  ])('fails with what had come of %s', async (path, timeout, expected) => {
    const errorOutput = '${status} ${header.x-job} ${unfinished}';
    expect(await send(server.url, { path, timeout }, { errorOutput })).toBe(`Failed (${expected})`);
  });

  it.each([
    ['/huge', 'LIMIT_EXCEEDED'],
    ['/headers?size=270000', 'LIMIT_EXCEEDED'],
    ['/bomb', 'LIMIT_EXCEEDED'],
    ['/bytes?hex=00&content-encoding=gzip', 'SYSTEM_ERROR'],
  ])('is an error for %s', async (path, code) => {
    await expect(send(server.url, { path })).rejects.toMatchObject({ code });
  });

  const raw = (lines: string) => send(server.url, { path: '/raw', query: { lines } });

  it('fails if the last chunk never comes', async () => {
    expect(await raw('HTTP/1.1 200 OK|Transfer-Encoding: chunked|Connection: close||2|hi|')).toBe(
      'Failed (closed)',
    );
  });

  it.each(['204', '304'])('may be a %s with a length and no body', async (status) => {
    expect(await raw(`HTTP/1.1 ${status} Fine|Content-Length: 9||`)).toBe(status);
  });

  it('is the response after a 103 and a 102', async () => {
    expect(
      await raw('HTTP/1.1 103 Hints|Link: </a>||HTTP/1.1 102 Wait||HTTP/1.1 205 Reset|Content-Length: 0||'),
    ).toBe('205');
  });

  it('is an error, and no closed connection, if a 100 comes unasked', async () => {
    await expect(raw('HTTP/1.1 100 Continue||HTTP/1.1 200 OK|Content-Length: 0||')).rejects.toMatchObject({
      code: 'SYSTEM_ERROR',
      message: expect.stringContaining('100 or 101 unasked'),
    });
  });

  it('is an error that says so if the server speaks no TLS', async () => {
    await expect(send(server.url.replace('http', 'https'), 'GET /')).rejects.toThrow('does not speak TLS');
  });

  it('is an error if nothing listens, however short the timeout', async () => {
    const url = `http://127.0.0.1:${await freePort()}`;
    await expect(send({ url, timeout: 0 }, 'GET /')).rejects.toMatchObject({ code: 'SYSTEM_UNREACHABLE' });
  });

  it('is not waited for after an interrupt', async () => {
    const controller = new AbortController();
    const trace = ({ kind }) => kind === 'sent' && setTimeout(() => controller.abort(), 20);
    const sending = send({ url: server.url, timeout: '1h' }, 'GET /slow', {
      signal: controller.signal,
      trace,
    });
    await expect(sending).rejects.toMatchObject({ name: 'AbortError' });
  });
});

describe('redirects', () => {
  const endpoint = {
    followRedirects: true,
    auth: { bearer: 't0k3n' },
    headers: { 'X-Key': 'k', Accept: 'a/b' },
  };
  const via = (status: number, to: string, more = {}) => ({
    path: '/redirect',
    query: { status, to },
    ...more,
  });

  it.each([
    [301, 'GET', ''],
    [303, 'GET', ''],
    [307, 'POST', 'x'],
    [308, 'POST', 'x'],
  ])('with %d go on as %s, with the credentials', async (status, method, text) => {
    const got = await echo(via(status, 'echo', { body: 'x' }), {}, endpoint);
    expect(got).toMatchObject({ method, text, headers: { 'x-key': 'k' } });
    expect([got.headers.authorization, 'content-type' in got.headers]).toEqual(['Bearer ***', text !== '']);
  });

  it('take no credentials to another origin, nor back from there', async () => {
    const own = { cookies: { a: 1 }, headers: { 'X-Own': 1 } };
    for (const to of [`${other.url}/echo`, `${other.url}/redirect?to=${server.url}/echo`]) {
      const { headers } = await echo(via(302, to, own), {}, endpoint);
      expect(Object.keys(headers).sort()).toEqual(['accept', 'connection', 'host']);
    }
  });

  it('take no cookie to another port', async () => {
    const to = (target) =>
      `{ steps: [request: "GET /redirect?to=${target}/echo"], output: '\${body.headers.cookie}' }`;
    const yaml = `
endpoints: { api: { url: "${server.url}", followRedirects: true } }
symbols: { login: [request: POST /login], here: ${to(server.url)}, there: ${to(other.url)} }`;
    expect(await outputsOf(yaml, 'login', 'here', 'there')).toEqual(['Ok', 'session=s1', '<missing>']);
  });

  it('end where a body would leave the origin, at another scheme, and in a loop', async () => {
    const url = { url: server.url, ...endpoint };
    expect(await send(url, via(307, `${other.url}/echo`, { method: 'POST', form: { password: 'p' } }))).toBe(
      '307',
    );
    expect(await send(url, via(302, 'app:callback'))).toBe('302');
    expect(await send(url, 'GET /redirect')).toBe('Failed (302)');
  });

  it("leave the endpoint's credentials out of a URL that is written for another origin", async () => {
    expect(
      Object.keys((await echo({ method: 'GET', path: `${other.url}/echo` }, {}, endpoint)).headers).sort(),
    ).toEqual(['connection', 'host']);
  });
});
