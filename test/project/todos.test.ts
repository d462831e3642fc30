import { expect, it } from 'vitest';
import { useJsonServer } from '../support/json-server.js';
import { ask, projectOf } from '../support/projects.js';

const server = useJsonServer();

const todos = () => `version: 1
endpoints:
  api: ${server.url}
reset:
  - request: DELETE /todos/1
symbols:
  create:
    - request: { method: POST, path: /todos, json: { id: 1, done: false } }
    - expect: { status: 201 }
  finish:
    - request: { method: PATCH, path: /todos/1, json: { done: true } }
    - expect: { status: 200 }
      errorOutput: missing
  read:
    steps:
      - request: GET /todos/1
      - expect: { status: 200 }
    successOutput: \${body.done}
  delete:
    steps:
      - request: DELETE /todos/1
    output: \${status}
`;

it('gives each kind of output against json-server', async () => {
  const project = await projectOf(todos());
  expect(project.inputs).toEqual(['create', 'finish', 'read', 'delete']);
  expect(
    await ask(
      project,
      ['read', 'finish', 'delete', 'create', 'create', 'read', 'finish', 'read'],
      ['read', 'create', 'delete'],
    ),
  ).toEqual([
    ['Failed (2)', 'Failed (missing)', '404', 'Ok', 'Failed (2)', 'Ok (false)', 'Ok', 'Ok (true)'],
    ['Failed (2)', 'Ok', '200'],
  ]);
});
