import { describe, expect, it } from 'vitest';
import { sampleOf } from '../../../src/importers/openapi/sample.js';
import { at, bodyOf, object, read } from './documents.js';

const swagger = (more: object, others = {}) => read({ 'api.json': { swagger: '2.0', ...more }, ...others });
const FORM = 'application/x-www-form-urlencoded';

it.each([
  [
    { host: 'h.invalid', basePath: '/v1', schemes: ['https', 'http'] },
    ['https://h.invalid/v1', 'http://h.invalid/v1'],
  ],
  [{ host: 'https://h.invalid/', basePath: 'v1' }, ['https://h.invalid/v1']],
  [{ basePath: '/api/v1', schemes: ['https'] }, ['/api/v1']],
  [{}, []],
])('finds the servers of %j', async (more, urls) => {
  const { root } = await swagger(more);
  expect(
    root
      .get('servers')
      .items()
      .map((one) => one.get('url').text),
  ).toEqual(urls);
});

it.each(['2.0', '"2.0"', '2'])('takes the version %s', async (version) => {
  expect((await read({ 'a.yaml': `swagger: ${version}` })).root.get('openapi').text).toMatch(/^3/);
});

describe('a body', () => {
  const body = { in: 'body', name: 'b', schema: { $ref: '#/definitions/Node' } };
  const example = { type: 'file', $ref: '#/definitions/x' };
  const definitions = { Node: object({ data: { example }, size: { type: 'integer', minimum: 2 } }) };

  it.each([
    ['in the operation', { post: { parameters: [body] } }],
    ['by $ref', { post: { parameters: [{ $ref: '#/parameters/b' }] } }],
    ['in the path, after the operation', { post: {}, 'x-note': null, parameters: [body] }],
  ])('may be %s, and keeps its examples', async (_, path) => {
    const document = await swagger({ paths: { '/x': path }, definitions, parameters: { b: body } });
    expect(bodyOf(document)).toEqual({ data: example, size: 2 });
    expect(at(document.root, 'paths', '/x', 'post', 'parameters').items()).toEqual([]);
  });

  it('has the media types of its operation before those of the document', async () => {
    const own = { consumes: ['text/a'], produces: ['text/b'] };
    const rest = { parameters: [body], responses: { 200: { $ref: '#/responses/ok' } } };
    const { root } = await swagger({
      consumes: ['text/c'],
      produces: ['text/d'],
      paths: { '/x': { post: { ...own, ...rest }, put: rest } },
      responses: { ok: { schema: {} } },
    });
    const types = (method: string) =>
      [['requestBody'], ['responses', '200']].flatMap((keys) =>
        at(root, 'paths', '/x', method, ...keys, 'content').keys(),
      );
    expect([types('post'), types('put')]).toEqual([
      ['text/a', 'text/b'],
      ['text/c', 'text/d'],
    ]);
  });

  it('may be null where x-nullable says so', async () => {
    const schema = { ...object({ a: { type: 'string', 'x-nullable': true } }), example: { a: null } };
    expect(
      bodyOf(await swagger({ paths: { '/x': { post: { parameters: [{ ...body, schema }] } } } })),
    ).toEqual({ a: null });
  });
});

describe('a form', () => {
  const field = (name: string, more: object) => ({
    in: 'formData',
    name,
    required: true,
    type: 'string',
    ...more,
  });

  it('has the fields of its path and of references, with all that they say', async () => {
    const list = { type: 'array', minItems: 2, items: { type: 'integer', default: 7 } };
    const parameters = [
      { $ref: '#/parameters/a' },
      field('b', list),
      field('c', { ...list, collectionFormat: 'multi' }),
    ];
    const document = await swagger({
      paths: { '/x': { parameters: [field('d', { 'x-example': 'dee' })], post: { parameters } } },
      parameters: { a: field('a', { enum: ['on'] }) },
    });
    expect(bodyOf(document, FORM)).toEqual({ a: 'on', b: '7,7', c: [7, 7], d: 'dee' });
  });

  it('is multipart if it has a file', async () => {
    const { root } = await swagger({
      consumes: [FORM],
      paths: { '/x': { post: { parameters: [field('f', { type: 'file' })] } } },
    });
    const content = at(root, 'paths', '/x', 'post', 'requestBody', 'content');
    expect(content.keys()).toEqual(['multipart/form-data']);
    expect(at(content, 'multipart/form-data', 'schema', 'properties', 'f', 'format').text).toBe('binary');
  });
});

it.each([
  [undefined, 'a,a'],
  ['ssv', 'a a'],
  ['tsv', 'a\ta'],
  ['pipes', 'a|a'],
  ['multi', ['a', 'a']],
])('writes a list with the collectionFormat %s', async (collectionFormat, value) => {
  const list = {
    in: 'query',
    name: 'q',
    type: 'array',
    minItems: 2,
    items: { enum: ['a'] },
    collectionFormat,
  };
  const { root } = await swagger({ paths: { '/x': { get: { parameters: [list, null, {}] } } } });
  expect(sampleOf(at(root, 'paths', '/x', 'get', 'parameters', 0))).toEqual(value);
});

it('has security schemes', async () => {
  const { root } = await swagger({
    securityDefinitions: {
      a: { type: 'basic' },
      b: { type: 'oauth2', flow: 'application', tokenUrl: '/t' },
      c: null,
    },
  });
  const schemes = at(root, 'components', 'securitySchemes');
  expect(at(schemes, 'a').value).toEqual({ type: 'http', scheme: 'basic' });
  expect(at(schemes, 'b', 'flows', 'clientCredentials', 'tokenUrl').text).toBe('/t');
});

it('may be several files, whose places are kept', async () => {
  const document = await swagger(
    { paths: { '/x': { $ref: 'paths/x.yaml' }, '/y': { $ref: 'gone.yaml' } } },
    {
      'paths/x.yaml':
        'post:\n  parameters: [$ref: ../shared.yaml#/body]\n  responses:\n    200: { headers: { Location: { type: string } } }',
      'shared.yaml': 'body: { in: body, name: b, schema: { $ref: "#/pet" } }\npet: { example: { a: 1 } }',
    },
  );
  expect(bodyOf(document)).toEqual({ a: 1 });
  const response = at(document.root, 'paths', '/x', 'post', 'responses', '200');
  expect(at(response, 'headers', 'Location', 'schema', 'type').text).toBe('string');
  expect(response.error('Here.').message).toMatch(/x\.yaml:4:5: Here/);
  expect(() => at(document.root, 'paths', '/y')).toThrow(/api\.json:8:12: .*gone\.yaml.*does not exist/);
});
