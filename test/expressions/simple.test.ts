/** Camel's spellings, and Java's methods. */
import { describe, expect, test } from 'vitest';
import { EvaluationFailure, ExpressionError, Language } from '../../src/expressions/index.js';
import { holds, loadError, scopeOf, valueOf } from './harness.js';

const situation = {
  message: {
    headers: { kind: 'x', at: 86_400_000, 'kafka.KEY': 'k7', json: '{"a":1}' },
    body: { a: { b: 5 }, note: null, paid: true, URL: 'u', values: 'key', getA: 'own' },
  },
  variables: {
    word: 'Stateglass',
    ids: ['p', 'q'],
    sizes: [1, 2],
    csv: ',a,,b,,',
    prices: { tea: 3 },
    day: 0,
    odd: '$1.\\',
    'a.b': 'dotted',
  },
};
const gives = async (text, value) => expect(await valueOf(text, situation)).toEqual(value);

describe('prefixes', () => {
  test.each([
    ['${in.header.kind}${in.headers.kind}${in.header[KIND]}${in.headers["kind"]}', 'xxxx'],
    ['${in.header:kind}${ in.headers:kind }$simple{in.header.kind}', 'xxx'],
    ['${in.body}', situation.message.body],
    ['${in.headers}', situation.message.headers],
    ['${in.body.a.b} ${in.body[a][b]}', '5 5'],
    ['${in.body?.none.b}', null],
    ["${in.header.none ?: 'd'}", 'd'],
    ['${in.header.kind.toUpperCase()}', 'X'],
    ['${in.header.kafka.KEY} ${exchangeProperty.a.b}', 'k7 dotted'],
    ['${date:in.header.at+1d:yyyyMMdd} ${date:in.headers.at:d}', '19700103 2'],
    ['${property.word} ${exchangeProperty.word}', 'Stateglass Stateglass'],
    ['${property[ids][0]}${exchangeProperty:ids[1]}${exchangeProperty.prices[tea]}', 'pq3'],
    ['${exchangeProperties}', situation.variables],
    ['${exchangeProperty?.none[x]}', null],
    ['${exchangePropertyAs(day, String)}', '0'],
    ['${date:exchangeProperty.day:yyyy} ${date-with-timezone:property.day:GMT+2:HH}', '1970 02'],
    ['${jsonpath(exchangeProperty:prices, $.tea)} ${jq(in.header:json, .a)}', '3 1'],
  ])('%s', gives);

  test('what is missing behind one fails, and what is unknown is an error', async () => {
    await expect(valueOf('${in.header.none}', situation)).rejects.toThrow('There is no in.header.none.');
    expect(await holds('${in.header.none} == null', situation)).toBe(true);
    await expect(valueOf('${property.wrd}', situation)).rejects.toThrow('Did you mean "word"?');
  });

  test("a user's variable or a message's field of that name comes first", async () => {
    const variables = { in: { body: 1, header: 2 }, property: { word: 3 }, word: 'other', no: 0 };
    const text = '${in.body} ${in.header} ${property.word} ${word ? property:no} ${word ? in.header:no}';
    expect(await valueOf(text, { ...situation, variables })).toBe('1 2 3 {"word":3} 2');
    expect(await valueOf('${property.a}', { message: { fields: { property: { a: 4 } } } })).toBe(4);
  });

  test('a variable named like a prefix counts as read, but does not have to exist', () => {
    const language = new Language();
    language.template('${property.word} ${in.stock}');
    expect(language.variablesRead.map(({ name }) => name)).toEqual(['property', 'in']);
    expect([...language.variablesCaptured]).toEqual(['property']);
  });

  test('deep nesting compiles each key once', async () => {
    const text = `${'${property['.repeat(60)}a${']}'.repeat(60)}`;
    expect(await valueOf(text, { variables: { a: 'a' } })).toBe('a');
  });
});

describe('methods', () => {
  test.each([
    ['${word.substring(2, 4)} ${word.substring(5)}|${word.substring(10)}', 'at glass|'],
    ['${word.substring(${sizes[0]}, ${sizes[1]})}${word.charAt(0)}', 'tS'],
    ["${word.replace('S', 'X')} ${word.replace(s, $&)}", 'Xtateglass Stategla$&$&'],
    ["${ids[0].replace('', '-')}", '-p-'],
    ['${word.toString()} ${ids.toString()}', 'Stateglass ["p","q"]'],
    [
      "${word.replaceAll('[as]', '')} ${word.replaceFirst('(t)(x)?', '<$1$2$10\\$>')}",
      'Sttegl S<tt0$>ateglass',
    ],
    ["${csv.split(',')}", ['', 'a', '', 'b']],
    ["${csv.split(',', -1).size()} ${csv.split(',', 2)[1]} ${csv.split('.').size()}", '6 a,,b,, 0'],
    [
      '${word.indexOf(a)} ${word.indexOf(a, 3)} ${word.lastIndexOf(t)} ${word.lastIndexOf(S, -1)}',
      '2 7 3 -1',
    ],
    ["${word.contains(glass) && word.startsWith(at, 2) && word.endsWith('ss') && word.matches('S.*')}", true],
    [
      "${word.matches('S') || word.equals(stateglass) || word.startsWith(S, -1) || ids.contains('\"')}",
      false,
    ],
    ['${word.compareTo(State)} ${word.compareTo(T)} ${word.compareToIgnoreCase(STATEGLASS)}', '5 -1 0'],
    ["${word.toUpperCase().substring(5).concat(' ').stripTrailing().length()}", 5],
    ['${bodyAs(String).length()} ${mandatoryBodyAs(String).indexOf(b)}', '75 7'],
    ['${ids.get(1)} ${ids.indexOf(q)} ${ids.lastIndexOf(z)} ${ids.getFirst()}${ids.getLast()}', 'q 1 -1 pq'],
    ['${ids.containsAll(list(q, p))} ${ids.equals(${ids.subList(0, 2)})}', 'true true'],
    [
      '${prices.get(tea)} ${prices.getOrDefault(jam, 0)} ${prices.keySet()} ${prices.containsValue(3)}',
      '3 0 ["tea"] true',
    ],
    ['${prices.get(jam)}', null],
    ['${body.containsKey(note)} ${body.containsKey(none)}', 'true false'],
    ['${headers.get(KIND)} ${in.headers.containsKey(Kind)} ${prices.containsKey(TEA)}', 'x true false'],
    ['${body.getA().getB} ${body.isPaid()} ${body.getURL()}', '5 true u'],
    ['${body.values} ${body.getA} ${body?.isPaid}${body?.[getPaid]}${body?.size}', 'key own '],
    ['${body.note?.substring(1).trim()}', null],
    ['${header.none?.toUpperCase()}', null],
    ['${uppercase(${body.note})}', null],
    ["${unset.substring(1) ?: word.substring(99) ?: 'd'}", 'd'],
  ])('%s', gives);

  test.each([
    '${word.substring(11)}',
    '${word.substring(4, 2)}',
    '${word.charAt(10)}',
    '${word?.substring(11)}',
    '${ids.get(2)}',
    '${ids.get(-1)}',
    '${word.get(0)}',
    '${ids.keySet()}',
    '${body.note.toString()}',
    '${body.none.contains(a)}',
    '${body.getNone()}',
    '${body.getConstructor()}',
    '${word.repeat(200000)}',
    `\${word${".replace('', 0123456789)".repeat(6)}}`,
    "${word.repeat(1000).replaceAll('.', ${word.repeat(1000)})}",
  ])('%s fails', async (text) => {
    await expect(valueOf(text, situation)).rejects.toThrow(EvaluationFailure);
  });

  test.each([
    ['${word.subString(1)}', 'Did you mean "substring"?'],
    ['${word.pad(3)}', 'Unknown method "pad"'],
    ['${word.constructor(1)}', 'Unknown method'],
    ['${word.replace(a)}', 'replace() takes 2 arguments, not 1.'],
    ['${word.substring(-1)}', 'is not from 0'],
    ["${word.split('(?=a)')}", 'Lookaround'],
    ["${word.replaceAll(a, '$1')}", 'has no group 1'],
    ["${word.replaceAll(a, '$')}", 'Write \\$ for the sign.'],
  ])('%s is refused at load', async (text, message) => {
    expect((await loadError((language) => language.template(text))).message).toContain(message);
  });

  test.each([
    ['${word.replaceAll(S, ${odd})}', '$1.\\tateglass'],
    ["${word.replaceFirst('(S)', '$1${odd}')}", 'S$1.\\tateglass'],
    ['${word.split(${odd.charAt(2)})}', ['Stateglass']],
    ['${prices.get(constructor)}${prices.containsKey(__proto__)}', 'false'],
  ])('take values as data: %s', gives);

  test('with empty parentheses, a function comes first', async () => {
    const language = new Language({ functions: { toString: () => 'mine', getName: (value) => `${value}!` } });
    const template = language.template('${word.toString()} ${word.getName()} ${word.strip()}');
    expect(template.text(scopeOf(situation))).toBe('mine Stateglass! Stateglass');
    const text = '${a.length()} ${a.length} ${a.split()} ${body?.none.size()} ${body.none.isEmpty()}';
    expect(await valueOf(text, { ...situation, variables: { a: 'é,b' } })).toBe('4 3 ["é","b"] 0 true');
    await expect(valueOf('${word.nothing()}', situation)).rejects.toThrow(ExpressionError);
  });
});

test.each([
  ["${join('&','k=','${ids}')}", 'k=p&k=q'],
  ["${join('${ids}', '+')}", 'p+q'],
  ["${join(',', '', '${body?.none}')}", ''],
  ["${skip(1, '${ids}')} ${collate(1, '${ids}')}", '["q"] [["p"],["q"]]'],
  ["${size('${ids}')} ${isEmpty('${empty(list)}')} ${keys('${prices}')}", '2 true ["tea"]'],
  ["${sum('${sizes}')} ${max('${sizes}')}", '3 2'],
  ["${'p' in '${ids}'}", true],
  ["${list('${ids}', '${day}')}", ['["p","q"]', '0']],
  ["${skip(1, 'a,${word}')}", ['Stateglass']],
])('an expression alone in quotes keeps its value only where a list is wanted: %s', gives);

describe('a body that is null or missing', () => {
  test.each([
    [{ body: null }],
    [{ text: 'null' }],
    [{ text: '', body: null }],
    [{}],
    [{ status: 204, text: '' }],
    [undefined],
  ])('fails mandatoryBodyAs: %j', async (message) => {
    await expect(valueOf('${mandatoryBodyAs(String)}', { message })).rejects.toThrow(EvaluationFailure);
  });

  test('is not an empty text, or a false value', async () => {
    for (const text of ['', '0', 'false', '"null"'])
      expect(await valueOf('${mandatoryBodyAs(String)}', { message: { status: 200, text } })).toBe(text);
  });

  test('stays null in a conversion', async () => {
    const nulls = { message: { body: null, headers: { h: null } }, variables: { v: null } };
    const text = '${list(bodyAs(String), headerAs(h, String), variableAs(v, int))}';
    expect(await valueOf(text, nulls)).toEqual([null, null, null]);
  });
});

test('the word null in plain text is a body', async () => {
  const message = { headers: { 'content-type': 'text/plain' }, text: 'null' };
  expect(await valueOf('${mandatoryBodyAs(String)}', { message })).toBe('null');
});
