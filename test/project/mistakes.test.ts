import { expect, it } from 'vitest';
import { projectOf } from '../support/projects.js';

const API = 'endpoints: { api: "http://127.0.0.1:1" }';
const step = (text: string, more = API) => `symbols:\n  a:\n    - ${text}\n${more}`;
const chain = (n: number) => Array.from({ length: n }, (_, i) => `  s${i}: [call: s${i + 1}]\n`).join('');
const bomb = Array.from(
  { length: 9 },
  (_, i) => `  v${i + 1}: &v${i + 1} [${Array(9).fill(`*v${i}`)}]\n`,
).join('');

const MISTAKES: Record<string, string> = {
  'an empty file': 'version: 1\n',
  'another version': 'version: 2\nsymbols: { a: [] }',
  'a misspelt top-level key': 'symbol: { a: [] }',
  'an empty alphabet': 'symbols: {}',
  'a symbol without steps': 'symbols:\n  a:\n',
  'steps without a dash': 'symbols:\n  a:\n    request: GET /',
  'a misspelt key of a symbol': 'symbols:\n  a: { steps: [], succesOutput: x }',
  'two kinds of output': 'symbols:\n  a: { steps: [], output: x, successOutput: y }',
  'a symbol given twice': 'symbols:\n  a: []\n  a: []',
  'two inputs with one name': 'symbols:\n  a_1: []\n  a: { each: { n: [1] }, steps: [] }',
  'a misspelt action': step('reqest: GET /'),
  'an action with no endpoint': step('request: GET /', ''),
  'a misspelt flag': step('{ echo: x, negate: true }'),
  'a flag of the wrong kind': step('{ echo: x, negated: yes }'),
  'a flag as a step': step('negated: true'),
  'two actions in one step': step('request: GET /\n      expect: { status: 200 }'),
  'a misspelt argument': step('request: { method: GET, pth: / }'),
  'a misspelt check': step('expect: { statsu: 200 }'),
  'a missing argument': step('retry: { times: 2 }'),
  'a nested mistake': step('retry:\n        steps:\n          - echo: x\n          - wait: soon'),
  'an unknown function': step('echo: a ${uperCase(x)}'),
  'an unknown matcher': step("expect: { json: { a: '@isNumbr()@' } }"),
  'a bad expression': step('echo: a ${body.'),
  'a variable that nothing sets': step('request: GET /todos/${idd}', `${API}\nvariables: { id: 1 }`),
  'a built-in name as a variable': step('set: { status: 1 }'),
  'variables in a cycle': step('echo: x', "variables: { x: '${y}', y: '${x}' }"),
  'a misspelt secret': step('echo: x', 'variables: { password: x }\nsecrets: [pasword]'),
  'an unknown counter': step('increment: user', 'counters: { users: 0 }'),
  'an unknown label': step('goto: ned\n    - label: end'),
  'a label outside of a branch': step('parallel: [goto: end]\n    - label: end'),
  'an unknown task': step('await: job'),
  'a loop with no bound': step('repeat: { steps: [] }'),
  'an unknown symbol': step('call: logn', '  login: []'),
  'a missing parameter': step('call: b', '  b: { parameters: [user], steps: [] }'),
  'an unknown parameter': step(
    'call: { symbol: b, with: { usr: 1 } }',
    '  b: { parameters: [user], steps: [] }',
  ),
  'a result that there is not': step('call: { symbol: b, as: x }', '  b: []'),
  'a cycle of calls': step('call: b', '  b: [call: a]'),
  'calls that nest too deep': `symbols:\n${chain(40)}  s40: []`,
  'containers that nest too deep': step(`${'sequence: ['.repeat(30)}${']'.repeat(30)}`),
  'too many inputs': `symbols:\n  a: { steps: [], each: { x: &n [${[...Array(101).keys()]}], y: *n } }`,
  'an unknown endpoint': step('{ request: GET /, endpoint: apy }'),
  'a step that two endpoints could serve': step(
    'request: GET /',
    'endpoints: { one: "http://127.0.0.1:1", two: "http://127.0.0.1:2" }',
  ),
  'an address with no scheme': step('echo: x', 'endpoints: { api: "localhost:3000" }'),
  'an unknown scheme': step('echo: x', 'endpoints: { api: "htttp://127.0.0.1" }'),
  'an unknown driver': step('echo: x', 'endpoints: { api: { url: "http://127.0.0.1", driver: htttp } }'),
  'a misspelt setting': step('echo: x', 'endpoints: { api: { url: "http://127.0.0.1", timout: 1s } }'),
  'a missing variable of the process': step('echo: x', 'endpoints:\n  api: ${env.STATEGLASS_UNSET}'),
  'a missing file': step('expect: { jsonSchema: todo.json }'),
  'a missing module': step('echo: x', 'modules: [./gone.js]'),
  'a shell operator': step('echo: x', 'start: { run: make && ./serve }'),
  'a file outside of the folder': step('echo: x', 'start: { run: serve, files: { ../x: y } }'),
  'a misspelt algorithm': step('echo: x', 'learn: { algorithm: lstr }'),
  'a misspelt tester': step('echo: x', 'learn: { tester: random-wpp }'),
  'a misspelt setting of a tester': step('echo: x', 'learn: { tester: [{ name: wp, extraState: 1 }] }'),
  'a tab': 'symbols:\n\ta: []',
  'an expression in braces': step('request: { path: /todos/${id} }'),
  'a matcher without quotes': step('expect:\n        text: @isNumber()@'),
  'a Windows path in double quotes': step('echo: "C:\\Users\\x"'),
  'a number that JSON would change': step('request: { json: { version: 1.10 } }'),
  'an unknown tag': step('echo: !important'),
  'two documents': 'version: 1\n---\nsymbols: {}',
  'an alias bomb': `variables:\n  v0: &v0 x\n${bomb}`,
  'an alias inside its anchor': 'variables: &v { x: *v }',
  'deep brackets': `variables: ${'['.repeat(1_000_000)}`,
  'a huge file': `# ${'x'.repeat(3_000_000)}`,
};

it('refuses each mistake at load, with its place, its cause and its mend', async () => {
  const report: string[] = [];
  for (const [name, yaml] of Object.entries(MISTAKES)) {
    const error = await projectOf(yaml).then(
      () => expect.unreachable(name),
      (thrown) => thrown,
    );
    expect(['INVALID_PROJECT', 'LIMIT_EXCEEDED'], `${name}: ${error.stack}`).toContain(error.code);
    report.push(`${name}\n  ${error.message.replace(/^.*?p\.yaml/, 'p.yaml')}\n`);
  }
  await expect(report.join('')).toMatchFileSnapshot('mistakes.txt');
});

it('refuses an environment or a variable that the project does not have', async () => {
  const yaml = 'variables: { user: x }\nenvironments: { staging: {} }\nsymbols: { a: [] }';
  await expect(projectOf(yaml, { environment: 'stagin' })).rejects.toThrow('Did you mean "staging"?');
  await expect(projectOf(yaml, { variables: { usr: 'y' } })).rejects.toThrow('Did you mean "user"?');
});

it('counts only inputs against the limit of inputs', async () => {
  const symbols = `symbols:\n${Array.from({ length: 10_000 }, (_, i) => `  s${i}: []\n`).join('')}`;
  await expect(projectOf(`${symbols}  last: []`)).rejects.toThrow(
    'p.yaml:10002:3: There are more inputs than the limit of 10000.',
  );
  const project = await projectOf(`${symbols}  last: { input: false, steps: [] }`);
  expect(project.inputs).toHaveLength(10_000);
});
