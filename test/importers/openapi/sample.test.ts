import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sampleOf } from '../../../src/importers/openapi/sample.js';
import { bodyOf, object, posting, read } from './documents.js';

const ajv = addFormats.default(new Ajv2020({ strict: false, logger: false }));

async function made(schema: unknown, media = {}, schemas = {}) {
  const document = await read({ 'a.json': posting(schema, { components: { schemas } }, media) });
  return { value: bodyOf(document), warnings: [...document.warnings] };
}

const unique = (items: object) => ({ type: 'array', minItems: 3, uniqueItems: true, items });
const text = (more: object) => ({ type: 'string', ...more });

const LEAVES = [
  { type: 'integer', minimum: 1, multipleOf: 5 },
  { type: 'integer', exclusiveMaximum: -7, multipleOf: 3 },
  { type: 'integer', minimum: 0.5 },
  { type: 'number', minimum: 0.25, multipleOf: 0.1 },
  { type: 'number', exclusiveMinimum: 0.1, exclusiveMaximum: 0.2 },
  { type: 'integer', minimum: 1e10 },
  {
    allOf: [
      { type: 'number', minimum: 1, multipleOf: 4 },
      { type: 'integer', minimum: 13, multipleOf: 6 },
    ],
  },
  { type: 'integer', default: 0, minimum: 1, example: 'many' },
  { type: ['null', 'string'], maxLength: 2 },
  { enum: [null, 'a', 'b', 'c'] },
  text({ not: { enum: ['string'] } }),
  ...[
    'date',
    'date-time',
    'time',
    'duration',
    'uuid',
    'email',
    'uri',
    'hostname',
    'ipv4',
    'ipv6',
    'byte',
  ].map((format) => text({ format })),
  text({ format: 'date-time', example: 'yesterday' }),
  ...[
    '^[A-Z]{2}-\\d{4}$',
    '^\\+[1-9]\\d{7,14}$',
    '^#?[0-9a-f]{6}$',
    '\\d{3}',
    '^(?!x)\\p{Lu}+$',
    '^a$|^b+$',
  ].map((pattern) => text({ pattern })),
  text({ pattern: '^[0-9a-f]+$', minLength: 40, maxLength: 40 }),
];

it.each([
  ...LEAVES.map(unique),
  { type: 'null' },
  { enum: [null] },
  { const: null },
  text({ format: 'email', maxLength: 12 }),
  text({ format: 'email', minLength: 30 }),
  text({ pattern: '^(?=.*[A-Z])(?=.*\\d)(?=.*\\W).{12,}$' }),
  unique({ type: 'object', properties: { a: { type: 'integer' } } }),
  { type: 'array', prefixItems: [{ type: 'integer' }, { type: 'boolean' }], minItems: 2, items: false },
  { type: 'array', minItems: 2 },
  { type: 'array', maxItems: 0, items: {} },
  { type: 'object', minProperties: 2, additionalProperties: { type: 'integer' } },
  {
    type: 'object',
    minProperties: 1,
    additionalProperties: false,
    patternProperties: { '^x-\\d$': { type: 'boolean' } },
  },
  object({ a: { properties: { b: {} }, minProperties: 1, additionalProperties: false } }),
  { properties: { a: {}, b: {} }, maxProperties: 1 },
  {
    type: 'object',
    required: ['a'],
    dependentRequired: { a: ['b'] },
    additionalProperties: { type: 'integer' },
  },
  { allOf: [object({ a: { type: 'string' } }), { properties: { a: { minLength: 9 } } }] },
  { oneOf: [{ type: 'integer' }, { type: 'number' }, { type: 'string' }] },
  { ...object({ a: { enum: [1, 2] } }), anyOf: [object({ a: { const: 3 } }), object({ a: { const: 2 } })] },
])('a value fits %j', async (schema) => {
  const { value, warnings } = await made(schema);
  expect([ajv.validate(schema, value), warnings], JSON.stringify(value)).toEqual([true, []]);
});

it('a value fits any nesting of those', async () => {
  const { root } = await read({ 'a.json': posting({}) });
  const { schema } = fc.letrec<{ schema: object }>((tie) => ({
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<object>(...LEAVES),
      fc.dictionary(fc.constantFrom('a', 'email', 'url'), tie('schema'), { minKeys: 1 }).map(object),
      tie('schema').map(unique),
      tie('schema').map((one) => ({ anyOf: [{ type: 'null' }, one] })),
      tie('schema').map((one) => ({ allOf: [{}, one] })),
    ),
  }));
  const fits = (one: object) => ajv.validate(one, sampleOf(root.with({ schema: structuredClone(one) })));
  fc.assert(fc.property(schema, fits), { seed: 1, numRuns: 40 });
});

it.each([
  [{ type: 'integer', minimum: 3, exclusiveMinimum: true }, 4],
  [{ type: 'integer', minimum: -(2 ** 63), maximum: 2 ** 63 }, 0],
  [text({ format: 'int64' }), '1'],
  [text({ format: 'uri' }), 'https://example.invalid/'],
  [text({ pattern: '^https?://.+' }), 'https://example.invalid/'],
  [text({ pattern: '^wss://[a-z.]+$' }), 'wss://example.invalid'],
  [
    object({ email: text({}), callbackUrl: text({}) }),
    { email: 'user@example.invalid', callbackUrl: 'https://example.invalid/' },
  ],
])('the value for %j is %j', async (schema, value) => {
  expect(await made(schema)).toEqual({ value, warnings: [] });
});

describe('a discriminator', () => {
  const to = (name: string) => ({ $ref: `#/components/schemas/${name}` });
  const heir = (name: string) => ({ allOf: [to('Pet'), object({ [name]: { const: 1 } })] });
  const mapping = { woof: 'Dog', purr: to('Cat').$ref };

  it.each([
    ['Pet', { oneOf: [to('Dog'), to('Cat')] }, {}, { kind: 'Dog', dog: 1 }],
    ['Cat', { oneOf: [to('Dog'), to('Cat')] }, { mapping }, { kind: 'purr', cat: 1 }],
    ['Pet', {}, { mapping }, { kind: 'woof', dog: 1 }],
    ['Cat', {}, {}, { kind: 'Cat', cat: 1 }],
  ])('names the schema that is sent (%#)', async (name, union, more, value) => {
    const Pet = { ...object({ kind: text({}) }), ...union, discriminator: { propertyName: 'kind', ...more } };
    expect((await made(to(name), {}, { Pet, Cat: heir('cat'), Dog: heir('dog') })).value).toEqual(value);
  });
});

describe('an example', () => {
  const pet = object({ id: { readOnly: true }, age: { type: 'integer' }, tame: { type: 'boolean' } });

  it.each([
    [
      { type: 'array', items: pet },
      [{ id: 1, age: '3', tame: 'true', more: 1 }],
      [{ age: 3, tame: true, more: 1 }],
    ],
    [pet, '{"age": 3}', { age: 3, tame: false }],
    [{ oneOf: [object({ a: {} }), pet] }, { id: 1, age: 3, tame: true }, { age: 3, tame: true }],
  ])('is mended (%#)', async (schema, example, value) => {
    expect(await made(schema, { example })).toEqual({ value, warnings: [] });
  });

  it('loses what contradicts the schema, with a warning', async () => {
    expect(await made(pet, { example: { age: 'old', tame: true } })).toEqual({
      value: { age: 0, tame: true },
      warnings: [expect.stringMatching(/a\.json:\d+:\d+: .*do not fit/)],
    });
  });

  it('is sent although a part of its schema is missing', async () => {
    expect(await made(object({ a: { $ref: '#/gone' } }), { example: { a: 1 } })).toEqual({
      value: { a: 1 },
      warnings: [expect.stringContaining('nothing at #/gone')],
    });
  });
});

it('warns of a schema that nothing fits', async () => {
  expect((await made({ type: 'integer', minimum: 2, maximum: 1 })).warnings).toEqual([
    expect.stringContaining('No value was found'),
  ]);
});

it('gives up on a pattern that takes exponential time', async () => {
  const example = `${'a'.repeat(60)}!`;
  expect((await made(text({ pattern: '^(a+)+$', example }))).value).toBe(example);
});

it('warns of a value past a limit, if the document has other operations', async () => {
  const { paths } = posting(object({ a: { minLength: 1e9 } }));
  const document = await read({ 'a.json': { openapi: '3.0.0', paths: { ...paths, '/y': { get: {} } } } });
  expect([bodyOf(document), ...document.warnings]).toEqual([
    {},
    expect.stringMatching(/a\.json:\d+:\d+: .*limit of 10000/),
  ]);
});
