import { describe, expect, test } from 'vitest';
import { check, differenceIn } from './harness.js';

const BODIES = {
  JSONPath: (values, matcher) =>
    differenceIn(JSON.stringify({ rows: values.map((n) => ({ n })) }), { paths: { '$..n': matcher } }),
  XPath: (values, matcher) =>
    differenceIn(`<rows>${values.map((n) => `<n>${n}</n>`).join('')}</rows>`, { xpath: { '//n': matcher } }),
};

describe.each(Object.entries(BODIES))('on what %s finds', (_, difference) => {
  // Each row lists what passes and what fails.
  test.each([
    ['assertThat(hasSize(2))', [['a', 'b']], [['ab'], ['ab', 'cd', 'ef'], []]],
    ['hasSize(1)', [['abc']], [['a', 'b'], []]],
    ['hasSize(0)', [[]], [['']]],
    ['is(hasItem(a))', [['b', 'a'], ['a']], [['b'], []]],
    ['hasItems(a, startsWith(b))', [['c', 'b1', 'a']], [['a', 'c'], []]],
    ['everyItem(startsWith(a))', [['a1', 'a2'], []], [['a1', 'b']]],
    ['containsInAnyOrder(b, a)', [['a', 'b']], [['a'], ['a', 'b', 'a']]],
    ['not(hasItem(a))', [['b', 'c'], []], [['b', 'a']]],
    ['not(anyOf(hasSize(0), hasItem(a)))', [['b']], [[], ['b', 'a']]],
    ['allOf(hasSize(2), startsWith(a))', [['a1', 'a2']], [['a1', 'b'], ['a1'], []]],
    ['anyOf(hasSize(0), startsWith(a))', [[], ['a1', 'a2']], [['a1', 'b']]],
    ['anyOf(empty(), nullValue())', [[], ['', ' ']], [['', 'a']]],
    ['not(empty())', [['a', 'b']], [[], ['a', '']]],
    [
      'assertThat(contains(a, b))',
      [
        ['a', 'b'],
        ['ab', 'ba'],
      ],
      [['b', 'a'], ['a', 'b', 'c'], []],
    ],
    ['contains(a)', [['ab', 'ca']], [['a', 'b']]],
    ['containsString(a, b)', [['ab']], [['a', 'b']]],
    ['anyOf(a, b)', [['a', 'b']], [['a', 'c'], []]],
    ['isOneOf(a, b)', [['b', 'a', 'a']], [['a', 'c'], []]],
    ['not(a)', [['b', 'c']], [['b', 'a'], []]],
  ])('%s', async (matcher, passing, failing) => {
    for (const values of passing) expect(await difference(values, `@${matcher}@`)).toBeUndefined();
    for (const values of failing) expect(await difference(values, `@${matcher}@`)).toContain('expected');
  });
});

test.each([
  ['hasItem(x)', [['x'], ['y', 'x']], true],
  ['hasItem(x)', [['x'], ['y']], false],
  ['hasSize(1)', [['x'], ['y']], true],
  ['hasSize(2)', [['x'], ['y']], false],
  ['hasSize(2)', [['x', 'y']], true],
  ['anyOf(nullValue(), hasItem(x))', [['x'], null], true],
  ['not(hasItem(x))', [['x'], null], false],
  ['hasSize(3)', [['x'], 1, {}], true],
  ['hasSize(2)', [{ a: 1 }, { a: 2 }], true],
  ['hasItem(hasEntry(a, 2))', [{ a: 1 }, { a: 2 }], true],
  ['hasEntry(a, 2)', [{ a: 1 }, { a: 2 }], false],
  ['hasKey(a)', [{ a: 1 }, { a: 2 }], true],
])('%s on the values %j', async (matcher, values, passes) => {
  expect((await BODIES.JSONPath(values, `@${matcher}@`)) === undefined).toBe(passes);
});

test('a path to one value gives a matcher that value', async () => {
  expect(await differenceIn('{"n":"abc"}', { paths: { n: '@hasSize(3)@' } })).toBeUndefined();
  expect(await differenceIn('<n>abc</n>', { xpath: { 'string:/n': '@hasSize(3)@' } })).toBeUndefined();
  for (const matcher of ['@hasSize(0)@', '@empty()@', '@not(hasItem(a))@'])
    expect(await differenceIn('{}', { paths: { n: matcher } })).toContain('but got nothing');
});

test('a difference shows what the matcher tested', async () => {
  expect(await BODIES.XPath(['a', 'b'], '@not(hasItem(b))@')).toBe(
    '//n: expected @not(hasItem(b))@, but got ["a","b"]',
  );
  expect(await BODIES.XPath(['a', 'b'], '@not(b)@')).toBe('//n: expected @not(b)@, but got "b"');
});

test('a variable takes a value, not the list', async () => {
  const paths = { '$..id': '@allOf(hasSize(1), variable())@' };
  expect((await check({ paths }, { message: { text: '[{"id":7}]' } })).variables).toEqual({ id: 7 });
});

test.each([
  ['<o><n>abc</n></o>', '/o/n', '@hasSize(3)@', true],
  ['<o><n/></o>', '/o/n', '@hasSize(greaterThan(0))@', false],
  ['<o/>', '/o/n', '@empty()@', false],
  ['<o><n>abc</n></o>', '/o/n', '@hasItem(abc)@', true],
  ['<o><n>abc</n></o>', 'node-set:/o/n', '@hasSize(1)@', true],
  ['<o><n>abc</n><n/></o>', '/o/n', '@hasSize(2)@', true],
])('in %s, the plain path %s with %s gives %s', async (xml, path, matcher, passes) => {
  expect((await differenceIn(xml, { xpath: { [path]: matcher } })) === undefined).toBe(passes);
});
