import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { ExpressionError } from '../../../src/expressions/index.js';
import { loadError } from '../../expressions/harness.js';
import { compiled, differenceIn } from './harness.js';

const draft = (number) => ({ $schema: `http://json-schema.org/draft-0${number}/schema#` });
const dated = (date) => ({ $schema: `https://json-schema.org/draft/${date}/schema` });
const openApi = (schemas, openapi = '3.0.3') => ({ openapi, components: { schemas } });
const named = (name) => ({ $ref: `#/components/schemas/${name}` });

const saved = (documents) =>
  Object.fromEntries(
    Object.entries(documents).map(([file, content]) => [
      file,
      typeof content === 'string' ? content : (file.endsWith('.yaml') ? stringify : JSON.stringify)(content),
    ]),
  );

async function expectVerdicts(jsonSchema, documents, valid, invalid) {
  const files = saved(documents);
  const difference = (body) => differenceIn(JSON.stringify(body), { jsonSchema }, { files });
  for (const body of valid) expect(await difference(body), JSON.stringify(body)).toBeUndefined();
  for (const body of invalid) expect(await difference(body), JSON.stringify(body)).toMatch(/^body/);
}

describe('draft 4', () => {
  const definitions = { n: { type: 'number' } };

  test.each([
    [
      'exclusive bounds',
      { minimum: 0, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: true },
      [1],
      [0, 2],
    ],
    ['inclusive bounds', { minimum: 0, exclusiveMinimum: false, exclusiveMaximum: false }, [0], [-1]],
    ['what stands beside $ref', { definitions, $ref: '#/definitions/n', maximum: 1 }, [2], ['a']],
    [
      'an id as an anchor',
      { definitions: { n: { id: '#n', type: 'number' } }, items: { $ref: '#n' } },
      [[1]],
      [['a']],
    ],
    [
      'an id as a base',
      {
        id: 'http://example.org/a',
        items: { $ref: 'b#/definitions/n' },
        definitions: { b: { id: 'b', definitions } },
      },
      [[1]],
      [['a']],
    ],
    ['tuples', { items: [{ type: 'number' }], additionalItems: false }, [[1], []], [['a'], [1, 2]]],
    [
      'dependencies',
      { dependencies: { a: ['b'], c: { required: ['d'] } } },
      [{ a: 1, b: 1 }],
      [{ a: 1 }, { c: 1 }],
    ],
    ['its meta-schema', { $ref: draft(4).$schema }, [{ minimum: 1, exclusiveMinimum: true }], [{ type: 1 }]],
    ['the forms of draft 7', { exclusiveMinimum: 0, required: [], not: { const: 2 } }, [1], [0, 2]],
    ['no later keywords', { prefixItems: [false], maxItems: 1 }, [[1]], [[1, 2]]],
  ])('%s', async (_, schema, valid, invalid) => {
    await expectVerdicts('s.json', { 's.json': { ...draft(4), ...schema } }, valid, invalid);
  });

  test('in place, and in a file that does not name it', async () => {
    const schema = { id: 'list', items: [{ minimum: 0, exclusiveMinimum: true }] };
    await expectVerdicts({ ...draft(4), ...schema }, {}, [[1, 0]], [[0]]);
    await expectVerdicts('s.json', { 's.json': schema }, [[1, 0]], [[0]]);
    await expectVerdicts('s.json', { 's.json': { items: schema.items } }, [[1, 0]], [[0]]);
  });
});

describe('OpenAPI', () => {
  const Word = { type: 'string' };

  test.each([
    { nullable: true, type: 'string' },
    { nullable: true, enum: ['a'] },
    { nullable: true, type: 'string', enum: ['a'] },
    { nullable: true, ...named('Word') },
    { nullable: true, allOf: [named('Word')] },
    { nullable: true, oneOf: [named('Word'), { type: 'boolean' }] },
    { anyOf: [named('Word'), { nullable: true }] },
    { oneOf: [named('Word'), { nullable: true }] },
    { allOf: [named('Word'), { nullable: true, description: 'Optional' }] },
    { 'x-nullable': true, ...named('Word') },
  ])('%j takes null', async (Maybe) => {
    const documents = { 'api.yaml': openApi({ Word, Maybe }) };
    await expectVerdicts('api.yaml#/components/schemas/Maybe', documents, ['a', null], [1]);
    await expectVerdicts('api.yaml#/components/schemas/Word', documents, ['a'], [null]);
  });

  test('a nullable schema keeps its own message', async () => {
    const jsonSchema = { properties: { a: { nullable: true, allOf: [{ required: ['b'] }] } } };
    expect(await differenceIn('{"a":{}}', { jsonSchema })).toBe("body.a: must have required property 'b'");
  });

  test('its keywords may be written in place', async () => {
    const notes = {
      example: { $ref: 'no.json' },
      xml: { name: 'n' },
      discriminator: 'kind',
      'x-own': { $id: 1 },
    };
    const jsonSchema = { ...notes, nullable: false, format: 'uint8', minimum: 0, exclusiveMinimum: true };
    await expectVerdicts(jsonSchema, {}, [255], [0, 256]);
  });

  test.each([
    ['9223372036854775807', undefined],
    ['1e19', 'body: must match format "int64"'],
  ])('int64 and %s', async (text, difference) => {
    expect(await differenceIn(text, { jsonSchema: { type: 'integer', format: 'int64' } })).toBe(difference);
  });

  test.each(['nullable', 'id', 'example', 'x-nullable', '$ref', 'exclusiveMinimum', 'default'])(
    'a property or a key of data that is named %s is no keyword',
    async (name) => {
      const schema = { properties: { [name]: { enum: [{ [name]: true }] } }, type: 'object' };
      const [valid, invalid] = [[{ [name]: { [name]: true } }], [{ [name]: {} }, null]];
      await expectVerdicts(schema, {}, valid, invalid);
      await expectVerdicts('s.json', { 's.json': { ...draft(4), ...schema } }, valid, invalid);
      const documents = { 'api.json': openApi({ [name]: schema }) };
      await expectVerdicts(`api.json#/components/schemas/${name}`, documents, valid, invalid);
    },
  );

  test('a response need not have what is only written', async () => {
    const properties = { id: { readOnly: true }, password: { writeOnly: true } };
    const documents = { 'api.json': openApi({ User: { properties, required: ['id', 'password'] } }) };
    await expectVerdicts('api.json#/components/schemas/User', documents, [{ id: 1 }], [{}]);
  });

  test('what stands beside $ref counts from 3.1 on', async () => {
    const schemas = { Word, Short: { ...named('Word'), maxLength: 1 } };
    const $ref = 'api.json#/components/schemas/Short';
    await expectVerdicts({ $ref }, { 'api.json': openApi(schemas) }, ['ab'], [1]);
    await expectVerdicts({ $ref }, { 'api.json': openApi(schemas, '3.1.0') }, ['a'], ['ab']);
  });

  test('Swagger 2, with a merge key and a fault in a schema that is not used', async () => {
    const text = `swagger: 2.0
definitions:
  Count: &count { type: integer, minimum: 0, exclusiveMinimum: true }
  Page«Count»: { items: { <<: *count, x-nullable: true } }
  Broken: { $ref: '#/nowhere' }`;
    await expectVerdicts('api.yaml#/definitions/Page«Count»', { 'api.yaml': text }, [[1, null]], [[0]]);
  });

  test('the schema of a response that is itself a reference', async () => {
    const api = {
      openapi: '3.0.0',
      paths: { '/a/{id}': { get: { responses: { 200: { $ref: '#/components/responses/A' } } } } },
      components: { responses: { A: { content: { 'application/json': { schema: Word } } } } },
    };
    const pointer = '/paths/~1a~1%7Bid%7D/get/responses/200/content/application~1json/schema';
    await expectVerdicts(`api.yaml#${pointer}`, { 'api.yaml': api }, ['a'], [1]);
  });
});

describe('references', () => {
  test('lead to the top of a schema without an id', async () => {
    await expectVerdicts({ type: 'array', items: { $ref: '#' } }, {}, [[[], [[]]]], [[[1]]]);
  });

  test('lead between folders and drafts, and back', async () => {
    const documents = {
      'C#/main.json': {
        ...dated('2020-12'),
        prefixItems: [{ $ref: '../../old one/pair.json' }],
        items: false,
      },
      '../old one/pair.json': {
        ...draft(4),
        items: [{ $ref: 'bound.json' }, { $ref: 'api/a.yaml#/components/schemas/A' }],
      },
      '../old one/bound.json': {
        $ref: '#/definitions/b',
        maximum: 0,
        definitions: { b: { minimum: 0, exclusiveMinimum: true } },
      },
      '../old one/api/a.yaml': openApi({
        A: { nullable: true, type: 'array', allOf: [{ $ref: '../pair.json' }] },
      }),
    };
    const [valid, invalid] = [
      [[[1, null]], [[1, [2]]]],
      [[[0]], [[1, [0]]], [[1, 1]], [[1], 1]],
    ];
    await expectVerdicts('C#/main.json', documents, valid, invalid);
  });

  test.each([
    ['2020-12', { $dynamicAnchor: 'node' }, { $dynamicRef: '#node' }],
    ['2019-09', { $recursiveAnchor: true }, { $recursiveRef: '#' }],
  ])('that are dynamic, in %s, lead to the outermost anchor', async (date, anchor, reference) => {
    const documents = {
      'tree.json': { ...dated(date), ...anchor, properties: { next: reference } },
      'strict.json': { ...dated(date), ...anchor, $ref: 'tree.json', unevaluatedProperties: false },
    };
    await expectVerdicts('tree.json', documents, [{ next: { more: 1 } }], []);
    await expectVerdicts('strict.json', documents, [{ next: {} }], [{ next: { more: 1 } }]);
  });

  test('that go round are an error, and no difference', async () => {
    const jsonSchema = { properties: { a: { allOf: [{ $ref: '#/properties/a' }] } } };
    const thrown = await differenceIn('{"a":1}', { jsonSchema }).catch((error) => error);
    expect(thrown).toBeInstanceOf(ExpressionError);
    expect(thrown.message).toContain('go round without end');
  });
});

test.each([
  ['api.yaml', 'api.yaml# is OpenAPI, but not a schema. Name one, as in api.yaml#/components/schemas/NAME.'],
  ['api.yaml#/components/schemas', 'is OpenAPI, but not a schema'],
  ['api.yaml#/openapi', 'api.yaml#/openapi is not a schema'],
  ['api.yaml#/components/schemas/Bda', 'api.yaml#/components/schemas has no "Bda". Did you mean "Bad"?'],
  [
    'api.yaml#/components/schemas/Bad',
    'api.yaml#/components/schemas/Bad/properties/a/required must be array',
  ],
  ['broken.yaml', 'broken.yaml is neither JSON nor YAML'],
  ['loop.yaml', 'holds itself'],
  [{ $ref: '#none' }, 'has no "none"'],
  [{ $ref: 'api.yaml#/components/schemas/Any', format: 'emial' }, 'unknown format "emial"'],
  [{ properties: { a: { nulable: true } } }, 'unknown keyword: "nulable" at #/properties/a'],
  [{ title: { type: 'string' } }, '#/title must be string'],
  [{ id: { type: 'number' } }, 'unknown keyword: "id"'],
  [{ type: 'string', nullable: 'yes' }, 'nullable'],
  [{ items: [{ type: 'number' }] }, '#/items must be object'],
  [{ exclusiveMinimum: true }, '#/exclusiveMinimum must be number'],
  [{ ...draft(7), minimum: 0, exclusiveMinimum: true }, '#/exclusiveMinimum must be number'],
])('%j is refused at load', async (jsonSchema, message) => {
  const files = saved({
    'api.yaml': openApi({ Any: {}, Bad: { nullable: true, properties: { a: { required: true } } } }),
    'broken.yaml': 'a: [',
    'loop.yaml': '&a { not: *a }',
  });
  const error = await loadError((language) => compiled(language, { jsonSchema }, files));
  expect(error.message).toContain(message);
});
