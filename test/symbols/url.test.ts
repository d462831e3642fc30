import { expect, it } from 'vitest';
import { EvaluationFailure, Language } from '../../src/expressions/index.js';
import { compileUrl } from '../../src/symbols/url.js';

const urlOf = (source: string, value: string) =>
  compileUrl(new Language().template(source))(
    { variable: () => value } as never,
    new URL('http://shop.test/api'),
  ).href;

it.each([
  ['', '', 'http://shop.test/api'],
  ['/todos', '', 'http://shop.test/api/todos'],
  [
    'todos/${x}?q=${x}',
    'a/b?&#é %',
    'http://shop.test/api/todos/a%2Fb%3F%26%23%C3%A9%20%25?q=a%2Fb%3F%26%23%C3%A9%20%25',
  ],
  ['/a${x}b?q=${x}', '..', 'http://shop.test/api/a..b?q=..'],
  ['/${x}/b', '', 'http://shop.test/api//b'],
  ['${x}', '/next?page=a%20b', 'http://shop.test/next?page=a%20b'],
  ['${x}', 'http://shop.test/a', 'http://shop.test/a'],
])('%j with %j is %s', (source, value, url) => {
  expect(urlOf(source, value)).toBe(url);
});

it.each([
  ['/todos/${x}', '..'],
  ['/todos/${x}${x}/a', '.'],
  ['${x}', '//other.test/'],
  ['${x}', 'https://shop.test/'],
])('%j with %j fails', (source, value) => {
  expect(() => urlOf(source, value)).toThrow(EvaluationFailure);
});
