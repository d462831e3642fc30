import { expect, it } from 'vitest';
import { projectOf } from '../support/projects.js';

const BASE = `
modules: [./own.js]
endpoints: { api: 'http://127.0.0.1:1' }
secrets: [password, pin]
variables: { password: hunter2, first: Ada, name: '\${first} L', nick: al }
reset: [echo: begin]
finally: [echo: end]
symbols:
  login: { description: enters, steps: [call: greet, set: { pin: 4711 }, echo: '\${password}'] }
  greet: [echo: 'hi \${name}']
  check: [expect: { jsonSchema: s.json }, echo: '\${nick ?: 0}']
  add: { each: { n: [1, 2] }, steps: [echo: '\${twice(\${n})}'] }
`;
const FILES = {
  's.json': '{"type":"object"}',
  'own.js': 'export const functions = { twice: (n) => n * 2 };',
};
const ALL = ['login', 'greet', 'check', 'add_1', 'add_2'];

it.each([
  ['call: greet', 'call: greet, fail', ['login']],
  ['hi ', 'hello ', ['login', 'greet']],
  ['first: Ada', 'first: Bob', ['login', 'greet']],
  ['nick: al', 'nick: bo', ['check']],
  ['"object"', '"array"', ['check']],
  ['n * 2', 'n * 3', ['add_1', 'add_2']],
  ['begin', 'start', ALL],
  ['echo: end', 'echo: stop', ALL],
  ['[1, 2]', '[0, 1, 2]', []],
  ['  greet:', '  more: []\n  greet:', []],
  ['enters', 'signs in', []],
  ['127.0.0.1:1', '127.0.0.1:2', []],
  ['hunter2', 'letmein', []],
  ['4711', '1234', []],
])('after %j becomes %j, those of %j differ', async (from, to, changed) => {
  const files = Object.fromEntries(
    Object.entries(FILES).map(([name, text]) => [name, text.replace(from, to)]),
  );
  const before = await projectOf(BASE, { files: FILES });
  const after = await projectOf(BASE.replace(from, to), { files });
  expect(
    before.inputs.filter((input) => before.fingerprints.get(input) !== after.fingerprints.get(input)),
  ).toEqual(changed);
});
