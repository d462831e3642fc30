import { describe, expect, test } from 'vitest';
import { EvaluationFailure, ExpressionError, Language } from '../../src/expressions/index.js';
import { differenceOf, holds, loadError, scopeOf, valueOf } from './harness.js';

const reply = (text, more = {}) => ({ message: { status: 200, text }, ...more });

describe('templates', () => {
  test('show drivers which parts are computed', () => {
    const template = new Language().template('/a b/${name}?q=${name}');
    const scope = scopeOf({ variables: { name: 'x/y' } });
    expect(template.parts.map((part) => (typeof part === 'string' ? part : part(scope)))).toEqual([
      '/a b/',
      'x/y',
      '?q=',
      'x/y',
    ]);
    expect(
      template.text(scope, (text, before) => (before.includes('?') ? text : encodeURIComponent(text))),
    ).toBe('/a b/x%2Fy?q=x/y');
    expect(template.constant).toBeUndefined();
  });

  test.each(['', 'costs $5', '{"a":{"b":1}}', '{{name}}', 'C:\\new', 'a++', 'citrus: a fruit', '$.a[0]'])(
    '%j is plain text',
    (text) => {
      expect(new Language().template(text).constant).toBe(text);
    },
  );

  test.each([
    ['${n}++', 2],
    ['next ${n}-- it is', 'next 0 it is'],
    ['--${n}--', '--1--'],
    ['${n}++x', '1++x'],
    ['${n}++${n}', '1++1'],
    ['${list(007, 1.50, 1e3, true, null, -2)}', ['007', '1.50', '1e3', true, null, -2]],
    ['${list(a (b, c), [1, 2])}', ['a (b, c)', '[1, 2]']],
    ['${concat(\'it\'s \', "a \\"b\\"")}', 'it\'s a "b"'],
    ['${ n }', 1],
    ['[${none?.a}]', '[]'],
    ['${none ?: nor ?: n}', 1],
    ['/a/${none?:0}', '/a/0'],
    ['${iif(${n} == 1, yes, ${unknown})}', 'yes'],
    ['${iif(${n} > 5, a, ${iif(${n} > 0 && ${n} < 2, b, c)})}', 'b'],
    ['${n range -2..1}', true],
  ])('%s gives %j', async (text, value) => {
    expect(await valueOf(text, { variables: { n: 1 } })).toEqual(value);
  });

  test('an output names what is missing, but an unknown variable stays an error', () => {
    const language = new Language();
    expect(language.template('${status} ${body.a}').output(scopeOf(reply('{}')))).toBe('200 <missing>');
    expect(() => language.template('${a}').output(scopeOf())).toThrow(ExpressionError);
  });

  test('a value is a fresh copy with typed leaves and computed keys', () => {
    const value = new Language().value(JSON.parse('{"k${n}":["${n}","n${n}",null],"__proto__":{"a":1}}'));
    const scope = scopeOf({ variables: { n: 1 } });
    expect(JSON.stringify(value(scope))).toBe('{"k1":[1,"n1",null],"__proto__":{"a":1}}');
    expect(value(scope)).not.toBe(value(scope));
  });
});

describe('conditions', () => {
  const situation = {
    message: { headers: { n: '100', word: 'Gold', blank: '' }, text: '{"a":[1],"b":[1],"zero":0}' },
  };

  test.each([
    ['${header.n} == 100', '${header.n} != 100'],
    ["${header.n} == '100'", "${header.n} == '100.0'"],
    ['${header.n} > 99', '${header.n} < 99'],
    ['99 < ${header.n}', '${header.n} >= 101'],
    ['${header.n}==100', '${header.n}<=99'],
    ['${header.word} =~ gOLD', '${header.word} !=~ gOLD'],
    ['${header.word} !~~ x', '${header.word} !~~ OL'],
    ['${header.word} not contains x', '${header.word} !contains ol'],
    ['${header.word} !startsWith g', '${header.word} !endsWith d'],
    ['${header.word} > Amber', '${header.word} > 5'],
    ["${header.n} regex '\\\\d{3}'", "${header.n} regex '\\d'"],
    ["${header.blank} in ',,a'", "${header.word} in 'Golden,b'"],
    ['${header.n} in 1,100', '${header.n} !in 1,100'],
    ["${header.n} range '100..199'", '${header.n} !range 1..100'],
    ["${header.n} is 'java.lang.String'", '${header.n} is Integer'],
    ['${header.none} == null', '${header.blank} == null'],
    ['${header.none} != 0', '${body.zero} == null'],
    ['${header.none} !contains a', '${header.none} < 1'],
    ['${header.word}', '${header.none}'],
    ['${body.a} == ${body.b}', '${body.zero} == ${header.blank}'],
    ['true || false && false', '(true || false) && false'],
    ['true || ${unknown}', 'false && ${unknown}'],
  ])('%s, but not %s', async (yes, no) => {
    expect([await holds(yes, situation), await holds(no, situation)]).toEqual([true, false]);
  });
});

describe('mistakes', () => {
  test.each([
    ['ab ${body.a', 3, 'The "}" that closes this is missing.'],
    ['${}', 2, 'Expected a value'],
    ['${body.}', 7, 'Expected a name'],
    ["${trim('a)}", 7, 'The "\'" that closes this is missing.'],
    ['x ${upercase(a)}', 4, 'Unknown function "upercase". Did you mean "uppercase"?'],
    ['${constructor(a)}', 2, 'Unknown function'],
    ['${n contians 1}', 4, 'Did you mean "contains"?'],
    ['${a and b}', 4, 'Write "&&".'],
    ['${trim(a, b)}', 2, 'trim() takes 0 to 1 arguments, not 2.'],
    ['${trim(body.name)}', 7, 'Write ${body.name} for the value'],
    ['${pad(a, wide)}', 9, '"wide" is not a number.'],
    ['${randomString(2000000)}', 15, 'not from 1 to 1000000'],
    ['${random(5, 5)}', 2, 'No number is from 5 up to 5.'],
    ['${map(a)}', 2, 'a value for each key'],
    ["${n is 'strng'}", 7, 'Did you mean "string"?'],
    ["${n regex '(?=a)'}", 10, 'Lookaround and backreferences are not supported.'],
    ['${jsonpath($.a[)}', 11, 'Bad JSONPath'],
    ['${jsonpath(${path})}', 11, 'never run'],
    ['${jq(.a | nosuch)}', 5, 'nosuch/0 is not defined'],
    ['${xpath(/a[)}', 8, 'Bad XPath'],
    ["${xpath(/a[ends-with(., 'x')])}", 8, 'XPath 1.0 has no function ends-with()'],
    ['${currentDate(yyyy-qq)}', 14, '"qq" is not a field'],
    ['${date:now+1x}', 10, 'not a shift of time'],
    ['${date(now, 0, HH, Mars/Base)}', 19, 'not a time zone'],
    ['${'.repeat(10_000), 130, 'nested more than 64 deep'],
    ['x'.repeat(1_000_001), 0, 'longer than 1000000'],
  ])('case %#', async (text, offset, message) => {
    const error = await loadError((language) => language.value({ a: [text] }, ['json']));
    expect(error).toMatchObject({
      code: 'INVALID_PROJECT',
      path: ['json', 'a', 0],
      offset,
      message: expect.stringContaining(message),
    });
  });

  test.each([
    ['status == 200', 'Write ${status} for the value'],
    ['done', 'Write ${done} for the value'],
    ['${status} = 200', 'Expected an operator'],
    ['${status} ==', 'Expected a value'],
    ['!'.repeat(10_000), 'nested more than 64 deep'],
  ])('in a condition, case %#', async (text, message) => {
    expect((await loadError((language) => language.condition(text))).message).toContain(message);
  });

  test('an unknown matcher, and a value that holds itself', async () => {
    expect((await loadError((language) => language.pattern('@ignor@'))).message).toContain(
      'Did you mean "ignore"?',
    );
    const loop: unknown[] = [];
    loop.push(loop);
    expect((await loadError((language) => language.value(loop))).message).toContain('more than 256 deep');
    expect((await loadError((language) => language.pattern(loop))).message).toContain('more than 256 deep');
  });

  test('an unknown variable is an error with its place, in a condition too', async () => {
    const error = { offset: 4, message: 'Unknown variable "tokn". Did you mean "token"?' };
    await expect(valueOf('a ${tokn}', { variables: { token: 1 } })).rejects.toMatchObject(error);
    await expect(holds('${tokn} == null')).rejects.toThrow(ExpressionError);
  });

  test('the variables that must exist are listed', () => {
    const language = new Language();
    language.template('${a}{{$b}}${c ?: 1}${status}', ['x']);
    language.pattern({ id: '@variable()@' });
    expect(language.variablesRead).toEqual([
      { name: 'a', path: ['x'], offset: 2 },
      { name: 'b', path: ['x'], offset: 4 },
    ]);
    expect([...language.variablesCaptured]).toEqual(['id']);
  });
});

describe('what a system sent', () => {
  test('is never evaluated', async () => {
    const text = '${env.KEY} {{$a}} citrus:uuid()';
    expect(await valueOf('${concat(${body}, !)}', reply(text))).toBe(`${text}!`);
    expect(await differenceOf('${body}', 'x', reply('@ignore@'))).toBe('expected "@ignore@", but got "x"');
    expect(await holds("abc regex '${body}'", reply('.*'))).toBe(false);
    expect(await holds("'a.(' regex 'a${body}'", reply('.('))).toBe(true);
  });

  test.each([
    'body.constructor',
    'body.__proto__',
    'body.a.push',
    'body.s.toString',
    'header.constructor',
    'jsonpath($.constructor)',
  ])('does not lead from %s to a prototype', async (path) => {
    await expect(
      valueOf(`\${${path}}`, { message: { headers: {}, text: '{"a":[],"s":""}' } }),
    ).rejects.toThrow(EvaluationFailure);
  });

  test('may use any key, and long ids', async () => {
    const situation = reply(
      '\uFEFF{"__proto__":1,"size":2,"id":12345678901234567891,"s":"a\\"12345678901234567891","f":1.5e30}',
    );
    expect(await valueOf('${body.__proto__} ${body.size} ${body.id} ${body.s} ${body.f}', situation)).toBe(
      '1 2 12345678901234567891 a"12345678901234567891 1.5e+30',
    );
    expect(await holds('${body.id} == 12345678901234567890', situation)).toBe(false);
  });

  test.each([
    ['${body.next} > ${body.id}', true],
    ['${body.next} <= ${body.id}', false],
    ['${body.next} == 9007199254740992', false],
    ['${body.id} == 9007199254740992', true],
    ['${body.round} == 12345678901234567000', true],
  ])('has long ids that compare by all their digits: %s', async (condition, expected) => {
    const situation = reply('{"id":9007199254740992,"next":9007199254740993,"round":12345678901234567000}');
    expect(await holds(condition, situation)).toBe(expected);
  });

  test('fails the step if it is too deep, or has not come', async () => {
    await expect(valueOf('${body}', reply('['.repeat(50_000) + ']'.repeat(50_000)))).rejects.toThrow(
      'nested more than 256',
    );
    await expect(valueOf('${status}')).rejects.toThrow(EvaluationFailure);
  });

  test('cannot make a regular expression hang', async () => {
    const text = `${'a'.repeat(5000)}!`;
    expect(await holds("${body} regex '(a+)+'", reply(text))).toBe(false);
    expect(await valueOf("${jsonpath($[?match(@, '(a+)+')])}", reply(`["${text}","aa"]`))).toEqual(['aa']);
  });
});

describe("a project's own functions and matchers", () => {
  const language = new Language({
    functions: {
      twice: (n) => 2 * n,
      trim: () => 'mine',
      late: async () => 1,
      broken: () => JSON.parse('{'),
    },
    matchers: { multipleOf: (actual, n) => actual % n === 0 },
  });
  const run = (text) => language.template(text).value(scopeOf());

  test('join the tables', () => {
    expect(run('${twice(twice(2))} ${trim(a)}')).toBe('8 mine');
    const pattern = language.pattern('@not(multipleOf(twice(2)))@');
    expect([pattern(6, scopeOf()), pattern(8, scopeOf())]).toEqual([undefined, expect.any(String)]);
  });

  test('give errors, never failures', () => {
    expect(() => run('${broken() ?: 1}')).toThrow('The function "broken" threw');
    expect(() => run('${late()}')).toThrow('must be synchronous');
  });
});

test('a declared field that the last message lacks is a failure, and any other name an error', () => {
  const language = new Language();
  const [code, typo] = [language.template('${code}'), language.template('${kode}')];
  language.declareFields(['code']);
  const scope = scopeOf(reply(''));
  expect(code.output(scope)).toBe('<missing>');
  expect(() => code.value(scope)).toThrow(EvaluationFailure);
  expect(() => typo.value(scope)).toThrow(ExpressionError);
});
