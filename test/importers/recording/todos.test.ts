import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { readModel } from '../../../src/formats/index.js';
import { describeWithChromium, useBrowser } from '../../support/browser.js';
import { scratch } from '../../support/cli.js';
import { commandsOf, runCommands } from '../../support/doc-commands.js';
import { useJsonServer } from '../../support/json-server.js';
import { entry, fromHar, outputsOf } from './support.js';

const server = useJsonServer();
const todos = async () => (await (await fetch(`${server.url}/todos`)).json()) as { id: number }[];
const TODO = '{done: false, id, title}';
const create = (id: number, title: string, own = {}) =>
  entry('POST /todos', { json: { ...own, title, done: false }, reply: { id, title, done: false } });

beforeEach(async () => {
  for (const { id } of await todos()) await fetch(`${server.url}/todos/${id}`, { method: 'DELETE' });
});

describeWithChromium('a HAR from Chromium', () => {
  const browser = useBrowser();

  it('learns unedited with the commands of the manual, and leaves nothing behind', async () => {
    const cwd = await scratch();
    const context = await browser().newContext({ recordHar: { path: join(cwd, 'todos.har') } });
    const page = await context.newPage();
    await page.goto(`${server.url}/todos`);
    await page.evaluate(async () => {
      const send = async (method: string, path: string, body?: object) => {
        const headers = { 'Content-Type': 'application/json' };
        return (await fetch(path, { method, headers, body: JSON.stringify(body) })).json();
      };
      const { id } = await send('POST', '/todos', { title: 'Buy café', done: false });
      await send('PATCH', `/todos/${id}`, { done: true });
      await send('GET', `/todos/${id}`);
      await send('DELETE', `/todos/${id}`);
    });
    await context.close();

    const [init, learn] = commandsOf('docs/recordings.md');
    await runCommands([init, [...learn, '--patience', '30']], cwd);
    const model = await readModel(join(cwd, 'todos.dot'));
    const word = ['getTodo', 'createTodo', 'updateTodo', 'deleteTodo', 'listTodos'];
    expect(model.run(word)).toEqual([
      '404 {}',
      `201 ${TODO}`,
      '200 {done: true, id, title}',
      '200 {}',
      '200 []',
    ]);
    expect([model.size, await todos()]).toEqual([6, []]);
  });
});

it('keeps two todos apart, though the server gives an id out again', async () => {
  const entries = [create(1, 'milk'), create(2, 'tea'), entry('GET /todos/1'), entry('DELETE /todos/2')];
  const { file } = await fromHar(entries, server);
  expect(await outputsOf(file, ['createTodo2', 'deleteTodo', 'createTodo', 'deleteTodo', 'getTodo'])).toEqual(
    [`201 ${TODO}`, '200 {}', `201 ${TODO}`, '404 {}', `200 ${TODO}`],
  );
  expect(await todos()).toEqual([]);
});

it('takes an id from Location, and shows where a redirect leads', async () => {
  const made = entry('POST /todos', { json: {}, status: 303, replyHeaders: { Location: '/todos/1' } });
  const { file } = await fromHar([made, entry('GET /todos/1'), entry('DELETE /todos/1')], server);
  expect(await outputsOf(file)).toEqual(['201 /todos/', '200 {id}', '200 {}']);
});

it('gives each query a new id where the client chose one and nothing deletes it', async () => {
  const entries = [
    entry('GET /todos', { reply: [] }),
    entry('GET /todos/1', { status: 404 }),
    create(1, 'milk', { id: 1 }),
    entry('GET /todos/1'),
  ];
  const { file, said } = await fromHar(entries, server);
  const outputs = ['200', '404 {}', `201 ${TODO}`, `200 ${TODO}`];
  expect([await outputsOf(file), await outputsOf(file)]).toEqual([outputs, outputs]);
  expect(said).toMatch(/Nothing in the recording undoes these.*: createTodo\./);
});

it('spares an item that has the id which the client chose and the recording deletes', async () => {
  const mine = { id: 1, title: 'mine' };
  const headers = { 'Content-Type': 'application/json' };
  await fetch(`${server.url}/todos`, { method: 'POST', headers, body: JSON.stringify(mine) });
  const { file } = await fromHar([create(1, 'milk', { id: 1 }), entry('DELETE /todos/1')], server);
  expect(await outputsOf(file, ['deleteTodo', 'createTodo'])).toEqual(['404 {}', `201 ${TODO}`]);
  expect(await todos()).toEqual([mine]);
});
