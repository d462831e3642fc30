import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { learn } from '../../src/index.js';
import { autoOutput } from '../../src/symbols/auto-output.js';
import { useJsonServer } from '../support/json-server.js';
import { outputsOf, projectOf } from '../support/projects.js';

const of = (status: number | undefined, body: unknown) =>
  autoOutput({ status, text: typeof body === 'string' ? body : JSON.stringify(body) }, (text) => text);

it.each([
  [200, { title: 'milk', id: 7, done: false, doneAt: null }, '200 {done: false, doneAt: null, id, title}'],
  [
    200,
    { orderStatus: 'IN_TRANSIT', door: 'open', name: 'open sesame' },
    '200 {door: open, name, orderStatus: IN_TRANSIT}',
  ],
  [200, { state: 'k3Jx9', type: 'aXbYcZ', status: 'Up 3 minutes' }, '200 {state, status, type}'],
  [200, { items: [], total: 0 }, '200 {items: [], total}'],
  [
    200,
    [
      { id: 2, on: true },
      { id: 1, on: false },
      { id: 3, on: true },
    ],
    '200 [{id, on: false}, {id, on: true}]',
  ],
  [200, { u17: { role: 'admin' }, u18: { role: 'admin' } }, '200 {#: {role: admin}}'],
  [200, { code: 'SPRING', message: 'hello', errors: 3 }, '200 {code, errors, message}'],
  [200, { code: 482913 }, '200 {code}'],
  [
    200,
    { error: { code: -32600, message: 'Invalid request' } },
    '200 {error: {code: -32600, message: "Invalid request"}}',
  ],
  [404, { message: 'Todo 17 not found' }, '404 {message: "Todo # not found"}'],
  [423, { error: 'Locked until Thu, 24 Dec 2026 9:00 PM' }, '423 {error: "Locked until #"}'],
  [200, { a: { a: { a: { a: { a: { a: { a: true } } } } } } }, '200 {a: {a: {a: {a: {a: {a}}}}}}'],
  [200, '{"id":12345678901234567890}', '200 {id}'],
  [200, '41', '200 #'],
  [204, '', '204'],
  [200, '\x89PNG\x1a', '200 (binary)'],
  [404, 'Order RTIlyRjx not found', '404 Order # not found'],
  [401, 'Unauthorized\n', '401 Unauthorized'],
  [200, '<!doctype html><p>12:00', '200 (markup)'],
  [undefined, '250 queued as 4F2A1', '250 queued as #'],
  [undefined, { type: 'pong', at: 1e12 }, '{at, type: pong}'],
])('%s %j gives %s', (status, body, output) => {
  expect(of(status, body)).toBe(output);
});

it('is the same whatever the ids, times, counts and the order of keys and items', () => {
  const item = fc.record({
    id: fc.oneof(fc.uuid(), fc.nat()),
    createdAt: fc.date({ noInvalidDate: true }),
    token: fc.base64String({ minLength: 16 }),
    views: fc.nat(),
    status: fc.constant('paid'),
  });
  fc.assert(
    fc.property(fc.array(item, { minLength: 1 }), fc.boolean(), (items, isReversed) => {
      const body = isReversed ? { items, count: items.length } : { count: items.length, items };
      expect(of(200, body)).toBe('200 {count, items: [{createdAt, id, status: paid, token, views}]}');
    }),
  );
});

it('leaves no part of a secret', () => {
  const mask = (text: string) => text.replaceAll('horse battery9', '***');
  expect(autoOutput({ status: 401, body: { error: 'not horse battery9' } }, mask)).toBe(
    '401 {error: "not ***"}',
  );
});

describe('in a project', () => {
  const server = useJsonServer();
  const head = () => `endpoints: { api: '${server.url}' }\n`;

  it('is Ok without a message of its own, and leaves failures and the quoted word alone', async () => {
    const yaml = `${head()}symbols:
      read: { steps: [request: GET /todos/99], output: auto }
      idle: { steps: [], output: auto }
      strict: { steps: [request: GET /todos/99, expect: { status: 200 }], output: auto }
      word: { steps: [], output: "\${'auto'}" }`;
    expect(await outputsOf(yaml, 'read', 'idle', 'strict', 'word')).toEqual([
      '404 {}',
      'Ok',
      'Failed (2)',
      'auto',
    ]);
  });

  it('learns a service whose bodies hold fresh values, where the whole body cannot', async () => {
    const project = (output: string) =>
      projectOf(`${head()}reset: [request: DELETE /todos/1]\nsymbols:
      create: { steps: [request: { method: POST, path: /todos, json: { id: 1, done: false, tag: '\${uuid}' } }], output: '\${status}' }
      finish: { steps: [request: { method: PATCH, path: /todos/1, json: { done: true } }], output: '${output}' }
      list: { steps: [request: GET /todos], output: '${output}' }`);
    const { model } = await learn({ ...(await project('auto')), patience: 50 });
    expect([model.size, model.run(['list', 'create', 'list', 'finish'])]).toEqual([
      3,
      ['200 []', '201', '200 [{done: false, id, tag}]', '200 {done: true, id, tag}'],
    ]);
    await expect(learn({ ...(await project('${body}')), patience: 50 })).rejects.toThrow(
      /They differ in the field "(\[\*\]\.)?tag"\.\nLikely cause: an id.*"output: auto"/,
    );
  });
});
