import { expect, test } from 'vitest';
import { mealy } from '../src/automata/index.js';
import { readModel } from '../src/formats/index.js';
import { launch, scratch, stateglass } from './support/cli.js';

test('npm start learns a real json-server, and says where the model is', async () => {
  const cwd = await scratch();
  const { code, stdout, stderr } = await launch('examples/todos/start.js', [], { cwd }).ended;
  expect(code, stderr).toBe(0);
  expect(stdout).toContain('The model is in out/todos.dot');
  const present = (self: string, done: boolean) => ({
    create: { to: self, output: 'Failed (2)' },
    finish: { to: 'done', output: 'Ok' },
    read: { to: self, output: `Ok (${done})` },
    delete: { to: 'absent', output: '200' },
  });
  const expected = mealy.from({
    initial: 'absent',
    states: {
      absent: {
        create: { to: 'open', output: 'Ok' },
        finish: { to: 'absent', output: 'Failed (missing)' },
        read: { to: 'absent', output: 'Failed (2)' },
        delete: { to: 'absent', output: '404' },
      },
      open: present('open', false),
      done: present('done', true),
    },
  });
  const model = await readModel(`${cwd}/out/todos.dot`);
  expect([model.size, mealy.findSeparatingWord(model, expected)]).toEqual([3, undefined]);
});

test('examples/mcp learns the session of a real MCP server, with its event stream', async () => {
  const file = `${await scratch()}/mcp.dot`;
  const { code, stderr } = await stateglass(['learn', 'examples/mcp', '--patience', '300', '-o', file]);
  expect(code, stderr).toBe(0);
  const model = await readModel(file);
  if (model.kind !== 'mealy') throw new Error(`A ${model.kind} was learned.`);
  const after = (word: string) => model.run(word.split(', ')).at(-1);
  expect(model.size).toBe(4);
  expect(after('open stream')).toBe('Failed (400)');
  expect(after('initialize, initialized')).toBe('202');
  expect(after('initialize, call tool')).toBe('200 rung, nothing heard');
  expect(after('initialize, open stream, call tool')).toBe('200 rung, ding');
  expect(after('initialize, open stream, open stream')).toBe('Failed (409)');
  expect(after('initialize, open stream, close stream, open stream')).toBe('200');
  expect(after('initialize, open stream, delete session, call tool')).toBe('Failed (404)');
});

test.each([
  ['learn.js', /3 states.*\ntaken, turned, blocked\n$/],
  ['learn-dfa.js', /-0.7e\+07 true\n007 false\n7. false\n$/],
  ['compare.js', /coin, coin\nintended: taken, returned\nactual: +taken, taken\n$/],
])('examples/library/%s', async (name, output) => {
  expect(await launch(`examples/library/${name}`).ended).toEqual({
    code: 0,
    stdout: expect.stringMatching(output),
    stderr: '',
  });
});

test('examples/library/turnstile.js is a system for the command line', async () => {
  const { stdout } = await stateglass(['run', 'examples/library/turnstile.js', 'push', 'coin', 'push']);
  expect(stdout).toBe('push / blocked\ncoin / taken\npush / turned\n');
});
