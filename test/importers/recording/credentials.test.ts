import { expect, it } from 'vitest';
import { entry, fromHar, ORIGIN } from './support.js';

it.each(['hidden', '12-hidden', 'a$$hidden', "it's-hidden"])(
  'hides the password %s in a text that also has a number',
  async (password) => {
    const postData = { text: `user=ada&password=${password}&remember=1` };
    const { requests } = await fromHar([entry('POST /login', { postData })]);
    expect(requests.login.body).toBe('user=ada&password=${apiPassword}&remember=1');
  },
);

it.each([
  { tokens: ['hidden'] },
  { apiKeys: ['hidden'] },
  { secrets: { mail: 'hidden', shop: { live: 'hidden too' } } },
  { auth: { key: 'hidden' } },
  { fields: [{ name: 'password', value: 'hidden' }] },
  { tokenValue: 'hidden' },
  { secret_key_base: 'hidden' },
  { next: '/back?to=/home?access_token=hidden&page=2' },
  { next: '%2Fback%3Faccess_token%3Dhidden' },
  { database: 'postgres://ada:hidden@db/shop' },
])('hides the credential in %j', async (json) => {
  const { text, said } = await fromHar([entry('PUT /settings', { json })]);
  expect(text).not.toContain('hidden');
  expect(said).toContain('Set these in the environment: API_');
});

it('keeps what only stands near a credential', async () => {
  const json = {
    max_tokens: 4096,
    invite: 'http://localhost:8080?to=ada@example.com',
    tokenType: 'bearer',
    credentials: { username: 'ada' },
    fields: [{ name: 'colour', value: 'red' }],
    next: 'http://localhost:8080/@ada?page=2',
  };
  const { requests } = await fromHar([entry('PUT /settings', { json })]);
  expect(requests.replaceSettings.json).toEqual(json);
});

it('hides a session in a path, and still reads the segment before it', async () => {
  const session = ';jsessionid=0A1B2C3D4E5F';
  const { requests, text } = await fromHar([
    entry(`POST /todos${session}`, { reply: { id: 7 } }),
    entry(`DELETE /todos/7${session}`),
    entry(`GET /live${session}`, { status: 101 }),
  ]);
  expect(requests).toEqual({
    createTodo: 'POST /todos;jsessionid=${apiJsessionid}',
    deleteTodo: 'DELETE /todos/${todoId};jsessionid=${apiJsessionid}',
  });
  expect(text).not.toContain('0A1B');
});

it('reads the user and password of --url from the environment', async () => {
  const { project, text } = await fromHar([entry('GET /todos')], {
    url: ORIGIN.replace('//', '//ada:hidden@'),
  });
  expect(project.endpoints.api).toEqual({
    url: ORIGIN,
    auth: { basic: { user: '${apiUser}', password: '${apiPassword}' } },
  });
  expect(text).not.toContain('hidden');
});
