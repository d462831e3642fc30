import { expect, it, onTestFinished, vi } from 'vitest';
import { setsOf } from '../../../src/importers/postman/script.js';
import { startBlog } from './blog-server.js';
import { fromPostman, ORIGIN, outputsOf } from './support.js';

function item(name: string, line: string, request: object = {}, test?: string, rest: object = {}) {
  const [method, url] = line.split(' ');
  const event = test ? [{ listen: 'test', script: { exec: test.split('\n') } }] : [];
  return { name, request: { method, url, ...request }, event, ...rest };
}
const raw = (text: string) => ({ body: { mode: 'raw', raw: text } });
const pairs = (values: object) => Object.entries(values).map(([key, value]) => ({ key, value }));

it('carries a token and a slug that scripts set, registers anew in each query, and cleans up', async () => {
  const blog = await startBlog();
  const user = raw('{"user": {"email": "{{EMAIL}}", "password": "{{PASSWORD}}"}}');
  const header = pairs({ Authorization: 'Token {{token}}' });
  const collection = {
    item: [
      item('Sign up', 'POST {{APIURL}}/users', user),
      item(
        'Sign in',
        'POST {{APIURL}}/users/login',
        user,
        "var json = JSON.parse(responseBody);\nvar me = json.user || {};\npm.globals.set('token', me.token);",
      ),
      item(
        'Publish',
        'POST {{APIURL}}/articles',
        { header },
        'pm.environment.set("slug", pm.response.json().article.slug)',
      ),
      item('Withdraw', 'DELETE {{APIURL}}/articles/{{slug}}', { header }),
    ],
  };
  const open = await fromPostman(collection);
  expect(open.said).toContain('Set these in the environment: API_EMAIL, API_PASSWORD, API_URL.');
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('API_EMAIL', 'ada@example.com')
    .stubEnv('API_PASSWORD', 'analytical')
    .stubEnv('API_URL', blog.url);
  const statuses = async (file: string, word?: string[]) =>
    (await outputsOf(file, word)).map((output) => parseInt(String(output)));
  expect(await statuses(open.file)).toEqual([201, 200, 201, 200]);
  vi.stubEnv('API_EMAIL', 'bob@example.com');
  const { file } = await fromPostman(collection, blog);
  expect(await statuses(file, ['signUp', 'publish', 'signIn', 'withdraw', 'publish', 'publish'])).toEqual([
    201, 401, 200, 404, 201, 201,
  ]);
  expect(blog.articles.size).toBe(0);
});

it.each([
  [
    'const { data: { x } } = 1; const { id: own } = pm.response.json(); pm.variables.set("v", own)',
    { jsonPath: '$.id' },
  ],
  [
    'let r;\nr = pm.response.json()\npostman.setEnvironmentVariable(\n"v",\nr.items[0]["a b"]?.id\n)',
    { jsonPath: '$.items[0]["a b"].id' },
  ],
  [
    'pm.test("x", () => { pm.collectionVariables.set(`v`, String(pm.response.json().id)); });',
    { jsonPath: '$.id' },
  ],
  [
    'pm.environment.set("v", pm.response.headers.get("ETag")) // pm.environment.set("w", 1)',
    { header: 'ETag' },
  ],
  [
    "const l = postman.getResponseHeader('Location'); pm.globals.set('v', l.split('/').pop())",
    { regex: '[^/]*$', from: '${header.Location}' },
  ],
  ['pm.environment.set("v", "Bearer " + pm.response.json().token)', { value: 'Bearer ${jsonpath($.token)}' }],
  ['pm.environment.set("v", pm.cookies.get("sid"))', { cookie: 'sid' }],
  ['pm.environment.set("v", pm.response.json().id + 1)', undefined],
  ['var r = pm.response.json(); r = other(); pm.environment.set("v", r.id)', undefined],
])('reads the script %j', (script, source) => {
  expect([...setsOf(script)]).toEqual([['v', source]]);
});

it('reads URLs, variables and the modes of bodies, and skips what is disabled', async () => {
  const off = { key: 'off', value: '1', disabled: true };
  const url = {
    host: ['{{base}}'],
    path: ['shops', ':shop'],
    query: [...pairs({ q: 'a%20{{colour}}' }), off],
    variable: pairs({ shop: 'main' }),
  };
  const { requests, project, said } = await fromPostman({
    variable: pairs({ base: '{{host}}/v2', host: ORIGIN, colour: 'red', amount: 3 }),
    item: [
      { name: 'Find', request: { url, header: [off] } },
      item('Json', 'PUT {{base}}/a', raw('{\n// a note\n"n": {{amount}}, "id": "{{$guid}}", "t": "${x}"}')),
      item('Form', 'PUT {{base}}/b', {
        body: { mode: 'urlencoded', urlencoded: [...pairs({ c: '{{colour}}' }), off] },
      }),
      item('Graph', 'POST {{base}}/c', {
        body: { mode: 'graphql', graphql: { query: '{ a }', variables: '{"n": 1}' } },
      }),
      item('Upload', 'PUT {{base}}/d', {
        body: { mode: 'formdata', formdata: [{ key: 'f', type: 'file' }] },
      }),
      { name: 'Old', disabled: true, item: [item('Gone', 'GET {{base}}/e')] },
    ],
  });
  expect([project.endpoints.api, project.variables]).toEqual([`${ORIGIN}/v2`, { colour: 'red' }]);
  expect(requests).toEqual({
    find: { method: 'GET', path: '/shops/main', query: { q: 'a ${colour}' } },
    json: { method: 'PUT', path: '/a', json: { n: 3, id: '${uuid()}', t: "${'$'}{x}" } },
    form: { method: 'PUT', path: '/b', form: { c: '${colour}' } },
    graph: { method: 'POST', path: '/c', json: { query: '{ a }', variables: { n: 1 } } },
  });
  expect(said).toContain('upload a file or binary data: Upload.');
});

it('inherits authentication, in both versions, and writes no credential', async () => {
  const get = (name: string, request?: object) => item(name, `GET ${ORIGIN}/${name}`, request);
  const { requests, text, said, project } = await fromPostman({
    auth: { type: 'bearer', bearer: pairs({ token: 'hidden-1' }) },
    variable: [
      { key: 'tenant', value: 'hidden-2', type: 'secret' },
      ...pairs({ word: 'hidden-3', other: 'hidden-4' }),
    ],
    item: [
      get('a', { header: pairs({ Tenant: '{{tenant}}' }) }),
      {
        name: 'Admin',
        auth: { type: 'basic', basic: { username: 'ada', password: '{{word}}' } },
        item: [get('b')],
      },
      get('c', { auth: { type: 'noauth' } }),
      get('d', { auth: { type: 'apikey', apikey: pairs({ key: 'k', value: '{{other}}', in: 'query' }) } }),
      get('e', { auth: { type: 'awsv4', awsv4: pairs({ secretKey: 'hidden-5' }) } }),
    ],
  });
  expect(text + said).not.toContain('hidden');
  expect(requests).toMatchObject({
    a: { auth: { bearer: '${apiToken}' }, headers: { Tenant: '${apiTenant}' } },
    b: { auth: { basic: { user: '${apiUser}', password: '${apiPassword}' } } },
    c: 'GET /c',
    d: { query: { k: '${apiKey}' } },
  });
  expect(project.secrets.toSorted()).toEqual(['apiKey', 'apiPassword', 'apiTenant', 'apiToken']);
  expect(said).toContain('not carried over: awsv4.');
});

it('carries an id from a saved example, and does not delete by one that a script takes from a list', async () => {
  const { requests, project } = await fromPostman({
    item: [
      item('Add', `POST ${ORIGIN}/todos`, {}, undefined, { response: [{ code: 201, body: '{"id": 3}' }] }),
      item('Remove', `DELETE ${ORIGIN}/todos/3`),
      item('Users', `GET ${ORIGIN}/users`, {}, 'pm.environment.set("userId", pm.response.json()[0].id)'),
      item('Ban', `DELETE ${ORIGIN}/users/{{userId}}`),
    ],
  });
  expect(requests.remove).toBe('DELETE /todos/${todoId}');
  expect(project.learn.examples).toEqual([['add', 'remove', 'users']]);
});

it('names what is wrong with a collection', async () => {
  await expect(fromPostman({ requests: [] })).rejects.toThrow('version 1');
  await expect(fromPostman({ item: [{ request: { header: 7 } }] })).rejects.toThrow(
    /in\.json:1:\d+: .* at item\.0\.request\.header/,
  );
  const circle = { variable: pairs({ a: '{{a}}{{a}}' }), item: [item('Loop', 'GET {{a}}/x')] };
  await expect(fromPostman(circle)).rejects.toThrow('nest deeper than the limit of 10: Loop.');
});

it('reads a token from the environment if the login that sets it is left out', async () => {
  const header = pairs({ Authorization: 'Bearer {{token}}' });
  const { project, said } = await fromPostman({
    item: [
      item('Login', 'POST {{issuer}}/login', {}, 'pm.environment.set("token", pm.response.json().token)'),
      item('Notes', `GET ${ORIGIN}/notes`, { header }),
      item('Tags', `GET ${ORIGIN}/tags`),
    ],
  });
  expect([project.variables, project.secrets]).toEqual([{ token: '${env.API_TOKEN}' }, ['token']]);
  expect(said).toContain('Set these in the environment: API_TOKEN.');
});

it('keeps an expression in a key as text', async () => {
  const body = { mode: 'urlencoded', urlencoded: pairs({ '${k}': '1' }) };
  const { requests } = await fromPostman({ item: [item('Set', `PUT ${ORIGIN}/a?\${k}=1`, { body })] });
  const escaped = { "${'$'}{k}": '1' };
  expect(requests.set).toMatchObject({ query: escaped, form: escaped });
});
