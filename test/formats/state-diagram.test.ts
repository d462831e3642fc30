import { expect, test } from 'vitest';
import { read, rowsOf, useWarnings } from './reading.js';

const warnings = useWarnings();
const diagram = (...lines: string[]) => ['stateDiagram-v2', '[*] --> a', ...lines].join('\n');

test('all that only shows in the picture is passed over', () => {
  const model = read(`---
title: A door
config:
  theme: dark
---
%%{init: {
  "look": "classic"
}}%%
%% a --> b : no
stateDiagram
  direction LR
  accTitle: A door
  accDescr {
    x --> y : no
  }
  classDef calm fill:#0f0,color:white;
  state "Wide {open} --> now" as open
  shut : It's closed: for now
  symbols: a state of that name
  [*] --> shut:::calm
  shut-->open:push / creak %% a remark
  open:::calm --> shut : pull;
  open --> open : set direction LR / #quot;a#quot; &lt; b#59;
  open --> [*] : break / crash
  shut --> [*]
  note right of shut : x --> y
  note left of open
    x --> y : no
  end note
  class open, shut calm
  style open fill:#f00
`);
  expect([model.kind, model.size, model.initial]).toEqual(['mealy', 4, 1]);
  expect(rowsOf(model)).toEqual([
    '0 pull>1 ',
    '0 set direction LR>0 "a" < b;',
    '0 break>3 crash',
    '1 push>0 creak',
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  [['coin/open', 'push/shut'], ['coin>open', 'push>shut'], undefined],
  [['GET /a / 200', 'GET /b'], ['GET /a>200', 'GET /b>'], undefined],
  [['GET /a', 'go'], ['GET /a>', 'go>'], undefined],
  [['x / 1<br/>y / 2', 'two<br>lines'], ['x>1', 'y>2', 'two lines>'], undefined],
  [['x / [1, 2]', 'f(a, b)'], ['x>[1, 2]', 'f(a, b)>'], undefined],
  [['on/off / 1', 'up/down'], ['on/off>1', 'up/down>'], /m:4:1: "up\/down" is read as one input/],
  [['coin/open', 'push'], ['coin>open', 'push>'], /m:3:1: .*an input and an output/],
  [['x, y / 1'], ['x>1', 'y>1'], /a list of inputs/],
  [['x, y', 'x'], ['x>', 'y>'], undefined],
])('the labels %j', (labels, steps, warning) => {
  const rows = rowsOf(read(diagram(...labels.map((label) => `a --> a : ${label}`))));
  expect(rows.map((row) => row.slice(2).replace('>0 ', '>'))).toEqual(steps);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ['stateDiagram\nb --> c : x\na --> b : x', 2, /taken to be "a"\. Mark it/],
  ['stateDiagram\na --> a : x\nb --> b : x', 0, /1 of the 2 states cannot be reached/],
  ['stateDiagram\n[*] --> a : boot', 0, /m:2:1: .*"boot" is no input/],
  [diagram('a : entry / beep', 'a : exit / beep'), 0, /m:3:1: .*no part of the model/],
])('a guess or an omission warns once: %j', (text, initial, warning) => {
  expect(read(text).initial).toBe(initial);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['a --> b : go [n > 1] / ok', /Guards.*not read.*flat machines/],
  ['a --> b : after(5s)', /Delays/],
  ['a --> b', /eventless/],
  ['a --> b : / ok', /Eventless/],
  ['state a {', /Nested states/],
  ['state "A" as a{', /Nested states/],
  ['state c <<choice>>', /Choices/],
  ['state c <<fork>>', /Parallel states/],
  ['[*] --> b', /second start/],
  ['a->b : x', /no statement/],
  ['a-->b-->c : x', /no statement/],
  ['note left of a', /No "end note"/],
  ['a --> b : x / 1<br>x / 2', /not deterministic: state "a"/],
  ['a'.repeat(10_001), /more than 10000 characters/],
])('a line is refused with its place and its cause: %#', (line, message) => {
  expect(() => read(diagram(line))).toThrow(new RegExp(`^m:3:1: .*${message.source}`));
});

test('a diagram without states is refused', () => {
  expect(() => read('stateDiagram-v2\n')).toThrow(/has no states/);
});

test.each([
  [['GET / / 200', 'GET /'], ['0 GET />1 200', '1 GET />0 '], undefined],
  [['x | y / 1', 'x / 2'], ['0 x>1 1', '0 y>1 1', '1 x>0 2'], undefined],
  [['x / 1, y / 2', 'x / 2'], ['0 x>1 1, y / 2', '1 x>0 2'], /read as one transition/],
  [['x / 1', 'else / 2'], ['0 x>1 1', '1 else>0 2'], /"else" is read as an input of that name/],
  [['GET /a/200', 'GET /b'], ['0 GET /a/200>1 ', '1 GET /b>0 '], /"GET \/a\/200" is read as one input/],
])('the labels %j', ([there, back], rows, warning) => {
  expect(rowsOf(read(diagram(`a --> b : ${there}`, `b --> a : ${back}`)))).toEqual(rows);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('two transitions on one line are refused', () => {
  expect(() => read(diagram('a --> b : x; b --> a : y'))).toThrow(
    /^m:3:1: This line has several transitions/,
  );
});
