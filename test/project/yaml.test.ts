import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadProject } from '../../src/project/index.js';
import { parseYaml } from '../../src/project/yaml.js';
import { scratch } from '../support/cli.js';
import { ask, outputsOf, projectOf } from '../support/projects.js';

const read = (text: string) => parseYaml(text, 'p.yaml').value;

it('keeps the spelling of names and values', async () => {
  const names = [
    'on',
    'no',
    '007',
    '1.10',
    '0x1F',
    '1e3',
    'true',
    '12345678901234567890',
    '__proto__',
    'constructor',
  ];
  const project = await projectOf(
    `symbols:\n${names.map((name) => `  ${name}: { steps: [], output: ${name} }\n`).join('')}`,
  );
  expect(project.inputs).toEqual(names);
  expect(await ask(project, names)).toEqual([names]);
});

it('takes __proto__ as the name of a variable, a parameter, a counter and a label', async () => {
  const yaml = `
variables: { __proto__: 1 }
counters: { __proto__: 5 }
symbols:
  a:
    steps: [goto: __proto__, fail, label: __proto__, increment: __proto__, call: { symbol: b, with: { __proto__: 2 }, as: r }]
    output: \${__proto__} \${r} \${counter.__proto__}
  b: { parameters: [__proto__], steps: [], returns: '\${__proto__}' }`;
  expect(await outputsOf(yaml, 'a')).toEqual(['1 2 6']);
});

it('reads ordinary numbers as numbers, and all numbers of a JSON file', () => {
  expect(read('[7, -1.5, 007, !!float 1.10]')).toEqual([7, -1.5, '007', 1.1]);
  expect(read('{\n\t"json": [1.10, 1e3]\n}')).toEqual({ json: [1.1, 1000] });
});

it('merges with <<: own keys win, and then the earlier mapping', () => {
  expect(read('a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2 }\nc: { x: 3, <<: [*a, *b] }').c).toEqual({
    x: 3,
    y: 1,
    z: 2,
  });
});

it.each([
  ['a: "C:\\temp\\new"', /1:4: .*control character.*backslash twice/],
  ['{"a": "C:\\Users"}', /backslash twice/],
  ['```yaml\na: 1\n```', /1:1: .*Markdown/],
  ['// note\n{"a": 1}', /1:1: .*starts with #/],
  ['{\n// note\n"a": 1}', /2:1: .*starts with #/],
  ['a:\u00a01\nb: 2', /1:1: .*no-break space/],
])('names the cause in %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('keeps a Windows path that is bare, in single quotes or escaped', () => {
  expect(read(String.raw`[C:\temp, 'C:\temp', "C:\\temp"]`)).toEqual(Array(3).fill('C:\\temp'));
});

const YAML = 'version: 1\nsymbols:\n  café:\n    steps: []\n    output: |-\n      é\n      x\n';

it.each([
  ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${YAML.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
  ['JSON with tabs', Buffer.from(JSON.stringify(read(YAML), null, '\t'))],
])('reads a file with %s like the clean one', async (_, bytes) => {
  const project = await loadProject(join(await scratch({ p: bytes }), 'p'));
  expect(await ask(project, ['café'])).toEqual([['é\nx']]);
  expect(project.fingerprints).toEqual((await projectOf(YAML)).fingerprints);
});
