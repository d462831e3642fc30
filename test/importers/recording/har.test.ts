import { describe, expect, it } from 'vitest';
import { entry, fromHar, ORIGIN } from './support.js';

const TOKEN = 'tk-81f3a9c2d7';
const html = (text: string) => ({ mimeType: 'text/html', text });
const form = (text: string) => ({ mimeType: 'application/x-www-form-urlencoded', text });
const create = (id: unknown, json: object = { title: 'milk' }) =>
  entry('POST /todos', { json, reply: { ...json, id } });

describe('requests', () => {
  it('joins repeats, keeps the order as an example, and leaves out what is not the system', async () => {
    const { requests, project, said } = await fromHar([
      entry('GET /', { content: html('<p>Todos') }),
      entry('GET /app.js', { content: { mimeType: 'text/javascript' } }),
      ...['a', 'b', 'c'].map((path) => entry(`POST https://stats.example.net/${path}?key=${TOKEN}`)),
      entry('OPTIONS /todos', { headers: { 'Access-Control-Request-Method': 'POST' } }),
      entry('GET /todos?_=1700000000001', {
        headers: { ':path': '/todos', 'sec-ch-ua': 'x', 'If-None-Match': 'W/"1"', accept: '*/*' },
      }),
      entry('GET /slow', { status: 0 }),
      entry('GET ws://127.0.0.1:3000/live', { status: 101 }),
      entry('POST /todos/', { status: 308, replyHeaders: { Location: '/todos' } }),
      create(1),
      entry('GET /todos?_=1700000000002', { status: 304 }),
    ]);
    expect(requests).toEqual({
      listTodos: 'GET /todos',
      createTodo: { method: 'POST', path: '/todos', json: { title: 'milk' } },
    });
    expect(project.learn.examples).toEqual([['listTodos', 'createTodo', 'listTodos']]);
    expect(said).toContain('1 static file, 1 preflight, 1 unanswered request, 1 moved request, 1 page.');
    expect(said).toContain('WebSocket: GET /live.');
    expect(said).toContain('picks one): https://stats.example.net.');
  });

  it('reads forms and multipart bodies, keeps text as text, and lists uploads', async () => {
    const multipart = (head: string) => ({
      mimeType: 'multipart/form-data; boundary=b',
      text: `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\nhi\r\n--b--\r\n`,
    });
    const { requests, said } = await fromHar([
      entry('PUT /a?q=$%7Bx%7D&q=2', { postData: form('text=a+%26+b') }),
      entry('PUT /b', { postData: { ...form(''), params: [{ name: 'n', value: '{{$y}}' }] } }),
      entry('PUT /c', { postData: multipart('name="note"') }),
      entry('PUT /d', { postData: multipart('name="f"; filename="a.png"') }),
    ]);
    expect(Object.values(requests)).toEqual([
      { method: 'PUT', path: '/a', query: { q: ["${'$'}{x}", '2'] }, form: { text: 'a & b' } },
      { method: 'PUT', path: '/b', form: { n: "${'{'}{$y}}" } },
      { method: 'PUT', path: '/c', multipart: { note: 'hi' } },
    ]);
    expect(said).toContain('upload a file or binary data: PUT /d.');
  });

  it('names GraphQL and JSON-RPC calls by their operations, and carries their ids', async () => {
    const graphql = (query: string, variables: object, data: object) =>
      entry('POST /graphql', { status: 200, json: { query, variables }, reply: { data } });
    const one = await fromHar([
      graphql('mutation AddTodo { addTodo { id } }', {}, { addTodo: { id: 1 } }),
      graphql('{ todo(id: 1) { done } }', {}, {}),
      graphql('mutation RemoveTodo($id: ID!) { removeTodo(id: $id) }', { id: 1 }, {}),
    ]);
    expect(one.requests.todo.json.query).toBe('{ todo(id: ${todoId}) { done } }');
    expect(one.requests.removeTodo.json.variables).toEqual({ id: '${todoId}' });
    expect(one.project.finally[0].repeat.steps[0].request.json.variables.id).toBe('${createdTodoId.todoId}');

    const rpc = (id: number, method: string, params: unknown, result: unknown) =>
      entry('POST /rpc', {
        status: 200,
        json: { jsonrpc: '2.0', id, method, params },
        reply: { jsonrpc: '2.0', id, result },
      });
    const two = await fromHar([
      rpc(1, 'todo.create', {}, 2),
      rpc(2, 'todo.get', [2], {}),
      rpc(3, 'todo.get', [2], {}),
    ]);
    expect(two.project.learn.examples).toEqual([['todoCreate', 'todoGet', 'todoGet']]);
    expect(two.requests.todoGet.json).toMatchObject({ id: 1, params: ['${todoId}'] });
  });

  it('picks by path or name, with what the choice needs', async () => {
    const entries = [
      create(1),
      entry('GET /todos/1'),
      entry('GET /tags'),
      entry('GET https://auth.example.org/keys'),
    ];
    const namesWith = async (...only: string[]) => Object.keys((await fromHar(entries, { only })).requests);
    expect(await namesWith('/tags')).toEqual(['listTags']);
    expect(await namesWith('get*')).toEqual(['createTodo', 'getTodo']);
    expect(await namesWith('https://auth.example.org')).toEqual(['listKeys']);
    await expect(namesWith('/nothing')).rejects.toThrow('The inputs are createTodo, getTodo, listTags.');
  });

  it('warns of another machine, and keeps the path under --url', async () => {
    const entries = [entry('GET https://shop.example.com/api/todos')];
    expect(await fromHar(entries)).toMatchObject({
      isRemote: true,
      said: expect.stringContaining('not this machine'),
    });
    const [plain, based] = [
      await fromHar(entries, { url: ORIGIN }),
      await fromHar(entries, { url: `${ORIGIN}/api` }),
    ];
    expect([plain.isRemote, plain.requests.listTodos, based.requests.listTodos]).toEqual([
      false,
      'GET /api/todos',
      'GET /todos',
    ]);
  });
});

describe('values', () => {
  it('carries a small id where it is one, and not where it is a coincidence', async () => {
    const { requests, project } = await fromHar([
      entry('POST /v1/todos', { json: { userId: 1, listId: 1, number: 1 }, reply: { userId: 1, id: 1 } }),
      entry('GET /v1/todos/1?page=1'),
      entry('GET /v1/users/1'),
      entry('POST /v1/orders', { json: { todoId: '1', quantity: 1, userId: 1 } }),
    ]);
    expect(project.variables).toEqual({ todoId: 999999999 });
    expect(requests.getTodo).toEqual({ method: 'GET', path: '/v1/todos/${todoId}', query: { page: '1' } });
    expect(requests.getUser).toBe('GET /v1/users/1');
    expect(requests.createOrder.json).toEqual({
      todoId: '${convertTo(${todoId}, string)}',
      quantity: 1,
      userId: 1,
    });
  });

  it('tells apart nested items that have the same id, and deletes the inner one first', async () => {
    const { requests, project } = await fromHar([
      create(1),
      entry('POST /todos/1/comments', { reply: { id: 1, todoId: 1 } }),
      entry('DELETE /todos/1/comments/1'),
      entry('DELETE /todos/1'),
    ]);
    expect(requests.deleteComment).toBe('DELETE /todos/${todoId}/comments/${commentId}');
    expect(project.finally.map((step) => step.repeat.while)).toEqual([
      '${createdCommentId} != null',
      '${createdTodoId} != null',
    ]);
  });

  it('keeps the digits of long ids, also from a body in Base64', async () => {
    const { requests, captureOf } = await fromHar([
      entry('POST /todos', {
        postData: { mimeType: 'application/json', text: '{"owner":9007199254740995}' },
        content: { mimeType: 'application/json', encoding: 'base64', text: btoa('{"id":9007199254740993}') },
      }),
      entry('GET /todos/9007199254740993'),
    ]);
    expect(captureOf('createTodo')).toEqual({ todoId: { jsonPath: '$.id' } });
    expect(requests.createTodo.json.owner).toBe("${convertTo('9007199254740995', number)}");
  });

  it('carries Location, ETag, a hidden field, a meta tag and a cookie that a header repeats', async () => {
    const page = html(
      '<meta name="csrf-token" content="m1"><input type=hidden name="_token" value="a&amp;b">',
    );
    const { requests, captureOf, project } = await fromHar([
      entry('GET /new', { content: page, replyHeaders: { 'Set-Cookie': 'XSRF-TOKEN=x%3D; Path=/' } }),
      entry('POST /notes', {
        headers: { Cookie: 'XSRF-TOKEN=x%3D', 'X-XSRF-TOKEN': 'x=', 'X-CSRF-Token': 'm1' },
        postData: form('_token=a%26b'),
        status: 303,
        replyHeaders: { Location: '/notes/7' },
      }),
      entry('GET /notes/7', { replyHeaders: { ETag: '"3"' } }),
      entry('PUT /notes/7', { headers: { 'If-Match': '"3"' } }),
    ]);
    expect(requests.createNote).toEqual({
      method: 'POST',
      path: '/notes',
      headers: { 'X-Xsrf-Token': '${xsrfToken}', 'X-Csrf-Token': '${csrfToken}' },
      form: { _token: '${token}' },
    });
    expect(requests.replaceNote).toEqual({
      method: 'PUT',
      path: '/notes/${noteId}',
      headers: { 'If-Match': '${etag}' },
    });
    expect(captureOf('getNew').token.xpath).toBe("//input[@name='_token']/@value");
    expect(project.secrets.toSorted()).toEqual(['csrfToken', 'token', 'xsrfToken']);
  });

  it('captures no name that the client chose', async () => {
    const { requests, captureOf, project } = await fromHar([
      entry('POST /orgs', { json: { name: 'acme' }, reply: { id: 4, name: 'acme' } }),
      entry('DELETE /orgs/acme'),
    ]);
    expect(captureOf('createOrg')).toBeUndefined();
    expect(project.reset.at(-1).set).toEqual({ orgName: 'acme${suffix}' });
    expect(requests.deleteOrg).toBe('DELETE /orgs/${orgName}');
    expect(project.finally).toHaveLength(1);
  });

  it('does not send a write again to an id that was not found, since another system may have it', async () => {
    const { requests } = await fromHar([entry('DELETE /todos/5', { status: 404 })]);
    expect(requests.deleteTodo).toBe('DELETE /todos/999999999');
  });

  it('turns off again what a query has turned on at an item of others', async () => {
    const { project } = await fromHar([entry('PUT /posts/5/star'), entry('DELETE /posts/5/star')]);
    expect(project.learn.examples).toEqual([['replacePostStar', 'deletePostStar']]);
    expect(project.finally[0].repeat.steps[0]).toEqual({ request: 'DELETE /posts/5/star' });
  });

  it('turns off what would change or delete data that was there before', async () => {
    const { project, said } = await fromHar([
      entry('GET /todos', { reply: [{ id: 5, title: 'Old' }] }),
      entry('PATCH /todos/5', { json: { done: true } }),
      entry('DELETE /todos/5'),
      entry('DELETE /users/ada'),
      entry('DELETE /todos'),
    ]);
    expect(project.learn.examples).toEqual([['listTodos']]);
    expect(project.finally).toBeUndefined();
    expect(said).toMatch(/"input: false".*: updateTodo, deleteTodo, deleteAda, deleteTodos\./);
  });
});

describe('credentials', () => {
  it('come from the environment, and their values are written nowhere', async () => {
    const secrets = [
      'pa$$w0rd-1',
      'key-1234567',
      'query-7654321',
      'sess-abcdef',
      'client-s3cret',
      'in-url-99',
      'xml-pw-123',
      TOKEN,
    ];
    const { text, said, project, requests } = await fromHar([
      entry('POST /login', { json: { user: 'ada', password: secrets[0] }, reply: { token: TOKEN } }),
      entry('GET /me', { headers: { Authorization: `Bearer ${TOKEN}`, 'X-API-Key': secrets[1] } }),
      entry(`GET /feed/${secrets[1]}?api_key=${secrets[2]}`, {
        headers: { Cookie: `sid=${secrets[3]}; _ga=GA1.2.3456; theme=dark` },
      }),
      entry('POST /oauth/token', { postData: form(`client_secret=${secrets[4]}`) }),
      entry(`GET http://ada:${secrets[5]}@127.0.0.1:3000/admin`),
      entry('GET /basic', { headers: { Authorization: `Basic ${btoa(`ada:${secrets[5]}`)}` } }),
      entry('POST /soap', {
        postData: { mimeType: 'text/xml', text: `<a><Password>${secrets[6]}</Password></a>` },
      }),
    ]);
    expect(
      [...secrets, 'w0rd', btoa(`ada:${secrets[5]}`)].filter((secret) => (text + said).includes(secret)),
    ).toEqual([]);
    expect(requests.getMe.headers).toEqual({ Authorization: 'Bearer ${token}', 'X-Api-Key': '${apiKey}' });
    expect(requests.getFeed.cookies).toEqual({ sid: '${apiSidCookie}', theme: 'dark' });
    expect(project.secrets).toHaveLength(secrets.length);
    expect(said).toContain('Set these in the environment: API_PASSWORD, API_KEY, ');
  });

  it('sends the token of a login that a sanitized file does not show in use', async () => {
    const { requests, said } = await fromHar([
      entry('POST /login', { reply: { access_token: TOKEN } }),
      entry('GET /me'),
    ]);
    expect(requests.getMe.headers).toEqual({ Authorization: 'Bearer ${accessToken}' });
    expect(said).toContain('which is a guess');
  });

  it('logs in again before the clean-up, if a query can log out', async () => {
    const login = entry('POST /login', { replyHeaders: { 'Set-Cookie': 'sid=1' } });
    const { project } = await fromHar([login, create(1), entry('DELETE /todos/1'), entry('POST /logout')]);
    expect(project.finally[0]).toEqual({ call: 'login' });
  });
});

it.each([
  ['{"log":\n{"entries": [}', /in\.json:2:14: This is not valid JSON/],
  [
    '{"log": {"entries": [\n{"request": {"url": 1}}]}}',
    /in\.json:2:13: This is not a HAR file, at log\.entries\.0\.request\.method/,
  ],
  ['{"log": {"entries": []}}', /no request that can be an input/],
  ['['.repeat(600), /nested more than 500 deep/],
])('refuses a broken file with the place (%#)', async (text, message) => {
  await expect(fromHar(text)).rejects.toThrow(message);
});

it('lists in a few lines what is past a limit', async () => {
  const long = Array.from({ length: 30 }, (_, index) =>
    entry(`PUT /part${index}`, { json: ['x'.repeat(100_000)] }),
  );
  const deep = entry('PUT /deep', { postData: { text: '['.repeat(300) + ']'.repeat(300) } });
  const { warnings } = await fromHar([entry('GET /todos'), ...long, deep]);
  expect(warnings).toEqual([
    expect.stringMatching(/100,000 characters: .* and 22 more\.$/),
    expect.stringContaining('limit of 50: PUT /deep.'),
  ]);
});

it('keeps an expression in a key as text', async () => {
  const { requests } = await fromHar([
    entry('PUT /a?${k}=1', { json: { '${k}': 1 } }),
    entry('PUT /b', { postData: form('${k}=1') }),
  ]);
  const key = "${'$'}{k}";
  expect(requests.replaceA).toMatchObject({ query: { [key]: '1' }, json: { [key]: 1 } });
  expect(requests.replaceB.form).toEqual({ [key]: '1' });
});

it('refuses a recording that only changes what was there before', async () => {
  await expect(fromHar([entry('DELETE /todos/1')])).rejects.toThrow(
    /No request can be an input.*: deleteTodo\./,
  );
});

it.each([
  ['slug', { title: 'Old' }, { title: 'New' }],
  ['name', { name: 'old' }, { name: 'new' }],
])('follows a %s that an update changes, also in the clean-up', async (key, first, second) => {
  const { requests, captureOf, project, said } = await fromHar([
    entry('POST /pages', { json: first, reply: { [key]: 'old' } }),
    entry('PUT /pages/old', { json: second, reply: { [key]: 'new', owner: { [key]: 'ada' } } }),
    entry('DELETE /pages/new'),
  ]);
  const variable = key === 'slug' ? 'pageSlug' : 'pageName';
  expect(captureOf('replacePage')).toEqual({
    [variable]: { jsonPath: `$.${key}`, default: `\${${variable}}` },
  });
  expect([requests.deletePage, said]).toEqual([`DELETE /pages/\${${variable}}`, '']);
  const lastStepOf = (name: string) => project.symbols[name].steps[1].if.then.at(-1);
  expect(lastStepOf('replacePage')).toEqual(lastStepOf('createPage'));
  expect(Object.values(project.reset.at(-1).set)).toContain(`${Object.values(second)[0]}\${suffix}`);
});

it('does not take another id in the reply to an update for that of the item', async () => {
  const { captureOf } = await fromHar([create(1), entry('PUT /todos/1', { reply: { id: 9 } })]);
  expect(captureOf('replaceTodo')).toBeUndefined();
});

describe('warnings', () => {
  it('do not ask for a DELETE that is recorded', async () => {
    const { said } = await fromHar([entry('POST /todos'), entry('DELETE /todos/3'), entry('POST /tags')]);
    expect(said).toMatch(/The id in the recorded DELETE is not seen to come from these.*: createTodo\./);
    expect(said).toMatch(/Record a DELETE too.*: createTag\./);
  });

  it('tell a POST that reads or updates from one that creates', async () => {
    const post = (path: string, json: object) => entry(`POST ${path}`, { json, status: 200 });
    const { warnings } = await fromHar([
      post('/todos/list', { done: true }),
      post('/todos/update', { id: 1 }),
    ]);
    expect(warnings).toEqual([expect.stringMatching(/"input: false".*: updateTodo\.$/)]);
  });
});
