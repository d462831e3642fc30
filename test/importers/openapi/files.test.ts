import { describe, expect, it } from 'vitest';
import { toJson } from '../../../src/expressions/index.js';
import { at, bodyOf, object, posting, read } from './documents.js';

describe('a $ref', () => {
  it.each([
    ['my parts/a b.yaml', 'my parts/a b.yaml'],
    ['my%20parts/a%20b.yaml', 'my parts/a b.yaml'],
    ['./100%.yaml', '100%.yaml'],
    ['pets_{id}[é].yaml', 'pets_{id}[é].yaml'],
    ['a%23b', 'a#b'],
  ])('finds %s, and what that refers to', async ($ref, name) => {
    const next = name.replace(/[^/]*$/, 'next.yaml');
    const files = {
      'api.json': posting({ $ref }),
      [name]: '$ref: next.yaml#/a~1b',
      [next]: 'a/b: { const: 1 }',
    };
    expect(bodyOf(await read(files))).toBe(1);
  });

  it('may go round through files in any encoding', async () => {
    const document = await read({
      'api.json': posting({ $ref: '#/a' }, { a: object({ b: { $ref: 'b.yaml' } }) }),
      'b.yaml': Buffer.from(
        '\ufeffrequired: [c, example]\r\nproperties:\r\n  c: { type: array, items: { $ref: "api.json#/a" } }\r\n  example: { $ref: c.json }',
        'utf16le',
      ),
      'c.json': '\ufeff{"const": "é"}',
    });
    expect(bodyOf(document)).toEqual({ b: { c: [], example: 'é' } });
  });

  it('finds an $id, an $anchor and $defs', async () => {
    const schemas = {
      Lid: {
        $id: 'https://h.invalid/s/lid',
        $defs: { a: { const: 'a' } },
        ...object({ a: { $ref: '#/$defs/a' }, b: { $ref: 'hinge#pin' } }),
      },
      Hinge: { $id: 'https://h.invalid/s/hinge', $defs: { b: { $anchor: 'pin', const: 'b' } } },
      Box: { $id: '/schemas/box', $ref: '#/components/schemas/Top' },
      Top: { $anchor: 'top', const: 't' },
    };
    const schema = object({
      lid: { $ref: 'https://h.invalid/s/lid' },
      box: { $ref: '/schemas/box' },
      top: { $ref: '#top' },
    });
    expect(bodyOf(await read({ 'a.json': posting(schema, { components: { schemas } }) }))).toEqual({
      lid: { a: 'a', b: 'b' },
      box: 't',
      top: 't',
    });
  });

  it('keeps what stands beside it', async () => {
    const schema = {
      $ref: '#/a',
      ...object({ b: { $ref: '#/n', minimum: 5 }, c: { $ref: '#/n', readOnly: true } }),
    };
    const document = posting(schema, {
      a: object({ a: { $ref: '#/n' } }),
      n: { type: 'integer', minimum: 1 },
    });
    expect(bodyOf(await read({ 'a.json': document }))).toEqual({ a: 1, b: 5 });
  });

  it.each(['gone.yaml', 'bad.yaml', '.', 'http://[', '#/gone', 'urn:a:b', 'a%2Fb', '%ff', 'empty.yaml#/a'])(
    'to %s fails only when it is followed',
    async ($ref) => {
      const document = await read({
        'a.json': posting({ const: 1 }, { unused: { $ref } }),
        'bad.yaml': 'a: [',
        'empty.yaml': '',
      });
      expect([bodyOf(document), ...document.warnings]).toEqual([1]);
      expect(() => document.root.get('unused')).toThrow(/a\.json:\d+:\d+: /);
    },
  );

  it('names the line that is wrong in another file', async () => {
    const document = await read({ 'a.json': posting({ $ref: 'b.yaml' }), 'b.yaml': 'a: 1\n\tb: 2' });
    expect(() => bodyOf(document)).toThrow(/a\.json:10:17: .*b\.yaml:\d:\d+: /);
  });

  it('that is broken in a response gets a warning', async () => {
    const paths = { '/x': { get: { responses: { 200: { $ref: 'gone.yaml' } } } } };
    const { root, warnings } = await read({ 'a.json': { openapi: '3.0.0', paths } });
    expect(at(root, 'paths', '/x', 'get', 'responses', '200').exists).toBe(false);
    expect([...warnings]).toEqual([expect.stringMatching(/a\.json:8:15: .*gone\.yaml/)]);
  });
});

it.each(['', '# YAML\n'])('keeps the digits of a long number', async (start) => {
  const document = posting(
    { properties: { b: { type: 'string' } } },
    {},
    { example: { a: 'N', b: 'N', json: 1 } },
  );
  const text = start + JSON.stringify(document).replaceAll('"N"', '9007199254740993');
  expect(toJson(bodyOf(await read({ 'a.yaml': text })))).toBe(
    '{"a":9007199254740993,"b":"9007199254740993","json":1}',
  );
});

it('reads more values than a project may have, and finds their lines', async () => {
  const { root } = await read({
    'a.json': { openapi: '3.0.0', 'a"[': Array(250_000).fill(']'), b: [{}, [1, 2]] },
  });
  expect(at(root, 'b', 1, 1).error('Here.').place).toMatchObject({ line: 250_009, column: 4 });
});

const aliases = Array.from(
  { length: 9 },
  (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join()}]`,
);

it.each([
  ['openapi: 3.1.0\nwebhooks: { a: {} }', 'only webhooks'],
  ['{"info": {"_postman_id": "1"}}', '--postman'],
  ['swagger: "1.2"', 'no OpenAPI 3 document'],
  ['['.repeat(999) + ']'.repeat(999), 'limit of 256'],
  [`[${'1,'.repeat(4_000_001)}1]`, 'limit of 4,000,000 values'],
  [['a0: &a0 1', ...aliases].join('\n'), 'limit of 1,000,000 values'],
])('refuses bad document %#', async (text, message) => {
  await expect(read({ 'a.yaml': text })).rejects.toThrow(new RegExp(`a\\.yaml.*${message}`));
});
