import { describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { guards } from '../../drivers/http/guards.js';
import { json, routes, useServer } from '../../drivers/http/servers.js';
import { ask, projectOf } from '../../support/projects.js';
import { content, imported, object, withoutSuffix } from './describing.js';

const seen: string[] = [];
let next = 0;
const server = useServer({
  ...routes,
  ...guards,
  mails: ({ method, url }, response) => {
    seen.push(`${method} ${url}`);
    response.writeHead(201, { location: `http://localhost/mails/a+b%40c%2Fd?from=/x` }).end();
  },
  '*'({ method, url, bytes }, response) {
    seen.push(`${method} ${url} ${bytes}`.trim());
    if (method === 'POST') response.setHeader('location', `${url}/at${++next}`);
    json(response, { data: { id: `in${next}` }, 'the key': `key${next}` });
  },
});

/** The outputs of the project that `document` gives, and what the server saw. */
async function run(document: object | string, ...word: string[]) {
  [seen.length, next] = [0, 0];
  const [outputs] = await ask(await projectOf((await imported(document, server.url)).text), word);
  return { outputs, seen };
}

const posting = (requestBody, more = {}) => ({ paths: { '/x': { post: { requestBody } } }, ...more });

describe('ids', () => {
  it.each([
    ['a wrapped property', content(object({ data: object({ id: {} }) })), 'in1'],
    ['Location', { headers: { Location: {} } }, 'at1'],
    ['a link', { links: { read: { parameters: { name: '$response.body#/the key' } } } }, 'key1'],
  ])('come from %s', async (_, response, id) => {
    const paths = { '/pets': { post: { responses: { 201: response } } }, '/pets/{name}': { get: {} } };
    const { seen } = await run({ paths }, 'getPetsByName', 'postPets', 'getPetsByName');
    expect(seen).toEqual(['GET /pets/missing', 'POST /pets', `GET /pets/${id}`]);
  });

  it("are not encoded twice, and leave out a Location's query", async () => {
    const post = { responses: { 201: { headers: { Location: {} } } } };
    const paths = { '/mails': { post }, '/mails/{id}': { get: {} } };
    expect((await run({ paths }, 'postMails', 'getMailsById')).seen[1]).toBe('GET /mails/a%2Bb%40c%2Fd');
  });

  it('are carried through nested paths, and all that was created is deleted', async () => {
    const post = (operationId) => ({
      post: { operationId, responses: { 201: { headers: { location: {} } } } },
    });
    const paths = {
      '/a': post('a'),
      '/a/{id}': { delete: {} },
      '/a/{aId}/b': post('b'),
      '/a/{x}/b/{id}': { delete: {} },
    };
    expect((await run({ paths }, 'a', 'b', 'a', 'b')).seen).toEqual([
      ...['/a', '/a/at1/b', '/a', '/a/at3/b'].map((path) => `POST ${path}`),
      ...['/a/at3/b/at4', '/a/at1/b/at2', '/a/at3', '/a/at1'].map((path) => `DELETE ${path}`),
    ]);
  });

  it('may be a name that the request chose, which an update repeats', async () => {
    const requestBody = content(object({ login: { example: 'ada' } }));
    const paths = {
      '/users': { post: { operationId: '创建', requestBody } },
      '/users/{login}': { put: { operationId: 'users/put', requestBody } },
    };
    expect((await run({ paths }, '创建', 'usersPut')).seen.map(withoutSuffix)).toEqual([
      'POST /users {"login":"sguser#"}',
      'PUT /users/sguser# {"login":"sguser#"}',
    ]);
  });

  it('get a warning where they are a guess, or nothing deletes', async () => {
    const { warnings } = await imported({ paths: { '/a': { post: {} }, '/a/{id}': { get: {} } } });
    expect(warnings).toEqual([
      expect.stringMatching(/api.yaml:\d+:\d+: .*where the new id is/),
      expect.stringContaining('Nothing deletes'),
    ]);
  });
});

describe('values', () => {
  it('follow the schema, through references, unions and cycles', async () => {
    const node = { $ref: '#/components/schemas/a~1b' };
    const own = object(
      { mail: { format: 'email' }, kids: { type: 'array', items: node }, note: {}, id: { readOnly: true } },
      ['mail', 'kids', 'id'],
    );
    const size = { anyOf: [{ type: 'null' }, { type: 'integer', minimum: 3 }] };
    const schemas = { 'a/b': { allOf: [own, object({ size, kind: { enum: ['cat', 'dog'] } }, ['size'])] } };
    const { seen } = await run(posting(content(node), { components: { schemas } }), 'postX');
    expect(seen).toEqual(['POST /x {"mail":"user@example.invalid","kids":[],"size":3,"kind":"cat"}']);
  });

  it('get the type that the schema gives them', async () => {
    const schema =
      '{ properties: { price: { type: number, example: 9.90 }, zip: { type: string, example: 12345 } } }';
    const { seen } = await run(
      `openapi: 3.0\npaths: { /x: { post: { requestBody: { content: { application/json: { schema: ${schema} } } } } } }`,
      'postX',
    );
    expect(seen).toEqual(['POST /x {"price":9.9,"zip":"12345"}']);
  });

  it.each(['${env.HOME}', '$${a} $simple{b} {{$c}} {{{#d}}} citrus:concat(a) $', '007', 'a: b # c\n'])(
    'keep the text %j as it is',
    async (text) => {
      const example = JSON.parse(`{"__proto__": ${JSON.stringify(text)}, "<<": 1, "$ref": "x"}`);
      const { seen } = await run(posting({ content: { 'application/json': { example } } }), 'postX');
      expect(seen).toEqual([`POST /x ${JSON.stringify(example)}`]);
    },
  );

  it('fill required parameters and forms', async () => {
    const parameters = [
      { name: 'who', in: 'path', example: 'a/b' },
      {
        name: 'tag',
        in: 'query',
        required: true,
        schema: { type: 'array', minItems: 2, items: { default: 't' } },
      },
      { name: 'page', in: 'query', schema: { type: 'integer' } },
    ];
    const requestBody = content(object({ on: { type: 'boolean' } }), 'application/x-www-form-urlencoded');
    const { seen } = await run(
      { paths: { '/${who}/x': { parameters, put: { operationId: 'set it', requestBody } } } },
      'set_it',
    );
    expect(seen).toEqual(['PUT /%24a%2Fb/x?tag=t&tag=t on=true']);
  });
});

describe('the endpoint', () => {
  const paths = { '/x': { get: {} } };

  it('is on this machine if any server is, and else gets a warning', async () => {
    const servers = [
      { url: 'https://shop.example' },
      { url: 'http://localhost:{port}/v1/', variables: { port: { default: 81 } } },
    ];
    const local = await imported({ servers, paths });
    expect([parse(local.text).endpoints.api, local.warnings]).toEqual(['http://localhost:81/v1', []]);
    expect((await imported({ servers: servers.slice(0, 1), paths })).warnings[0]).toContain(
      'delete data at https://shop.example',
    );
  });

  it.each([
    ['an operation', { paths: { '/x': { get: { servers: [{ url: 'https://files.example/v2' }] } } } }],
    ['a path', { paths: { '/x': { get: {}, servers: [{ url: 'https://files.example/v2' }] } } }],
  ])('of %s gets a warning too, and follows --url', async (_, document) => {
    const draft = await imported(document);
    expect([draft.isRemote, draft.warnings]).toEqual([
      true,
      [expect.stringContaining('https://files.example')],
    ]);
    expect((await run(document, 'getX')).seen).toEqual(['GET /v2/x']);
  });

  it('warns of a token URL on another machine', async () => {
    const flows = { clientCredentials: { tokenUrl: 'https://id.example/token' } };
    const components = { securitySchemes: { s: { type: 'oauth2', flows } } };
    const { isRemote, warnings } = await imported({ paths, security: [{ s: [] }], components }, server.url);
    expect([isRemote, warnings[0]]).toEqual([
      true,
      expect.stringContaining('credentials to https://id.example'),
    ]);
  });

  it('keeps the base path, and writes the length of a body itself', async () => {
    const parameters = [
      { name: 'Content-Length', in: 'header', required: true, schema: { type: 'integer' } },
    ];
    const post = { parameters, requestBody: content({ example: 'bytes' }, 'application/octet-stream') };
    const { seen } = await run({ servers: [{ url: '/api' }], paths: { '/x': { post } } }, 'postX');
    expect(seen).toEqual(['POST /api/x bytes']);
  });

  it.each([
    ['/basic', { type: 'http', scheme: 'Basic' }, { API_USER: 'ada', API_PASSWORD: 'analytical' }],
    ['/bearer', { type: 'http', scheme: 'bearer' }, { API_TOKEN: 't0k3n' }],
    ['/bearer', { type: 'apiKey', in: 'header', name: 'Authorization' }, { API_KEY: 'Bearer t0k3n' }],
    [
      '/bearer',
      { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token' } } },
      { API_CLIENT_ID: 'shop', API_CLIENT_SECRET: 's3cr3t:&' },
    ],
  ])('gets into %s with %j', async (path, scheme, env) => {
    const document = {
      security: [{ s: [] }],
      components: { securitySchemes: { s: scheme } },
      paths: { [path]: { get: { operationId: 'go' } } },
    };
    vi.unstubAllEnvs();
    await expect(run(document, 'go')).rejects.toThrow(Object.keys(env)[0]);
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    expect((await run(document, 'go')).outputs).toEqual(['Ok']);
  });
});

const doubling = Object.fromEntries(
  Array.from({ length: 40 }, (_, n) => [
    `s${n}`,
    n === 39 ? {} : object({ a: { $ref: `#/s/s${n + 1}` }, b: { $ref: `#/s/s${n + 1}` } }, ['a', 'b']),
  ]),
);

it.each([
  ['', 'no OpenAPI 3 document'],
  ['[1]', 'no OpenAPI 3 document'],
  ['openapi: [', ''],
  [{ paths: 7 }, 'no operations'],
  [posting({ $ref: '#/constructor' }), 'nothing at #/constructor'],
  [posting({ $ref: '#/a' }, { a: { $ref: '#/a' } }), 'in a circle'],
  [posting(content({ $ref: '#/s/s0' }), { s: doubling }), 'limit of 1000 values'],
  [posting(content({ type: 'string', minLength: 1e9 })), 'limit of 10000 characters'],
])('refuses bad document %#, with a place', async (document, message) => {
  await expect(imported(document)).rejects.toMatchObject({
    code: expect.stringMatching(/INVALID_FILE|LIMIT_EXCEEDED/),
    message: expect.stringMatching(new RegExp(`api.yaml:\\d+:\\d+: .*${message}`)),
  });
});
