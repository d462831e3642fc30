/** A small shop for the browser's tests, and pages that a test writes for itself. */
import { readFile } from 'node:fs/promises';
import { createServer, type RequestListener } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll } from 'vitest';
import { findBrowser, leaseBrowser, type Lease } from '../../../src/drivers/web/launch.js';

/** Keeps one Chromium running, which all projects of the surrounding `describe` then share. */
export function useSharedBrowser(): () => Lease['browser'] {
  let lease: Lease;
  beforeAll(async () => void (lease = await leaseBrowser(await findBrowser(undefined, '.'), false)));
  afterAll(() => lease?.release());
  return () => lease.browser;
}

const HTML = { 'content-type': 'text/html; charset=utf-8' };

export function useSite() {
  const routes = new Map<string, RequestListener>();
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://site');
    const user = /user=(\w+)/.exec(request.headers.cookie ?? '')?.[1];
    if (routes.has(pathname)) return routes.get(pathname)!(request, response);
    if (pathname === '/slow')
      return setTimeout(() => response.writeHead(200, HTML).end(searchParams.get('say')), 150);
    if (pathname === '/session')
      return response.writeHead(303, { 'set-cookie': await text(request), location: '/account' }).end();
    if (pathname === '/account')
      return response
        .writeHead(user ? 200 : 401, HTML)
        .end(`<title>Account</title><h1>Hello, ${user ?? 'stranger'}</h1>`);
    const file = new URL(`site${pathname.replace(/\/$/, '/index.html')}`, import.meta.url);
    const content = await readFile(file).catch(() => undefined);
    response.writeHead(content ? 200 : 404, HTML).end(content ?? 'Not found');
  });
  const site = {
    url: '',
    /** Gives the path at which it is now served. */
    serve(what: string | RequestListener): string {
      const path = `/own/${routes.size}`;
      routes.set(
        path,
        typeof what === 'string'
          ? (_, response) => response.writeHead(200, HTML).end(`<!doctype html>${what}`)
          : what,
      );
      return path;
    },
  };
  beforeAll(async () => {
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    site.url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  });
  afterAll(() => void server.close().closeAllConnections());
  return site;
}
