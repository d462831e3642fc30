import { describe, expect, test } from 'vitest';
import { parseDot } from '../../src/formats/index.js';
import { list } from '../../src/formats/list.js';

const read = (body: string) => parseDot(`digraph {\n${body}\n}`, { file: 'm.dot' });
const steps = (body: string) => list(read(body)).transitions.map(({ input, output }) => [input, output]);

describe('the initial state', () => {
  const edges = 'a -> b [label="x/a"]; b -> c [label="x/b"]; c -> a [label="x/c"]';
  test.each([
    ['a start arrow', `a [color=red]; ${edges}; __start0 -> b [label=<x<br />y>]`, 'b'],
    ['an arrow from a point', `go [shape=point]; ${edges}; go -> c`, 'c'],
    ['red', `a; b [color="red"]; ${edges}`, 'b'],
    ['a double outline', `a; c [peripheries=2]; ${edges}`, 'c'],
    ['the first declared node', `${edges}; b; a`, 'b'],
    ['the source of the first edge', edges, 'a'],
  ])('is marked by %s', (_, body, first) => {
    const model = read(body);
    expect([model.size, model.run(['x'])]).toEqual([3, [first]]);
  });
});

// prettier-ignore
test.each([
  ['"a/b"', [['a', 'b']]],
  ['"a/ b"', [['a', 'b']]],
  ['"a / b/c / d"', [['a', 'b/c / d']]],
  ['"GET /todos/1 / 200"', [['GET /todos/1', '200']]],
  ['"a / "', [['a', '']]],
  ['"|a|b| / |c|"', [['|a|b|', '|c|']]],
  ['"a/1\\nb/2\\l"', [['a', '1'], ['b', '2']]],
  ['"a / 1\nb / 2"', [['a', '1'], ['b', '2']]],
  ['"a / 200\ntext/html"', [['a', '200\ntext/html']]],
  ['"lo\\\nng / " + "\\"b\\" \\d"', [['long', '"b" \\d']]],
  ['"a / push(b)"', [['a', 'push(b)']]],
  ['"a / cost:0.5"', [['a', 'cost:0.5']]],
  ['<<table><tr><td>a/b &lt;</td><td>/</td>\n<td>c|d</td></tr></table>>', [['a/b <', 'c|d']]],
  ['<a | b<br />c / d>', [['a', 'c / d'], ['b', 'c / d']]],
  ['<a / 1<BR/>b / 2>', [['a', '1'], ['b', '2']]],
])('reads the Mealy label %s', (label, expected) => {
  expect(steps(`s -> s [label=${label}]`)).toEqual(expected);
});

test('in a file without spaces around the slash, the first slash counts', () => {
  expect(steps('s -> s [label="a/x / y"] s -> s [label="b/x"] s -> s [label="c/x"]')[0]).toEqual([
    'a',
    'x / y',
  ]);
});

test('reads the whole grammar', () => {
  const model = parseDot(
    `# a line of cpp\r\nstrict DiGraph "g" { /* c */ rankdir=LR; graph [label="t"] // c
      007; 7; __proto__
      subgraph cluster { node [shape=doublecircle]; yes; edge [label=b]; "007" -> yes:n }
      007 -> 7 -> "__proto__" [color=red; label=a][weight=-1.5]
      { 7 __proto__ } -> yes [label="b\\nc"]
      7 -> 007 [style=invis]; }`,
  );
  const accepted = ['b', 'ab', 'aac', 'a', 'c', 'aaa'].filter((word) => model.accepts(word));
  expect([model.kind, model.size, accepted]).toEqual(['dfa', 4, ['b', 'ab', 'aac']]);
});

test.each([
  ['label="0 / off"', 'label="1 / on"'],
  ['shape=record label="p|off"', 'shape=record label="q|on"'],
  ['shape=record label="{ p | off }"', 'shape=doublecircle label="{ q | on }"'],
])('reads the Moore labels %s', (p, q) => {
  const model = read(`p [${p}]; q [${q}]; p -> q [label=x]; q -> p [label=x]`);
  expect([model.kind, model.run('xx')]).toEqual(['moore', ['on', 'off']]);
});

test('a transition may be repeated, or missing', () => {
  const model = read('a -> b [label="x/1"]; a -> b [label="x / 1"]');
  expect(model.run('xx')).toEqual(['1']);
});

test.each([
  ['a -> a [label="x/1"]\na -> a [label="x/2"]', /^m.dot:3:1: .*not deterministic: state "a".*input "x"/],
  ['a -> a [label="x:0.9"]\na -> b [label="x:0.1"]', /^m.dot:3:1: .*stochastic/],
  ['a -> a [label="x/1:0.5"]\na -> a [label="x/2:0.5"]', /^m.dot:3:1: .*stochastic/],
  ['__start0 -> a\n__start1 -> b', /^m.dot:3:1: Both "a" and "b" are initial/],
  ['a -> b; b -> c', /no automaton/],
  ['a; b', /no edges/],
  ['', /no states/],
  ['a -> b [label="x/1"]\nb -> a', /^m.dot:3:1: This edge has no label/],
  ['a -> b [label="x/1"]\nb -> a [label=x]', /^m.dot:3:1: "x" has no output/],
  ['a [label="a / 1"]\nb; a -> b [label=x]', /^m.dot:3:1: State "b" has no output/],
  ['a -> b [label=x/1]', /^m.dot:2:16: "\/" cannot stand here/],
  ['a -> b [label="x/1]', /^m.dot:2:15: This quote is never closed/],
  ['a -> b [label=“x”]', /^m.dot:2:15: This is a curly quote/],
  ['a -- b', /^m.dot:2:3: .*directed/],
  ['{', /^m.dot:3:2: .*the file ends/],
  ['} digraph {', /^m.dot:2:3: .*its one graph/],
  ['stateglass_slash=middle; a -> a [label="x/1"]', /not "first" or "last"/],
  ['stateglass_kind=mealey; a', /Did you mean "mealy"/],
])('refuses %j', (body, message) => {
  expect(() => read(body)).toThrow(
    expect.objectContaining({ code: 'INVALID_MODEL', message: expect.stringMatching(message) }),
  );
});

const many = (count: number, item: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => item(i)).join(' ');

test.each([
  ['nesting', '{'.repeat(100_000)],
  ['edges', `{${many(2000, String)}} -> {${many(2000, String)}}`],
  ['label text', `node [label=${'x'.repeat(100_000)}] ${many(2000, String)}`],
  ['one label', `a [label=${'x'.repeat(3_000_000)}]`],
  ['one statement', `a${'->a'.repeat(200_000)}`],
  ['states times inputs', many(5000, (i) => `${i} -> 0 [label="${i}/x"]`)],
])('has a limit on %s', (_, body) => {
  expect(() => read(body)).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});

test('counts the arrows of a large file before it parses any', () => {
  expect(() => read(`= ${'a->b;'.repeat(1_000_001)}`)).toThrow('more than 1000000 edges');
});

test.each([
  ['a string', (arrows: string) => `a [tooltip="\\"${arrows}"]`],
  ['an HTML string', (arrows: string) => `a [tooltip=<${arrows.replaceAll('->', '<->')}>]`],
  ['a block comment', (arrows: string) => `/* ${arrows} */`],
  ['a line comment', (arrows: string) => `// ${arrows}`],
  ['a preprocessor line', (arrows: string) => `# ${arrows}`],
])('does not count arrows inside %s', (_, hide) => {
  const hidden = `${hide('->'.repeat(400_000))}\n`.repeat(4);
  expect(steps(`${hidden}a -> a [label="x/y"]`)).toEqual([['x', 'y']]);
});
