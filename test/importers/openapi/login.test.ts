import { afterEach, describe, expect, it, vi } from 'vitest';
import { learn } from '../../../src/index.js';
import { json, useServer } from '../../drivers/http/servers.js';
import { ask, projectOf } from '../../support/projects.js';
import { useBlog } from './blog.js';
import {
  content,
  flag,
  imported,
  integer,
  object,
  operation,
  record,
  text,
  withoutSuffix,
} from './describing.js';

afterEach(() => void vi.unstubAllEnvs());

describe('a blog with accounts', () => {
  const blog = useBlog();
  const security = [{ Token: [] }];
  const user = record({ user: object({ username: text, token: text }) });
  const article = record({ article: object({ slug: text, title: text, favorited: flag }) });
  const description = 'Send the header like this:\n\n    Token xxxx.yyyy';
  const document = {
    components: {
      securitySchemes: { Token: { type: 'apiKey', in: 'header', name: 'Authorization', description } },
    },
    paths: {
      '/users': {
        post: operation(
          'register',
          record({ user: record({ username: text, email: text, password: text }) }),
          user,
        ),
      },
      '/users/login': {
        post: operation('login', record({ user: record({ email: text, password: text }) }), user),
      },
      '/user': {
        put: operation(
          'editUser',
          record({ user: object({ email: text, password: text, bio: text }) }),
          user,
          { security },
        ),
      },
      '/articles': {
        post: operation('write', record({ article: record({ title: text, body: text }) }), article, {
          security,
        }),
      },
      '/articles/{slug}': {
        get: operation('read', undefined, article, { description: 'Auth is optional' }),
        put: operation('edit', record({ article: object({ title: text, body: text }) }), article, {
          security,
        }),
        delete: operation('drop', undefined, undefined, { security }),
      },
      '/articles/{slug}/favorite': { post: operation('like', undefined, article, { security }) },
      '/articles/{slug}/comments': {
        post: operation(
          'comment',
          record({ comment: record({ body: text }) }),
          record({ comment: object({ id: integer }) }),
          { security },
        ),
      },
      '/articles/{slug}/comments/{id}': {
        delete: operation('uncomment', undefined, undefined, { security }),
      },
    },
  };

  it('is learned with the token that it gives, and keeps no article', async () => {
    const project = await projectOf((await imported(document, `${blog.url}/api`)).text);
    const examples = [['register', 'write', 'comment', 'like', 'uncomment', 'read']];
    const { model } = await learn({ ...project, examples, patience: 200 });
    const steps = [
      ['write', 'Failed (401)'],
      ['login', 'Failed (401)'],
      ['register', 'Ok'],
      ['editUser', 'Ok'],
      ['login', 'Ok'],
      ['write', 'Ok'],
      ['edit', 'Ok'],
      ['like', 'Ok'],
      ['read', 'Ok (favorited=true)'],
      ['comment', 'Ok'],
      ['uncomment', 'Ok'],
      ['uncomment', 'Failed (404)'],
    ];
    expect(model.run(steps.map(([input]) => input))).toEqual(steps.map(([, output]) => output));
    expect([model.size, blog.articles.size]).toEqual([6, 0]);
  });

  it('brings the login along with --only, and masks the token', async () => {
    const { text } = await imported(document, `${blog.url}/api`, { only: ['like'] });
    const traced: string[] = [];
    const project = await projectOf(text, { trace: (event) => traced.push(event.text) });
    expect(project.inputs).toEqual(['register', 'login', 'write', 'drop', 'like']);
    expect(await ask(project, ['register', 'write', 'like'])).toEqual([['Ok', 'Ok', 'Ok']]);
    expect(traced.join('\n')).toMatch(/"token": ?"\*\*\*"/);
    expect(traced.join('\n')).not.toContain('jwt-');
  });
});

const seen: string[] = [];
const server = useServer({
  '*'({ method, url, bytes, headers }, response) {
    const shown = [method, url, bytes, headers.authorization, headers['x-key'], headers.cookie, headers.sudo];
    seen.push(
      withoutSuffix(
        shown
          .map((one) => String(one ?? ''))
          .filter(Boolean)
          .join(' '),
      ),
    );
    if (url === '/signin') response.setHeader('set-cookie', 'sid=c00kie');
    json(response, { id: 7, data: { access_token: 'fresh', refresh_token: 'for-later' } });
  },
});

async function sent(document: object, env: Record<string, string>, ...word: string[]) {
  const { text, warnings } = await imported(document, server.url);
  const named = warnings.find((one) => one.startsWith('Set these'))?.match(/API_\w+/g) ?? [];
  expect(named).toEqual(Object.keys(env));
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  seen.length = 0;
  await ask(await projectOf(text), word);
  return seen;
}

describe('a login', () => {
  const components = { securitySchemes: { s: { type: 'http', scheme: 'bearer' } } };
  const token = object({ data: object({ access_token: text }) });
  const env = { API_USER: 'ada', API_PASSWORD: 'analytical' };
  const login = operation('login', record({ username: text, password: text }), token);

  it('takes its user from the environment if none can register, and serves only the requests that need it', async () => {
    const paths = {
      '/token': {
        post: {
          ...login,
          requestBody: content(
            record({ username: text, password: text }),
            'application/x-www-form-urlencoded',
          ),
        },
      },
      '/me': { get: operation('me'), put: operation('edit', record({ password: text })) },
      '/news': { get: operation('news', undefined, undefined, { security: [{}, { s: [] }] }) },
      '/health': { get: operation('health', undefined, undefined, { security: [] }) },
    };
    const word = ['me', 'login', 'me', 'edit', 'news', 'health'];
    expect(await sent({ components, security: [{ s: [] }], paths }, env, ...word)).toEqual([
      'GET /me',
      'POST /token username=ada&password=analytical',
      'GET /me Bearer fresh',
      'PUT /me {"password":"analytical"} Bearer fresh',
      'GET /news Bearer fresh',
      'GET /health',
    ]);
  });

  it('sends its token where a session cookie would do too', async () => {
    const securitySchemes = {
      c: { type: 'apiKey', in: 'cookie', name: 'sid' },
      ...components.securitySchemes,
    };
    const me = operation('me', undefined, undefined, { security: [{ c: [] }, { s: [] }] });
    const paths = { '/token': { post: login }, '/me': { get: me } };
    const lines = await sent({ components: { securitySchemes }, paths }, env, 'login', 'me');
    expect(lines[1]).toBe('GET /me Bearer fresh');
  });

  it('serves a parameter Authorization in a document without schemes', async () => {
    const parameters = [
      { name: 'Authorization', in: 'header', required: true, description: 'Bearer <token>' },
    ];
    const paths = { '/me': { parameters, get: operation('me') } };
    expect(await sent({ paths }, { API_TOKEN: 't1' }, 'me')).toEqual(['GET /me Bearer t1']);
    const lines = await sent({ paths: { ...paths, '/login': { post: login } } }, env, 'login', 'me');
    expect(lines[1]).toBe('GET /me Bearer fresh');
  });

  it('has its account deleted last, and nothing of an account that is gone', async () => {
    const paths = {
      '/register': { post: { ...login, operationId: 'join' } },
      '/users/me': { delete: operation('leave') },
      '/notes': { post: operation('make', undefined, object({ id: integer })) },
      '/notes/{id}': { delete: {} },
    };
    const document = { components, security: [{ s: [] }], paths };
    const [note, account] = ['DELETE /notes/7 Bearer fresh', 'DELETE /users/me Bearer fresh'];
    expect((await sent(document, {}, 'join', 'make')).slice(2)).toEqual([note, account]);
    expect(await sent(document, {}, 'join', 'make', 'leave')).not.toContain(note);
  });

  it.each([object({ data: object({ access_token: text, refresh_token: text }) }), undefined])(
    'masks the refresh token of the response %j',
    async (gives) => {
      const post = operation('login', record({ username: text, password: text }), gives);
      const document = { components, security: [{ s: [] }], paths: { '/login': { post } } };
      for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
      const traced: string[] = [];
      const draft = await imported(document, server.url);
      await ask(await projectOf(draft.text, { trace: (event) => traced.push(event.text) }), ['login']);
      expect(traced.join('\n')).toMatch(/_token":"\*\*\*"\}/);
      expect(traced.join()).not.toContain('for-later');
    },
  );

  it('is made again for the clean-up, if a query can log out', async () => {
    const paths = {
      '/login': { post: login },
      '/logout': { post: operation('logout') },
      '/notes': { post: operation('make', undefined, object({ id: integer })) },
      '/notes/{id}': { delete: {} },
    };
    const lines = await sent({ components, security: [{ s: [] }], paths }, env, 'login', 'make', 'logout');
    expect(lines.slice(3)).toEqual([lines[0], 'DELETE /notes/7 Bearer fresh']);
  });

  it.each([
    ['gives its token under a usual name', undefined, [{ s: [] }], {}, 'GET /me Bearer fresh'],
    ['gives no token', object({ ok: flag }), [{ s: [] }], { API_TOKEN: 't1' }, 'GET /me Bearer t1'],
    ['serves no scheme', undefined, [], {}, 'GET /me'],
  ])('is that of the new account if it %s', async (_, gives, security, env, last) => {
    const account = record({ email: text, password: text });
    const responses = { 201: gives ? content(gives) : {} };
    const paths = {
      '/register': { post: operation('join', account) },
      '/login': { post: operation('enter', account, undefined, { responses }) },
      '/me': { get: operation('me', undefined, undefined, { security }) },
    };
    const lines = await sent({ components, paths }, env, 'join', 'enter', 'me');
    expect(lines.slice(1)).toEqual([lines[0].replace('/register', '/login'), last]);
    const { warnings } = await imported({ components, paths });
    expect(warnings.join().includes('enter shows no token')).toBe(gives !== undefined);
  });

  it('may give a cookie, and be that of a new account', async () => {
    const account = record({ email: text, password: text });
    const document = {
      components: { securitySchemes: { s: { type: 'apiKey', in: 'cookie', name: 'sid' } } },
      paths: {
        '/signup': { post: operation('join', account) },
        '/signin': { post: operation('enter', account) },
        '/me': { get: operation('me', undefined, undefined, { security: [{ s: [] }] }) },
      },
    };
    const body = '{"email":"sgsignup#@example.com","password":"Stateglass-Pw-1"}';
    expect(await sent(document, {}, 'join', 'enter', 'me')).toEqual([
      `POST /signup ${body}`,
      `POST /signin ${body}`,
      'GET /me sid=c00kie',
    ]);
  });
});

describe('credentials from the environment', () => {
  const header = (name: string, description?: string) => ({
    type: 'apiKey',
    in: 'header',
    name,
    description,
  });

  it.each([
    ['Tokens must be prepended with "token" and a space.', 'token t1'],
    ['Use the prefix `Key`.', 'Key t1'],
    ['For example, Authorization: SSWS 00ab', 'SSWS t1'],
    ['A JWT, by the bearer scheme.', 'Bearer t1'],
  ])('are a bare token where a scheme says %j', async (description, sentAs) => {
    const securitySchemes = {
      basic: { type: 'http', scheme: 'basic' },
      sudo: header('Sudo'),
      query: { type: 'apiKey', in: 'query', name: 'token' },
      token: header('Authorization', description),
    };
    const security = Object.keys(securitySchemes).map((key) => ({ [key]: [] }));
    const document = { security, components: { securitySchemes }, paths: { '/x': { get: {} } } };
    expect(await sent(document, { API_TOKEN: 't1' }, 'getX')).toEqual([`GET /x ${sentAs}`]);
  });

  it('follow the security of each operation', async () => {
    const document = {
      components: { securitySchemes: { key: header('X-Key'), bearer: { type: 'http', scheme: 'bearer' } } },
      paths: {
        '/a': { get: { security: [{ key: [] }, { bearer: [] }] } },
        '/b': { get: { security: [{ key: [], bearer: [] }] } },
        '/c': { get: {} },
      },
    };
    expect(await sent(document, { API_KEY: 'k1', API_TOKEN: 't1' }, 'getA', 'getB', 'getC')).toEqual([
      'GET /a k1',
      'GET /b Bearer t1 k1',
      'GET /c',
    ]);
  });
});
