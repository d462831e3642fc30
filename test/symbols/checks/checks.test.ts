import { describe, expect, test } from 'vitest';
import { EvaluationFailure, ExpressionError } from '../../../src/expressions/index.js';
import { sourceSchema } from '../../../src/symbols/checks/index.js';
import { loadError } from '../../expressions/harness.js';
import { check, compiled, differenceIn, take } from './harness.js';

const XS = 'xmlns="http://www.w3.org/2001/XMLSchema"';

describe('a failed check says what differed', () => {
  const message = {
    status: 404,
    headers: { ETag: 'a' },
    text: '{"id":7,"items":[{"n":1},{"n":2}],"note":null}',
  };

  test.each([
    [{ status: 200 }, 'status: expected 200, but got 404'],
    [{ status: '2xx' }, 'status: expected 2xx, but got 404'],
    [{ status: [200, 201] }, 'status: expected one of [200,201], but got 404'],
    [{ headers: { etag: 'b' } }, 'header etag: expected "b", but got "a"'],
    [{ headers: { Age: '@exists@' } }, 'header Age: expected @exists@, but got nothing'],
    [{ fields: { topic: 'a' } }, 'topic: expected "a", but got nothing'],
    [{ contains: 'zebra' }, 'text: expected "zebra" in it'],
    [{ regex: '^x' }, 'text: expected a match of /^x/'],
    [{ json: { id: '7' } }, 'body.id: expected "7", but got 7'],
    [{ json: { gone: null } }, 'body.gone: expected null, but got nothing'],
    [{ json: { note: {} } }, 'body.note: expected an object, but got null'],
    [{ json: { items: [{ n: 1 }] } }, 'body.items: expected a list of 1'],
    [{ json: { items: [{}, { n: 3 }] } }, 'body.items[1].n: expected 3, but got 2'],
    [{ json: JSON.parse('{"__proto__":{}}') }, 'body.__proto__: expected an object, but got nothing'],
    [{ json: { id: '${body.other}' } }, 'There is no body.other.'],
    [{ exactJson: { id: 7, note: null } }, 'body: did not expect the key "items"'],
    [{ paths: { '$..n': 1 } }, '$..n: expected 1, but got 2'],
    [{ paths: { '$..m': '@not(1)@' } }, 'but got nothing'],
    [{ jsonSchema: { properties: { id: { type: 'string' } } } }, 'body.id: must be string'],
    [{ jsonSchema: { $async: true, required: ['total'] } }, "must have required property 'total'"],
    [{ xpath: { '/a': 1 } }, 'This is not XML'],
    [{ that: ['${status} > 1', '${status} < 400'] }, '${status} < 400 does not hold'],
  ])('%j', async (checks, difference) => {
    expect((await check(checks, { message })).difference).toContain(difference);
  });

  test('with no message, or no JSON', async () => {
    expect((await check({ status: 200 }, {})).difference).toContain('No message');
    expect(await differenceIn('<html>', { json: {} })).toBe('The body is not JSON.');
  });

  test('and shows no part of a long value', async () => {
    expect(await differenceIn('secret'.repeat(100), { text: 'x' })).toBe(
      'text: expected "x", but got a long string (size 600)',
    );
  });
});

describe('captures', () => {
  const message = { status: 200, headers: { ETag: 'e' }, text: '{"a":{"id":7},"b":7}' };

  test('are named by their key, and seen by later checks', async () => {
    const checks = { headers: { ETag: '@variable()@' }, paths: { '$.a.id': '@variable()@', b: '${id}' } };
    expect(await check(checks, { message })).toEqual({
      difference: undefined,
      variables: { ETag: 'e', id: 7 },
    });
  });

  test('are dropped if any check fails', async () => {
    expect((await check({ json: { b: '@variable(x)@' }, that: '${x} == 8' }, { message })).variables).toEqual(
      {},
    );
  });

  test('work in XML', async () => {
    const checks = { xml: '<a xmlns="urn:a" id="@variable()@"><b>@variable()@</b></a>' };
    const { variables } = await check(checks, { message: { text: '<a xmlns="urn:a" id="1"><b>2</b></a>' } });
    expect(variables).toEqual({ id: '1', b: '2' });
  });
});

test.each([
  ['@startsWith(b=)@', true],
  [['a=1', 'b=2'], true],
  ['c=3', false],
  [null, false],
])('a header that came twice, against %j', async (expected, passes) => {
  const message = { headers: { 'set-cookie': ['a=1', 'b=2'] } };
  const { difference } = await check({ headers: { 'Set-Cookie': expected } }, { message });
  expect(difference === undefined).toBe(passes);
});

test('an unknown variable is an error, not a difference', async () => {
  await expect(check({ variables: { id: 1 } }, {})).rejects.toThrow(ExpressionError);
});

describe('XML trees', () => {
  const xml = '<a xmlns="urn:a" x="1" y="2"><b>1 &lt; 2</b><c>@ignore@</c></a>';
  const actual =
    '<p:a xmlns:p="urn:a" y="2" x="1">\n<!-- note --><?pi x?><p:b> <![CDATA[1 < 2]]> </p:b><p:c><d/></p:c></p:a>';

  test('are equal but for prefixes, order of attributes, comments and CDATA', async () => {
    expect(await differenceIn(actual, { xml })).toBeUndefined();
    expect(await differenceIn(actual, { xml: 'a.xml' }, { files: { 'a.xml': xml } })).toBeUndefined();
  });

  test.each([
    ['urn:a', 'urn:b', '/: expected <{urn:a}a>, but got <{urn:b}a>'],
    [' y="2"', '', '/a/@y: expected "2", but got nothing'],
    [' y="2"', ' y="2" p:y="2"', '/a: did not expect the attribute {urn:a}y'],
    ['1 < 2', '3', '/a/b: expected "1 < 2", but got "3"'],
    ['<p:c>', '<e/><p:c>', '/a: expected 2 child elements, but got 3'],
    ['<p:c>', 'stray<p:c>', '/a: expected "", but got "stray"'],
  ])('differ if %s becomes %s', async (from, to, difference) => {
    expect(await differenceIn(actual.replace(from, to), { xml })).toBe(difference);
  });
});

describe('schemas', () => {
  test('an XML Schema includes other files', async () => {
    const files = {
      'xsd/main.xsd': `<schema ${XS}><include schemaLocation="../shared/types.xsd"/></schema>`,
      'shared/types.xsd': `<?xml version="1.0" encoding="UTF-16"?><schema ${XS}><element name="n" type="int"/></schema>`,
    };
    expect(await differenceIn('<n>1</n>', { xsd: 'xsd/main.xsd' }, { files })).toBeUndefined();
    expect(await differenceIn('<n>x</n>', { xsd: 'xsd/main.xsd' }, { files })).toContain(
      "'x' is not a valid value",
    );
  });

  test.each([{}, { $id: 'https://example.org/s/main.json' }])(
    'a JSON Schema with %j refers to other files',
    async (id) => {
      const files = {
        's/main.json': JSON.stringify({
          ...id,
          $schema: 'http://json-schema.org/draft-07/schema#',
          'x-own': 1,
          items: [{ $ref: 'parts/a.yaml' }],
        }),
        's/parts/a.yaml': '$ref: b.yaml#/$defs/mail',
        's/parts/b.yaml': '$defs: { mail: { format: email } }',
      };
      expect(await differenceIn('["a@b.org"]', { jsonSchema: 's/main.json' }, { files })).toBeUndefined();
      expect(await differenceIn('["a"]', { jsonSchema: 's/main.json' }, { files })).toBe(
        'body.0: must match format "email"',
      );
    },
  );

  test('patterns are kept apart and do not hang; a long integer is an integer', async () => {
    const jsonSchema = {
      prefixItems: [{ pattern: '^\\u0062$' }, { type: 'integer' }, { pattern: '^(a+)+$' }],
    };
    expect(await differenceIn('["b",12345678901234567891,"aa"]', { jsonSchema })).toBeUndefined();
    expect(await differenceIn(`["b",1,"${'a'.repeat(5000)}!"]`, { jsonSchema })).toContain(
      'body.2: must match pattern',
    );
  });
});

test.each([
  [{ json: { a: [1, '@isNumbr()@'] } }, ['json', 'a', 1], 1, 'Did you mean "isNumber"?'],
  [{ regex: ['a', '('] }, ['regex', 1], 0, 'Bad regular expression'],
  [{ paths: { '$[': 1 } }, ['paths', '$['], 0, 'Bad JSONPath'],
  [{ xml: '<a><b></a>' }, ['xml'], 0, 'This is not XML'],
  [{ xml: '<a>${nosuch()}</a>' }, ['xml'], 5, 'Unknown function'],
  [{ jsonSchema: { requierd: ['a'] } }, ['jsonSchema'], 0, 'unknown keyword: "requierd"'],
  [{ jsonSchema: { $ref: 'https://example.org/a.json' } }, ['jsonSchema'], 0, 'is not a file'],
  [{ xsd: `<schema ${XS}><element/></schema>` }, ['xsd'], 0, 'Bad XML Schema'],
  [
    { xsd: `<schema ${XS}><import namespace="urn:b" schemaLocation="b.xsd"/></schema>` },
    ['xsd'],
    0,
    'needs b.xsd',
  ],
])('%j is refused at load', async (checks, path, offset, message) => {
  expect(await loadError((language) => compiled(language, checks))).toMatchObject({
    path: ['expect', ...path],
    offset,
    message: expect.stringContaining(message),
  });
});

describe('sources', () => {
  const situation = { message: { text: '{"a":null}' } };

  test.each([
    { header: 'a' },
    { cookie: 'constructor' },
    { jsonPath: 'b' },
    { xpath: '/a' },
    { regex: 'z' },
    { regex: 'a|(b)' },
  ])('%j finds nothing, and fails or takes its default', async (source) => {
    await expect(take(source, situation)).rejects.toThrow(EvaluationFailure);
    expect(await take({ ...source, default: 0 }, situation)).toBe(0);
  });

  test('null is a value', async () => {
    expect(await take({ jsonPath: 'a', default: 0 }, situation)).toBeNull();
  });

  test('a wrong one is refused at load', async () => {
    await expect(take({ regex: '(a)', group: 2 }, situation)).rejects.toThrow('This has no group 2.');
    expect(() => sourceSchema.parse({ header: 'a', cookie: 'b' })).toThrow('exactly one');
    expect(() => sourceSchema.parse({ header: 'a', group: 1 })).toThrow('goes with regex');
  });
});
