import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../src/formats/index.js';
import { act, projectExport } from '../importers/alex/exports.js';
import { ROOT, scratch, stateglass } from '../support/cli.js';
import { commandsOf, runCommands } from '../support/doc-commands.js';
import { useJsonServer } from '../support/json-server.js';

const server = useJsonServer();

it('--openapi writes a project that learns json-server without edits, and leaves nothing behind', async () => {
  const cwd = await scratch();
  const description = join(ROOT, 'examples/todos/openapi.yaml');
  const made = await stateglass(['init', 'api', '--openapi', description, '--url', server.url, '--json'], {
    cwd,
  });
  expect(JSON.parse(made.stdout)).toEqual({ file: join('api', 'stateglass.yaml'), warnings: [] });
  const { code, stderr } = await stateglass(['learn', 'api', '-o', 'model.json', '--patience', '100'], {
    cwd,
  });
  expect(code, stderr).toBe(0);
  const model = await readModel(join(cwd, 'model.json'));
  expect([model.size, model.run(['read', 'create', 'read', 'update', 'read', 'delete', 'update'])]).toEqual([
    3,
    ['Failed (404)', 'Ok', 'Ok (done=false)', 'Ok', 'Ok (done=true)', 'Ok', 'Failed (404)'],
  ]);
  expect(await (await fetch(`${server.url}/todos`)).json()).toEqual([]);
});

it('runs the commands of docs/openapi.md, where --only brings along what its operation needs', async () => {
  const cwd = await scratch();
  const printed = await runCommands([...commandsOf('docs/openapi.md'), ['run', 'reading.yaml']], cwd);
  expect(printed.at(-1)).toBe('create\nread\ndelete\n');
});

it('writes a project that runs, and --verbose shows each of its steps and messages', async () => {
  const cwd = await scratch();
  expect((await stateglass(['init', '--url', server.url], { cwd })).code).toBe(0);
  const { stdout, stderr } = await stateglass(['run', '.', 'create', 'read', 'delete', '--verbose'], { cwd });
  expect(stdout).toBe('create / Ok\nread   / Ok (false)\ndelete / 200\n');
  expect(stderr).toMatch(
    /1\. request\n *> POST http.*\/todos\n[^<]*\{"id":1,"done":false\}\n *< 201\n[^>]*"done": false[^>]*2\. expect/,
  );
  expect([stderr.match(/^ *> /gm)?.length, stderr.match(/^ *< /gm)?.length]).toEqual([4, 4]);
});

it('takes one source at most, and names a file that is no export of ALEX', async () => {
  const cwd = await scratch({ 'a.json': '7' });
  const both = await stateglass(['init', '--alex', 'a.json', '--openapi', 'a.json'], { cwd });
  expect([both.code, both.stderr]).toEqual([2, expect.stringContaining('cannot be used with')]);
  const bad = await stateglass(['init', '--alex', 'a.json'], { cwd });
  expect([bad.code, bad.stderr]).toEqual([2, expect.stringMatching(/^a\.json.*ALEX/)]);
});

it('replaces a file only with --force, and never the description', async () => {
  const description = await readFile(join(ROOT, 'examples/todos/openapi.yaml'), 'utf8');
  const cwd = await scratch({ 'api.yaml': description });
  const after = async (...args: string[]) => [
    (await stateglass(['init', 'api.yaml', ...args], { cwd })).code,
    await readFile(join(cwd, 'api.yaml'), 'utf8'),
  ];
  expect(await after()).toEqual([2, description]);
  expect(await after('--force', '--openapi', 'api.yaml')).toEqual([2, description]);
  expect(await after('--force')).toEqual([0, expect.stringContaining('symbols:')]);
});

it.each([
  [['init', '--har', 'a.har', '--postman', 'b.json'], 'cannot be used with'],
  [['init', '--only', 'todos'], '--only needs --openapi, --har or --postman.'],
  [['init', '--har', 'a.har', '--allow-host', 'localhost'], '--allow-host needs --openapi.'],
  [['init', '--openapi', 'b.json'], 'b.json: This is a Postman collection. "stateglass init --postman"'],
  [['init', '--postman', 'a.har'], 'a.har: This is a HAR file. "stateglass init --har"'],
  [['init', '--har', 'c.yaml'], '"stateglass init --openapi"'],
  [['learn', 'a.har'], '"stateglass init --har"'],
  [['show', 'b.json'], '"stateglass init --postman"'],
])('says what to type in place of %j', async (args, advice) => {
  const cwd = await scratch({
    'a.har': '{"log": {"version": "1.2", "entries": []}}',
    'b.json': '{"item": [], "info": {}}',
    'c.yaml': 'swagger: "2.0"',
  });
  const { code, stderr } = await stateglass(args, { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining(advice)]);
});

it('warns when the starter project points at another machine, and does not suggest learning', async () => {
  const { stderr } = await stateglass(['init', '--url', 'https://shop.example.com'], {
    cwd: await scratch(),
  });
  expect(stderr).toContain('https://shop.example.com, which is not this machine');
  expect(stderr).not.toContain('stateglass learn');
});

it('does not suggest learning a project that has to be mended', async () => {
  const steps = [act('rest_checkForText', { value: '(', regexp: true })];
  const cwd = await scratch({ 'a.json': JSON.stringify(projectExport(server.url, [{ name: 'a', steps }])) });
  const { stderr } = await stateglass(['init', '--alex', 'a.json'], { cwd });
  expect(stderr).toMatch(/Mend this before the first run.*Next, mend stateglass\.yaml/s);
  expect(stderr).not.toContain('stateglass learn');
});
