import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readModel } from '../../src/formats/index.js';
import { recognize } from '../../src/formats/recognize.js';
import { loadProject } from '../../src/project/index.js';
import { scratch, stateglass } from '../support/cli.js';

const DIAGRAM = 'stateDiagram-v2\n  [*] --> shut\n  shut --> open : push\n  open --> shut : pull\n';
const XSTATE = '{"initial":"shut","states":{"shut":{"on":{"push":"open"}},"open":{"on":{"pull":"shut"}}}}';
const fileWith = async (content: string | Uint8Array, name = 'f') =>
  join(await scratch({ [name]: content }), name);

test.each([
  ['des (0, 1, 1)\n(0, "go", 0)', /Aldebaran.*XState JSON/],
  ['<?xml version="1.0"?><!-- <b> --><structure><type>fa</type></structure>', /JFLAP.*XState JSON/],
  ['# a counter\n.i 2\n.o 1\n00 a a 0', /:2:1: This is KISS2.*XState JSON/],
  ["' a door\n@startuml\n[*] --> a\n@enduml", /PlantUML/],
  ['@startuml\ndigraph a {}\n@enduml', /PlantUML/],
  ['<sc:scxml initial="a"/>', /SCXML/],
  ['<?xml version="1.0"?>\n<graphml></graphml>', /GraphML/],
  ['<machine/>', /This is XML/],
  ['%% calls\nsequenceDiagram\n  A->>B: hi', /:2:1: .*Mermaid diagram of another type/],
  [`# Door\n\n\`\`\`mermaid\n${DIAGRAM}\`\`\``, /Markdown/],
  ['export const door = createMachine({ initial: "a" });', /code for XState/],
  ['{"StartAt":"a","States":{}}', /Amazon States/],
  ['openapi: 3.1.0\npaths: {}', /init --openapi/],
  ['[{"name":"Log in","abbreviation":"in","actions":[]}]', /old export of ALEX 1/],
  ['{"groups":[{"symbols":[{"name":"a","actions":[{"type":"wait"}]}]}]}', /old export of ALEX 1/],
  [
    '{"version":"3.0.0","type":"symbols","symbols":[{"name":"a","steps":[]}]}',
    /export of ALEX\. .*init --alex/,
  ],
  ['{"name":"a","steps":[{"action":{"type":"wait"}}]}', /export of ALEX\. /],
])('%j is named, where a model is expected and where a project is', async (text, message) => {
  const file = await fileWith(text);
  await expect(readModel(file)).rejects.toMatchObject({
    code: 'INVALID_MODEL',
    message: expect.stringMatching(message),
  });
  await expect(loadProject(file)).rejects.toMatchObject({
    code: 'INVALID_PROJECT',
    message: expect.stringMatching(message),
  });
});

test.each([
  `---\nversion: 1\nvariables:\n  a: |\n    stateDiagram-v2\n    digraph { }\n    createMachine({\nsymbols: {}`,
  `{ version: 1, variables: { a: { "states": { "b": 1 } } }, symbols: {} }`,
  `  'symbols': {}\n  version: 1\n  variables: { a: '"format": "stateglass-model"' }`,
  '{"version":1,"variables":{"a":{"format":"stateglass-model"},"states":{}},"symbols":{}}',
  '{"version":1,"states":{},"symbols":[{"name":"a","actions":[{"type":"wait"}]}]}',
])('a project that holds the marks of a model is a project: %j', (text) => {
  expect(recognize(text, 'f').type).toBe('project');
});

test.each([
  [`${DIAGRAM}symbols: version: 1`, /a Mermaid diagram, and a project is needed/],
  [
    '{"initial":"a","states":{"a":{"meta":{"version":1,"symbols":{}}}}}',
    /an XState machine, and a project is needed/,
  ],
])('a model that holds the marks of a project is a model: %j', async (text, message) => {
  const file = await fileWith(text);
  expect((await readModel(file)).kind).toBe('mealy');
  await expect(loadProject(file)).rejects.toThrow(message);
});

test.each([DIAGRAM, XSTATE])('UTF-16 with CRLF reads like the clean text: %#', async (text) => {
  const file = await fileWith(Buffer.from(`\ufeff${text.replace(/\n/g, '\r\n')}`, 'utf16le'));
  expect((await readModel(file)).inputs).toEqual(['push', 'pull']);
});

test('a file named as Mermaid that has no header is told so', async () => {
  await expect(readModel(await fileWith('a --> b : x', 'f.mmd'))).rejects.toThrow(
    /does not start with "stateDiagram-v2"/,
  );
});

test('the commands take a drawn machine as a model and as a system', { tags: ['slow'] }, async () => {
  const cwd = await scratch({ 'door.mmd': DIAGRAM, 'door.json': XSTATE, 'door.scxml': '<scxml/>' });
  const run = (...args: string[]) => stateglass(args, { cwd });
  expect((await run('diff', 'door.mmd', 'door.json')).code).toBe(0);
  expect((await run('test', 'door.json', '--model', 'door.mmd')).code).toBe(0);
  expect((await run('run', 'door.mmd', 'pull')).stdout).toContain('(no transition)');
  expect((await run('check', 'door.scxml')).stderr).toContain('This is SCXML');
});
