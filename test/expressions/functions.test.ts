import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { EvaluationFailure, Language } from '../../src/expressions/index.js';
import { differenceOf, scopeOf, valueOf } from './harness.js';

test.each([
  ['${substring(4)}', 'stateglass', 'eglass'],
  ['${substring(-4)}', 'stateglass', 'stateg'],
  ['${substring(1,-1)}', '"quoted"', 'quoted'],
  ['${substring(50)}|${substring(-50)}', 'short', '|'],
  ['citrus:substring(12345, 3)', '', '45'],
  ["${substringBetween('b', 'd')}", 'abcde', 'c'],
  ['${substringAfter(z)}', 'abc', null],
  ['${replace(&quot; , &apos;)}', 'a "b"', "a 'b'"],
  ['${replace(b, &empty;)}', 'abc', 'ac'],
  ['${replace(b, $&)}', 'abc', 'a$&c'],
  ["${translate(${body}, '(b)', $1)}", 'abc', 'a$1c'],
  ['${concat(!)}', 'hi', 'hi!'],
  ['${split(;)}', 'a;b,c', ['a', 'b,c']],
  ['${split(${body})}', 'a;b,c', ['a;b', 'c']],
  ['${join()} ${join(-)} ${join(${body}, +)}', '[1,2]', '1,2 1-2 1+2'],
  ['${skip(1)}', 'a,b', ['b']],
  ['${pad(ab, 4)}|', '', 'ab  |'],
  ['${round(-0.2)}', '', 0],
  ['${bodyAs(String)}', '{ "a": 1 }', '{ "a": 1 }'],
  ['${prettyBody}', '<a> <b>1</b></a>', '<a>\n  <b>1</b>\n</a>'],
  ['${prettyBody}', 'plain <', 'plain <'],
  ['${hash()}', 'abc', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
  ['${cdataSection()}', 'a]]>b', '<![CDATA[a]]]]><![CDATA[>b]]>'],
  ["citrus:changeDate('2021-03-31', '-1M+2d', 'yyyy-MM-dd')", '', '2021-03-02'],
  ["${date(0, +1h30m-100, 'yyyy-MM-dd'T'HH:mm:ss.SSSXXX')}", '', '1970-01-01T01:29:59.900Z'],
  [
    "${date(${body}, 0, 'EEE D u hh a Z XXX', Asia/Kolkata)}",
    'Sun, 04 Feb 2024 12:00:00 GMT',
    'Sun 35 7 05 PM +0530 +05:30',
  ],
  ['${date(${body})}', '2024-01-01T02:00:00+02:00', '2024-01-01T00:00:00.000Z'],
  ['${jsonpath($.a[0,1])}', '{"a":[4,5,6]}', [4, 5]],
  ['citrus:jsonPath(\'{ "a": { "b": 1 } }\', \'$.a.keySet()\')', '', ['b']],
  ['${jq(.a, .b)}', '{"a":1,"b":"x\\ny"}', [1, 'x\ny']],
  ['${jq(-.a)}', '{"a":1}', -1],
  ['${xpath(node-set://b)}', '<a><b>1</b><b>2</b></a>', ['1', '2']],
  ['${xpath(number:/a)} ${xpath(boolean:/z)}', '<a>1.50</a>', '1.5 false'],
  ['${xpath(/{urn:x}a/p:b/@c)}', '<a xmlns="urn:x"><p:b xmlns:p="urn:y" c="d"/></a>', 'd'],
  ['${xpath(/a)}', '<?xml version="1.0" encoding="ISO-8859-1"?><a>é€</a>', 'é€'],
  ['${xpath(/a)}', '<!DOCTYPE a [<!ENTITY e "inner">]><a>&e;</a>', 'inner'],
])('%s on %j', async (template, text, value) => {
  expect(await valueOf(template, { message: { text } })).toEqual(value);
});

test.each([
  ['${jsonpath($.a)}', 'not json'],
  ['${jsonpath($.a)}', '{}'],
  ['${jq(.a.b)}', '{"a":1}'],
  ['${jq(.[])}', '[]'],
  ['${xpath(/a)}', '{}'],
  ['${xpath(/a)}', ''],
  ['${xpath(/p:a)}', '<a/>'],
  ['${xpath(/a)}', '<a>'.repeat(5000) + '</a>'.repeat(5000)],
  ['${divide(1, ${body})}', '0'],
  ['${average(${body})}', '[]'],
  ['${randomString(${body})}', '1e12'],
  ['${date(${body})}', 'soon'],
  ['${base64Decode()}', '%%%'],
])('%s fails, case %#', async (template, text) => {
  await expect(valueOf(template, { message: { text } })).rejects.toThrow(EvaluationFailure);
  expect(process.exitCode).toBeFalsy();
});

test('a query reads a header or a variable', async () => {
  const situation = { message: { headers: { h: '{"a":1}' } }, variables: { v: { a: 2 } } };
  expect(await valueOf('${jsonpath(header:h, $.a)} ${jq(variable:v, .a)}', situation)).toBe('1 2');
});

test('any text enters a query as that text', async () => {
  const language = new Language();
  const templates = [
    '${jsonpath(${json}, $[?@ == ${v}].size())}',
    "${jsonpath(${json}, $[?@ == '${v}'].size())}",
    '${jq(${json}, map(select(. == ${v})) | length)}',
    '${jq(${json}, map(select(. == "${v}")) | length)}',
    "${xpath('<a><b>${escapeXml(${v})}</b><b>other</b></a>', count(//b[. = ${v}]))}",
    "${xpath('<a><b>x${escapeXml(${v})}</b><b>other</b></a>', count(//b[. = 'x${v}']))}",
  ].map((text) => language.template(text));
  await language.prepare();
  const piece = fc.constantFrom(
    '"',
    "'",
    '\\',
    '\\(',
    ')',
    ']',
    ' or ',
    '||',
    '1',
    '$',
    '\n',
    'é',
    '😀',
    '{a}',
    '#',
    'f(',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 6 }), (v) => {
      const scope = scopeOf({ variables: { v, json: [v, 'other'] } });
      expect(templates.map((template) => template.value(scope))).toEqual([1, 1, 1, 1, 1, 1]);
    }),
    { numRuns: 30 },
  );
});

describe('XML', () => {
  test('loads no external entity', async () => {
    const path = scopeOf({ files: { 'outside.txt': 'outside' } }).file('outside.txt');
    const text = `<!DOCTYPE a [<!ENTITY e SYSTEM "file://${path}">]><a>[&e;]</a>`;
    expect(await valueOf('${xpath(/a)}', { message: { text } })).toBe('[]');
  });

  test('refuses entities that multiply', async () => {
    const entities = Array.from({ length: 10 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
    const text = `<!DOCTYPE a [<!ENTITY e0 "text">${entities.join('')}]><a>&e10;</a>`;
    await expect(valueOf('${xpath(/a)}', { message: { text } })).rejects.toThrow(EvaluationFailure);
  });
});

test('random values follow the seed', async () => {
  const draw = (seed) =>
    valueOf('${uuid()} ${random(1000)} ${randomString(8, MIXED, true)} ${randomNumber(5, false)}', { seed });
  expect(await draw(5)).toBe(await draw(5));
  expect(await draw(5)).not.toBe(await draw(6));
  expect(await draw(5)).toMatch(
    /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12} \d+ \w{8} \d{1,5}$/,
  );
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\uFEFFcafé ${a}')],
  ['UTF-16', Buffer.from('\uFEFFcafé ${a}', 'utf16le')],
  ['UTF-16 without a mark', Buffer.from('café ${a}', 'utf16le').swap16()],
])('readFile reads %s', async (_, content) => {
  expect(await valueOf('${readFile(a.txt)}', { files: { 'a.txt': content } })).toBe('café ${a}');
});

test('readFile reads all of Windows-1252, and warns once', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const files = { 'a.txt': Buffer.from('\x93\x80\x85\x94 café', 'latin1') };
  expect(await valueOf('${readFile(a.txt)}|${readFile(a.txt)}', { files })).toBe('“€…” café|“€…” café');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^a.txt is not UTF-8/), 'StateglassWarning']]);
  warn.mockRestore();
});

test('readFile keeps line breaks and zero bytes, and refuses UTF-16 that is cut short', async () => {
  const files = { 'a.txt': 'ACK\r\n\r\n\0', 'cut.txt': Buffer.from('\uFEFFab', 'utf16le').subarray(0, -1) };
  expect(await valueOf('${readFile(a.txt)}', { files })).toBe(files['a.txt']);
  await expect(valueOf('${readFile(cut.txt)}', { files })).rejects.toThrow(/^cut.txt: .*damaged/);
});

test('a file that is not there is an error', async () => {
  await expect(valueOf('${readFile(none.txt)}')).rejects.toMatchObject({ code: 'FILE_ACCESS' });
});

test.each([
  ["@isWeekday(MONDAY('yyyy-MM-dd'))@", '2024-03-04', '2024-03-05'],
  ["@matchesDatePattern('yyyy-MM-dd'T'HH:mm:ssXXX')@", '2024-03-04T10:00:00Z', '2024-03-04T25:00:00Z'],
  ["@dateRange('01-03-2024', '09-03-2024', 'dd-MM-yyyy')@", '05-03-2024', 'never'],
  ['@matches([a-c]{1,2}(x|y))@', 'abx', 'abz'],
  ['@assertThat(contains(a,b))@', ['b', 'a'], ['a']],
  ['@greaterThan(${n})@', 3, 2],
  ["@matchesXml('<a b='${n}'>@startsWith('x')@</a>')@", '<a b="2">xy</a>', 'no XML'],
  ["${'@ignore@'}", '@ignore@', 'other'],
  ['@ada and @bob', '@ada and @bob', 'other'],
])('%s accepts %j but not %j', async (expected, good, bad) => {
  expect(await differenceOf(expected, good, { variables: { n: 2 } })).toBeUndefined();
  expect(await differenceOf(expected, bad, { variables: { n: 2 } })).toBeDefined();
});
