import { describe, expect, test } from 'vitest';
import { valueOf } from '../../expressions/harness.js';
import { differenceIn, take } from './harness.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const messageOf = (text, type?) => ({ text, headers: type && { 'Content-Type': type } });
const found = (text, xpath, type?) =>
  take({ xpath, all: true, namespaces: { h: XHTML } }, { message: messageOf(text, type) });

test('a form gives its token to a capture, a check and the function', async () => {
  const text = '<!doctype html><form><input type=hidden name=csrf value="a&amp;b="><br></form>';
  const xpath = "//input[@name='csrf']/@value";
  expect(await take({ xpath }, { message: { text } })).toBe('a&b=');
  expect(await take({ xpath, from: '${page}' }, { variables: { page: text } })).toBe('a&b=');
  expect(await differenceIn(text, { xpath: { [xpath]: 'a&b=' } })).toBeUndefined();
  expect(await valueOf(`\${xpath(${xpath})}`, { message: { text } })).toBe('a&b=');
});

describe('XPath finds', () => {
  const xhtml = (body) =>
    `<html xmlns="${XHTML}"><head><script src="a.js"/></head><body>${body}</body></html>`;

  test.each([
    ['unclosed tags', '<ul><li>a<li>b</ul>', '/ul/li', ['a', 'b']],
    ['entities', '<p>&euro;&nbsp;&#x41; & &nope;', '//p', ['€\u00a0A & &nope;']],
    [
      'a script as text',
      '<html><script>if (a<b) c("<p>")</script><p>x',
      '//script|//p',
      ['if (a<b) c("<p>")', 'x'],
    ],
    ['names that XML forbids', '<div @click=a :b=c 1=d id=e>', "//@*[name()='@click']|//@id", ['a', 'e']],
    ['names with a prefix', '<div v-on:tap=a><fb:like>b</fb:like>', '//div/@v-on:tap|//fb:like', ['a', 'b']],
    ['the language', '<p xml:lang=de>a<p>b', '//p[@xml:lang="de"]', ['a']],
    ['characters that XML forbids', '<p>a\u000cb<!-- c -- d -->', '//p/node()', ['a\u000cb', ' c -- d ']],
    ['a flag', '<input disabled name=a><input name=b>', '//input[not(@disabled)]/@name', ['b']],
    ['upper case', '<HTML><BODY><P CLASS=X>a', '/html/body/p/@class', ['X']],
    ['upper case that is well-formed', '<HTML><P CLASS="X"/></HTML>', '//p/@class', ['X']],
    ['it as it is written, too', '<HTML><P CLASS="X"/></HTML>', '/HTML/P/@CLASS', ['X']],
    ['a well-formed table', '<table><tr><td>a</td></tr></table>', '/table/tr/td', ['a']],
    ['it as a browser has it', '<table><tr><td>a</td></tr></table>', '/table/tbody/tr/td', ['a']],
    ['rows without a table', '<tr><td>a<tr><td>b', '/tr/td', ['a', 'b']],
    ['text around tags', 'a<br>b<p>c</p>d', '//text()', ['a', 'b', 'c', 'd']],
    ['hidden markup', '<html><template><p>a</template><noscript><p>b</noscript>', '//p', ['a', 'b']],
    ['SVG', '<p><svg viewBox=1><use xlink:href=#a /></svg>', '//svg[@viewBox]/use/@xlink:href', ['#a']],
    ['a page after a BOM and a comment', '\ufeff<!-- <x> -->\r\n<html><p>a', '//p', ['a']],
    ['a page after a warning', '<b>Notice</b>: x<br>\n<!DOCTYPE html><html><p>a', '//p', ['a']],
    [
      'XHTML without a prefix',
      xhtml('<p title=\' xmlns="b"\'>a</p>'),
      '/html/body/p|//@title',
      ['a', ' xmlns="b"'],
    ],
    ['XHTML with one', xhtml('<p>a</p>'), '/h:html/h:body/h:p', ['a']],
    ['XHTML by its namespace', xhtml('<p>a</p>'), 'namespace-uri(/*)', [XHTML]],
    ['XHTML with entities', `<?xml version="1.0"?>${xhtml('<p>&copy;&lt;</p>')}`, '//p', ['©<']],
    ['XHTML with a DTD', `<!DOCTYPE html SYSTEM "x.dtd">${xhtml('<p>&copy;</p>')}`, '//h:p', ['©']],
    ['broken XHTML', `<html xmlns="${XHTML}"><p>a<br>`, '//p', ['a']],
    ['broken XHTML with a prefix', `<html xmlns="${XHTML}"><p>a<br>`, '/h:html/h:body/h:p', ['a']],
  ])('%s', async (_, text, xpath, values) => {
    expect(await found(text, xpath)).toEqual(values);
  });
});

test('the Content-Type decides of a doubtful fragment', async () => {
  expect(await found('<b>a<i>b</b>', '//i', 'text/html; charset=utf-8')).toEqual(['b']);
  await expect(found('<b>a<i>b</b>', '//i')).rejects.toThrow('This is not XML');
  await expect(found('<p>a', '//p', 'application/xml')).rejects.toThrow('This is not XML');
  const situation = { message: messageOf('<p>', 'text/html') };
  await expect(take({ xpath: '//b', from: '<a><b></a>' }, situation)).rejects.toThrow('This is not XML');
});

test.each([
  ['<a><b></a>', undefined],
  ['<order><id>1</order>', 'text/html'],
  ['<order><p>1</order>', undefined],
  ['<?xml version="1.0"?><form><p></form>', 'text/html'],
  ['{"page":"<p>a"}', 'text/html'],
  ['Not found', 'text/html'],
  ['', 'text/html'],
])('%j as %s is not taken for HTML', async (text, type) => {
  await expect(found(text, '//p', type)).rejects.toThrow('This is not XML');
});

test('other XML keeps its case and its default namespace', async () => {
  expect(await found('<Order><Id>1</Id></Order>', '//id', 'text/html')).toEqual([]);
  expect(await found('<order xmlns="urn:a"><p>1</p></order>', '//p', 'text/html')).toEqual([]);
});

test('HTML past a limit is refused', async () => {
  expect(await found(`${'<div>'.repeat(500)}a`, '//text()')).toEqual(['a']);
  await expect(found('<div>'.repeat(100_000), '//p')).rejects.toThrow('nested more than 512 deep');
  await expect(found(`<br></p>${'a'.repeat(10_000_000)}`, '//p')).rejects.toThrow('longer than 10000000');
});
