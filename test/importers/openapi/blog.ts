/** A small server in the manner of RealWorld's, under /api. An article's slug follows its title. */
import { json, useServer } from '../../drivers/http/servers.js';

export function useBlog() {
  const users: Record<string, string>[] = [];
  const articles = new Map<string, { fans: Set<object>; comments: Set<string> }>();
  let serial = 0;

  function answer(method: string, path: string, body, authorization?: string): [number, object?] {
    const me = users.find(({ token }) => authorization === `Token ${token}`);
    const [, kind, key, part, id] = path.split('/');
    if (path === '/users') {
      const { username, email } = body.user;
      if (users.some((one) => one.username === username || one.email === email)) return [422];
      users.push({ ...body.user, token: `jwt-${++serial}` });
      return [201, { user: users.at(-1) }];
    }
    if (path === '/users/login') {
      const user = users.find(
        ({ email, password }) => email === body.user.email && password === body.user.password,
      );
      return user ? [200, { user }] : [401];
    }
    if (!me && (authorization || method !== 'GET' || kind === 'user' || key === 'feed')) return [401];
    if (kind === 'user') return [200, { user: Object.assign(me!, body?.user) }];
    if (kind === 'profiles') return [users.some(({ username }) => username === key) ? 200 : 404];
    if (method === 'GET' && (key === undefined || key === 'feed')) return [200];
    if (key === undefined) {
      if (articles.has(body.article.title)) return [422];
      articles.set(body.article.title, { fans: new Set(), comments: new Set() });
      return [201, { article: { slug: body.article.title } }];
    }
    const article = articles.get(key);
    if (!article) return [404];
    if (part === 'comments' && method === 'DELETE') return [article.comments.delete(id) ? 204 : 404];
    if (part === 'comments' && method === 'POST') article.comments.add(String(++serial));
    if (part === 'comments') return [200, { comment: { id: serial } }];
    if (part === 'favorite') article.fans[method === 'POST' ? 'add' : 'delete'](me!);
    else if (method !== 'GET') articles.delete(key);
    if (method === 'PUT') articles.set(body.article.title ?? key, article);
    return [200, { article: { slug: key, favorited: article.fans.has(me!) } }];
  }

  const server = useServer({
    api({ method, url, bytes, headers }, response) {
      const body = bytes.length > 0 ? JSON.parse(String(bytes)) : undefined;
      const [status, reply = {}] = answer(method!, url!.slice('/api'.length), body, headers.authorization);
      json(response, reply, status);
    },
  });
  return Object.assign(server, { articles });
}
