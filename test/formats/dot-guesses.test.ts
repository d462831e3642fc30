import { describe, expect, test } from 'vitest';
import { parseDot } from '../../src/formats/index.js';
import { list } from '../../src/formats/list.js';
import { hasNoOutputs } from '../../src/formats/no-outputs.js';
import { collectWarnings } from '../support/warnings.js';

/** `steps` has each transition as source, input and any output, in sorted order. */
function read(body: string) {
  const warnings = collectWarnings();
  const model = parseDot(`digraph {\n${body}\n}`, { file: 'm.dot' });
  const steps = list(model).transitions.map(
    ({ from, input, output }) => `${from}:${input}${output ? `→${output}` : ''}`,
  );
  const kind = hasNoOutputs(model) ? 'no_outputs' : model.kind;
  return { model, kind, steps: steps.sort(), warnings };
}

/** Two states, p and q. Each has an edge to the other for each of its labels. */
const two = (p: string[], q: string[], more = '') =>
  [
    'p; q',
    more,
    ...p.map((label) => `p -> q [label="${label}"]`),
    ...q.map((label) => `q -> p [label="${label}"]`),
  ].join('\n');

const ACCEPTS = 'q [shape=doublecircle]';
const LEARNER = '__start0 [label="" shape=none]; __start0 -> p';

type Row = [name: string, body: string, kind: string, steps: string[], warning?: RegExp];

function check(...[, body, kind, steps, warning]: Row) {
  expect(read(body)).toMatchObject({
    kind,
    steps: steps.toSorted(),
    warnings: warning ? [expect.stringMatching(warning)] : [],
  });
}

describe('slashes', () => {
  // prettier-ignore
  test.each<Row>([
    ['paths in a DFA', two(['PUT /cart'], ['GET /bill'], ACCEPTS), 'dfa', ['0:PUT /cart', '1:GET /bill']],
    ['the root path', two(['GET /'], ['GET /a'], ACCEPTS), 'dfa', ['0:GET /', '1:GET /a']],
    ['long paths in a DFA', two(['PUT /a/b'], ['GET /a/7'], ACCEPTS), 'dfa', ['0:PUT /a/b', '1:GET /a/7'], /read as a DFA.*stateglass_kind="dfa"/],
    ['other commands with paths', two(['cd /tmp'], ['cd /usr'], ACCEPTS), 'dfa', ['0:cd /tmp', '1:cd /usr'], /read as a DFA/],
    ['media types in a DFA', two(['text/css', 'text/csv'], ['font/ttf'], ACCEPTS), 'dfa', ['0:text/css', '0:text/csv', '1:font/ttf'], /read as a DFA/],
    ['slashes on most edges of a DFA', two(['a/b', 'c'], ['a/b'], ACCEPTS), 'dfa', ['0:a/b', '0:c', '1:a/b']],
    ['paths in a Moore machine', two(['PUT /a'], ['GET /b'], 'p [label="p / 1"]; q [label="q / 2"]'), 'moore', ['0:PUT /a', '1:GET /b']],
    ['paths and no outputs', two(['PUT /a'], ['GET /b'], 'p [label="/home"]; q [label="/cart"]'), 'no_outputs', ['0:PUT /a', '1:GET /b']],
    ['long paths and no outputs', two(['PUT /v1/a'], ['GET /v1/b']), 'no_outputs', ['0:PUT /v1/a', '1:GET /v1/b'], /"mealy" for a Mealy/],
    ['paths and statuses', two(['PUT /a/201'], ['GET /a/7/200 text/css']), 'mealy', ['0:PUT /a→201', '1:GET /a/7→200 text/css'], /^m.dot: .*stateglass_slash="last"/],
    ['paths from a learner', two(['PUT /a/made'], ['GET //page'], LEARNER), 'mealy', ['0:PUT /a→made', '1:GET /→page'], /stateglass_slash/],
    ['paths among other inputs', two(['CWD /pub/ok', 'QUIT/bye'], ['QUIT/bye']), 'mealy', ['0:CWD /pub→ok', '0:QUIT→bye', '1:QUIT→bye'], /stateglass_slash/],
    ['topics, which the first slash would confuse', two(['t/on/ok', 't/off/no'], ['t/on/no']), 'mealy', ['0:t/on→ok', '0:t/off→no', '1:t/on→no'], /stateglass_slash/],
    ['a slash in brackets', two(['get(a/b)/1'], ['(/)']), 'mealy', ['0:get(a/b)→1', '1:(→)'], /stateglass_slash/],
    ['a stated slash', two(['a/b/c'], ['d/e'], 'stateglass_slash=last'), 'mealy', ['0:a/b→c', '1:d→e']],
    ['a stated first slash', two(['GET /a/b'], ['GET /c'], 'stateglass_slash=first'), 'mealy', ['0:GET→a/b', '1:GET→c']],
    ['slashes in outputs', two(['get/text/css'], ['get/http://a/b']), 'mealy', ['0:get→text/css', '1:get→http://a/b']],
    ['a space on one side', two(['coin /ok'], ['push /a/b']), 'mealy', ['0:coin→ok', '1:push→a/b']],
    ['methods as inputs', two(['GET /200'], ['PUT /404']), 'mealy', ['0:GET→200', '1:PUT→404']],
    ['the root path before an output', two(['GET / / 200'], ['GET / 404']), 'mealy', ['0:GET /→200', '1:GET→404']],
    ['a Mealy machine whose start has two outlines', two(['a/1'], ['a/2'], 'p [shape=doublecircle]'), 'mealy', ['0:a→1', '1:a→2']],
    ['one where another state has', two(['a/1'], ['a/2'], ACCEPTS), 'mealy', ['0:a→1', '1:a→2'], /"dfa" for a DFA/],
    ['outputs on some edges, if stated', two(['a / 1'], ['b'], 'stateglass_kind=mealy'), 'mealy', ['0:a→1', '1:b']],
  ])('%s', check);
});

describe('several inputs on one edge', () => {
  // prettier-ignore
  test.each<Row>([
    ['commas', two(['x', 'y'], ['x,y'], ACCEPTS), 'dfa', ['0:x', '0:y', '1:x', '1:y']],
    ['commas and spaces', two(['go on, stop / 1'], ['go on / 2', 'stop / 3']), 'mealy', ['0:go on→1', '0:stop→1', '1:go on→2', '1:stop→3']],
    ['padded bars', two([' a / 1  ', ' b | c / 2  '], [' a | b / 3  ', ' c / 4  ']), 'mealy', ['0:a→1', '0:b→2', '0:c→2', '1:a→3', '1:b→3', '1:c→4']],
    ['tight bars', two(['on|off/1'], ['on/2', 'off/3']), 'mealy', ['0:on→1', '0:off→1', '1:on→2', '1:off→3']],
    ['lines above an output', two(['a\\nb / 1'], ['a / 2', 'b\\n/ 3']), 'mealy', ['0:a→1', '0:b→1', '1:a→2', '1:b→3']],
    ['a list over two lines', two(['a,\\nb'], ['a', 'b'], ACCEPTS), 'dfa', ['0:a', '0:b', '1:a', '1:b']],
    ['calls in a list', two(['f(a,b), g'], ['f(a,b)', 'g'], ACCEPTS), 'dfa', ['0:f(a,b)', '0:g', '1:f(a,b)', '1:g']],
    ['a comma in a list', two([',,a'], [',', 'a'], ACCEPTS), 'dfa', ['0:,', '0:a', '1:,', '1:a']],
    ['pairs', two(['0/a, 1/b'], ['0/b', '1/a']), 'mealy', ['0:0→a', '0:1→b', '1:0→b', '1:1→a']],
    ['only lists', two(['0,1'], ['0,1'], ACCEPTS), 'dfa', ['0:0', '0:1', '1:0', '1:1'], /as 2 inputs.*stateglass_separator=","/],
    ['letters that stand nowhere else', two(['a,b'], ['c'], ACCEPTS), 'dfa', ['0:a', '0:b', '1:c'], /as 2 inputs/],
    ['a stated separator', two(['PUT a;b / 1'], ['c / 2'], 'stateglass_separator=";"'), 'mealy', ['0:PUT a→1', '0:b→1', '1:c→2']],
    ['stated inputs', two(['up,down / 1'], ['c / 2'], 'stateglass_inputs="up, down"'), 'mealy', ['0:up→1', '0:down→1', '1:c→2']],
  ])('%s', check);

  // prettier-ignore
  test.each<Row>([
    ['a call', two(['f(a,b)'], ['a', 'b'], ACCEPTS), 'dfa', ['0:f(a,b)', '1:a', '1:b']],
    ['arguments', two(['PUT a,b / 1'], ['b / 2']), 'mealy', ['0:PUT a,b→1', '1:b→2']],
    ['arguments beside a list', two(['PUT a,b', 'x,y'], ['x', 'y'], ACCEPTS), 'dfa', ['0:PUT a,b', '0:x', '0:y', '1:x', '1:y']],
    ['a comma', two([','], ['a', '|'], ACCEPTS), 'dfa', ['0:,', '1:a', '1:|']],
    ['an input of every state', two(['a', 'b', 'a,b'], ['a', 'b', 'a,b'], ACCEPTS), 'dfa', ['0:a', '0:b', '0:a,b', '1:a', '1:b', '1:a,b']],
    ['an input from a learner', two(['0,1'], ['0,1'], `${ACCEPTS}; ${LEARNER}`), 'dfa', ['0:0,1', '1:0,1']],
    ['fields', two(['set|1|on / a'], ['set|2|on / b']), 'mealy', ['0:set|1|on→a', '1:set|2|on→b']],
    ['an output with commas', two(['a / x, text/css'], ['b / y']), 'mealy', ['0:a→x, text/css', '1:b→y']],
    ['a pair whose input stands nowhere else', two(['a/x, b/y'], ['c/z', 'a/z']), 'mealy', ['0:a→x, b/y', '1:a→z', '1:c→z'], /as one output/],
    ['words that stand nowhere else', two(['lat,lon / 1'], ['c / 2']), 'mealy', ['0:lat,lon→1', '1:c→2'], /as one input/],
    ['a list that would be non-deterministic', two(['0,1', '1'], ['0'], ACCEPTS), 'dfa', ['0:0,1', '0:1', '1:0'], /non-deterministic/],
    ['a list where none are stated', two(['x', 'y'], ['x,y'], `${ACCEPTS}; stateglass_separator=""`), 'dfa', ['0:x', '0:y', '1:x,y']],
  ])('%s stays whole', check);
});

describe('a wildcard', () => {
  // prettier-ignore
  test.each<Row>([
    ['Other', two(['a / 1', 'Other / 2'], ['b / 3', 'Other / 4']), 'mealy', ['0:a→1', '0:b→2', '1:a→4', '1:b→3'], /every input.*stateglass_wildcard="Other"/],
    ['else, beside a list', two(['a | b', 'c'], ['a', 'b', 'else'], ACCEPTS), 'dfa', ['0:a', '0:b', '0:c', '1:a', '1:b', '1:c'], /every input/],
    ['one that also stands for unnamed inputs', two(['a / 1', 'Other / 2'], ['Other / 3']), 'mealy', ['0:a→1', '0:Other→2', '1:a→3', '1:Other→3'], /every input/],
    ['a star', two(['a', '*'], ['b', '*'], ACCEPTS), 'dfa', ['0:a', '0:b', '1:a', '1:b'], /every input/],
    ['one that is stated', two(['a', '?'], ['?'], `${ACCEPTS}; stateglass_wildcard="?"; stateglass_inputs=b`), 'dfa', ['0:a', '0:b', '1:a', '1:b']],
    ['none in a complete machine', two(['a / 1', 'Other / 2'], ['a / 3', 'Other / 4']), 'mealy', ['0:a→1', '0:Other→2', '1:a→3', '1:Other→4']],
    ['none in arithmetic', two(['n'], ['*'], ACCEPTS), 'dfa', ['0:n', '1:*']],
    ['none in a menu', two(['ask'], ['tea', 'other']), 'no_outputs', ['0:ask', '1:tea', '1:other'], /an ordinary input/],
    ['none if so stated', two(['a', 'Other'], ['b', 'Other'], 'stateglass_wildcard=""'), 'no_outputs', ['0:a', '0:Other', '1:b', '1:Other']],
  ])('%s', check);
});

describe('numbers and blanks', () => {
  // prettier-ignore
  test.each<Row>([
    ['ports', two(['port:80', 'port:1'], ['port:0']), 'no_outputs', ['0:port:80', '0:port:1', '1:port:0']],
    ['versions', two(['v:1', 'v:0'], ['v:1']), 'no_outputs', ['0:v:0', '0:v:1', '1:v:1']],
    ['levels in every state', two(['dim:0.2', 'dim:0.5'], ['dim:0.2', 'dim:0.5']), 'no_outputs', ['0:dim:0.2', '0:dim:0.5', '1:dim:0.2', '1:dim:0.5']],
    ['levels in a DFA', two(['dim:0.2', 'dim:0.5'], ['dim:1'], ACCEPTS), 'dfa', ['0:dim:0.2', '0:dim:0.5', '1:dim:1']],
    ['a space', two(['a', ' '], ['a'], ACCEPTS), 'dfa', ['0: ', '0:a', '1:a']],
    ['a space before an output', two([' /x', 'a/y'], ['/z']), 'mealy', ['0: →x', '0:a→y', '1:→z']],
    ['a space before a spaced output', two(['  / x'], [' / z']), 'mealy', ['0: →x', '1:→z']],
  ])('%s', check);

  test.each([
    [
      two(['go:0.3', 'go:0.6'], ['go:1.0']),
      /^m.dot:4:1: .*do not sum to 1: in state "p", those of "go" sum to 0.9/,
    ],
    [two(['go/a:0.7', 'go/b:0.7'], ['go/a:1']), /do not sum to 1/],
    [two(['go:0.5'], ['go:1.0']), /do not sum to 1/],
    [two(['go:0.99999', 'go:1e-05'], ['go:1']), /is stochastic/],
    [two(['0.25', '0.75'], ['1.0']), /is stochastic/],
  ])('refuses the probabilities in %j', (body, message) => {
    expect(() => read(body)).toThrow(message);
  });
});

describe('the initial state', () => {
  /** Each edge answers with the name of its source. */
  const edges = (text: string) =>
    text.replace(/(\w+)>(\w+)/g, (_, from, to) => `${from} -> ${to} [label="to ${to} / ${from}"];`);

  // prettier-ignore
  test.each<[string, string, string, RegExp?]>([
    ['root=true', 'a>b b>a b [root=true]', 'b'],
    ["the graph's root", 'root=b; a>b b>a', 'b'],
    ['an arrow before a root', 'root=a; a>b b>a x [style=invisible]; x -> b [style=bold]', 'b'],
    ['an arrow with a caption', 'a>b b>a x [shape=point]; x -> b [label=start]', 'b'],
    ['an arrow with blank labels', 'a>b b>a x [label=" "]; x -> b [label=" "]', 'b'],
    ['an arrow from a node named for it', 'a>b b>a I -> b', 'b'],
    ['an arrow from any node', 'a>b b>a x -> b', 'b', /edge from "x" has no label/],
    ['the name, and that nothing leads there', 'q2; q0>q1 q1>q2 q2>q1', 'q0'],
    ['that nothing leads there', 'b>c c>b a>b', 'a', /"a" was taken: it alone leads.*"a" \[root=true\]/],
    ['that all is reached from there', 'z; b>z b>c c>b', 'b', /first edge leaves it/],
    ['its name', 'st1>st0 st0>st1', 'st0', /named like a start/],
    ['its label', 'n1>n2 n2>n1 n1; n2 [label=Init]; n1 [label=Busy]', 'n1', /comes first, though "n2"/],
    ['the first place among numbers', '2; 0; 1; 2>0 0>1 1>2', '2'],
    ['name and place, against a stray state', 's0>s1 s1>s0 s2>s0', 's0', /"s2" cannot be reached/],
    ['the first node and edge, against a stray state', 'a; a>b b>a c>a', 'a', /"c" cannot be reached/],
    ['the first place, where nothing reaches all', 'a>b b>a c>d', 'a', /"c", "d" cannot be reached/],
    ['red, though states are cut off', 'a>b b>c c>b b [color=red]', 'b', /"a" cannot be reached/],
    ['no red sink', 'a>b b>b b [color=red]; a', 'a', /alone leads/],
  ])('is found by %s', (_, body, start, warning) => {
    const { model, warnings } = read(edges(body));
    expect(list(model).transitions.find(({ from }) => from === model.initial)!.output).toBe(start);
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test('is not the accepting state that is declared first', () => {
    const { model, warnings } = read(
      'node [shape=doublecircle]; on; node [shape=circle]; off -> on [label=a]; on -> off [label=a]',
    );
    expect([model.accepts(''), model.accepts('a'), warnings.length]).toEqual([false, true, 1]);
  });

  test.each([
    ['a [root=true]; b [root=true]', /Both "a" and "b" are initial/],
    ['root=shutt; shut', /"shutt" is no state. Did you mean "shut"/],
  ])('refuses %s', (body, message) => {
    expect(() => read(`${body}; ${edges('a>b')}`)).toThrow(message);
  });
});

describe('the drawings of state-machine libraries', () => {
  const current = 'node [shape=rectangle]; p; q [color=red peripheries=2]';

  test('transitions: the current state is the start, and does not accept', () => {
    const { model, ...rest } = read(`${current}; ${two(['stop | fail'], ['run', 'poke [internal]'])}`);
    expect(model.initial).toBe(1);
    expect(rest).toEqual({
      kind: 'no_outputs',
      steps: ['0:fail', '0:stop', '1:poke', '1:run'],
      warnings: [],
    });
  });

  // prettier-ignore
  test.each<Row>([
    ['looplab/fsm', 'p -> q [ label = "lift" ]; q -> p [ label = "drop" ]; p; q', 'no_outputs', ['0:lift', '1:drop']],
    ['GraphWalker', 'Start -> v_A [label=e_Init]; v_A -> v_A [label=e_Stay]', 'no_outputs', ['0:e_Init', '1:e_Stay']],
    ['pyformlang', two(['a'], ['b'], 'q [peripheries=2]; starting_p [label="" shape=None]; starting_p -> p'), 'dfa', ['0:a', '1:b']],
    ['python-statemachine', two(['a'], [], 'q [peripheries=2]; i [style=filled]; i -> p [label=""]'), 'dfa', ['0:a']],
    ['FlexFringe', two(['a 12'], ['b 7'], 'I -> p; p [label="0 #12"]; q [label="1 #7"]'), 'no_outputs', ['0:a', '1:b']],
    ['Stateless', two(['a'], ['b'], 'p [shape=Mrecord label="p|entry / Ring"]'), 'no_outputs', ['0:a', '1:b'], /actions .* were left out/],
    ["Graphviz's default label", `node [label="\\N"]; ${two(['a'], ['b'])}; r [label=R]; q -> r [label=c]`, 'no_outputs', ['0:a', '1:b', '1:c']],
    ['a red double outline of another shape', two(['a'], ['b'], 'p [color=red peripheries=2]'), 'dfa', ['0:a', '1:b'], /may only mark the start/],
    ['a guard as part of a name', two(['a [paid]'], ['b'], 'stateglass_kind=no_outputs'), 'no_outputs', ['0:a [paid]', '1:b']],
    ['classes of characters', two(['_\\n[a-z]'], ['[0-9]'], ACCEPTS), 'dfa', ['0:_', '0:[a-z]', '1:[0-9]']],
  ])('%s', check);

  test.each([
    [two(['a [paid]'], ['b']), /"a \[paid\]" has a guard/],
    [two(['a\\n[is_paid]'], ['b'], ACCEPTS), /has a guard/],
    [`subgraph clusterq { r }; ${two(['a'], ['b'])}`, /"q" has states nested in it/],
  ])('refuses %j', (body, message) => {
    expect(() => read(body)).toThrow(message);
  });
});

describe('what a learner wrote, and what the picture shows otherwise', () => {
  // prettier-ignore
  test.each<Row>([
    ['a comma in a partial machine', two(['SYN / x', 'ACK / y'], ['SYN,ACK / y', 'RST / z'], LEARNER), 'mealy', ['0:SYN→x', '0:ACK→y', '1:SYN,ACK→y', '1:RST→z'], /"SYN,ACK" was read as one input/],
    ['a method before an output', two(['DELETE /ok', 'LIST /err'], ['DELETE /ok', 'LIST /ok'], LEARNER), 'mealy', ['0:DELETE→ok', '0:LIST→err', '1:DELETE→ok', '1:LIST→ok']],
    ['an arrow drawn backwards', 'p -> q [label="a / x" dir=back]', 'mealy', ['0:a→x'], /dir=back .* from "p" to "q"/],
    ['empty outputs', two(['a / '], ['b / ']), 'mealy', ['0:a', '1:b']],
    ['an index', two(['key[0]'], ['key[1]']), 'no_outputs', ['0:key[0]', '1:key[1]']],
  ])('%s', check);

  test('a guard with no space before it is refused', () => {
    expect(() => read(two(['go[ok]'], ['go[!ok]']))).toThrow('has a guard');
  });
});
