/** Users with tokens, and their articles, in the manner of the RealWorld API. */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

type User = { email: string; password: string };

export async function startBlog() {
  const users: (User & { token: string })[] = [];
  const articles = new Set<string>();
  const answer = (route: string, body: { user?: User }, authorization?: string): [number, object?] => {
    const named = users.find(({ email }) => email === body.user?.email);
    if (route === 'POST /api/users')
      return named ? [422] : (users.push({ ...body.user!, token: randomUUID() }), [201]);
    if (route === 'POST /api/users/login')
      return named && named.password === body.user!.password
        ? [200, { user: { token: named.token } }]
        : [401];
    if (/^GET \/api\/(?:articles|tags)(?:\?|$)|^GET .*comments$/.test(route)) return [200];
    if (!users.some(({ token }) => authorization === `Token ${token}`)) return [401];
    if (route === 'POST /api/articles') {
      const slug = `post-${randomUUID()}`;
      articles.add(slug);
      return [201, { article: { slug } }];
    }
    const [, slug, rest] = /\/articles\/(?!feed)([^/]+)(.*)/.exec(route) ?? [];
    if (slug !== undefined && !articles.has(slug)) return [404];
    if (route.startsWith('DELETE') && rest === '') articles.delete(slug);
    return [200, rest === '/comments' ? { comment: { id: 1 } } : {}];
  };
  const server = createServer(async (request, response) => {
    const body = JSON.parse((await text(request)) || '{}');
    const [status, reply = {}] = answer(
      `${request.method} ${request.url}`,
      body,
      request.headers.authorization,
    );
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`, articles };
}
