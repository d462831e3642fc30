import { describe, expect, it } from 'vitest';
import { learn } from '../../../src/index.js';
import { json, useServer } from '../../drivers/http/servers.js';
import { ask, projectOf } from '../../support/projects.js';
import {
  content,
  flag,
  imported,
  inPath,
  integer,
  object,
  operation,
  record,
  text,
  withoutSuffix,
} from './describing.js';

const seen: string[] = [];
const boxes = new Set<string>();
const queue = { exists: false, wanted: false, polls: 0 };
let next = 0;
const server = useServer({
  boxes({ method, url }, response) {
    const status = method === 'PUT' ? (boxes.has(url!) ? 409 : 201) : boxes.has(url!) ? 200 : 404;
    if (method === 'PUT') boxes.add(url!);
    if (method === 'DELETE') boxes.delete(url!);
    response.writeHead(status).end();
  },
  /** Does a job only once its item has been asked for twice. */
  queued({ method }, response) {
    if (method !== 'GET') Object.assign(queue, { wanted: method === 'POST', polls: 0 });
    else if (++queue.polls > 2) queue.exists = queue.wanted;
    response.writeHead(method !== 'GET' ? 202 : queue.exists ? 200 : 404).end();
  },
  nowhere: (_, response) => response.writeHead(404).end(),
  locked: ({ method }, response) => json(response, { id: 1 }, method === 'DELETE' ? 403 : 201),
  /** Answers with many kinds of id, each of which shows the number of the latest POST. */
  '*'({ method, url, bytes }, response) {
    seen.push(withoutSuffix(`${method} ${url} ${bytes}`.trim()));
    if (method === 'POST') next++;
    response.setHeader('x-ticket', `t${next}`);
    const [id, number, owner] = [next, next + 100, { login: 'ada' }];
    json(response, {
      id,
      number,
      owner,
      uid: `u${id}`,
      client_id: `c${id}`,
      codes: [`k${id}`],
      post: { slug: `s${id}` },
    });
  },
});

/** What the server sees of one query, with its clean-up. */
async function sent(paths: object, ...word: string[]) {
  [seen.length, next] = [0, 0];
  const { text } = await imported({ paths }, server.url);
  expect((await ask(await projectOf(text), word))[0].filter((output) => !output.startsWith('Ok'))).toEqual(
    [],
  );
  return seen;
}

const learned = async (paths: object, url = server.url) =>
  learn({ ...(await projectOf((await imported({ paths }, url)).text)), patience: 100 });

describe('the id of a new item', () => {
  it.each([
    ['/clients', 'id', text, { client_id: text }, 'c1'],
    ['/indexes', 'uidOrKey', text, { uid: text }, 'u1'],
    ['/indexes', 'indexUid', text, { id: integer, uid: text }, 'u1'],
    ['/issues', 'index', integer, { id: integer, number: integer }, '101'],
    ['/pulls', 'pull_number', integer, { id: integer, number: integer }, '101'],
    ['/posts', 'slug', text, { post: object({ slug: text }) }, 's1'],
  ])('is found for %s/{%s}', async (path, name, type, fields, id) => {
    const paths = {
      [path]: { post: operation('make', undefined, object(fields)) },
      [`${path}/{${name}}`]: { parameters: inPath({ [name]: type }), delete: {} },
    };
    expect(await sent(paths, 'make')).toEqual([`POST ${path}`, `DELETE ${path}/${id}`]);
  });

  it.each([
    [{ operationId: 'read', parameters: { 'path.code': '$response.body#/uid' } }, 'u1'],
    [
      { operationRef: '#/paths/~1parcels~1%7Bcode%7D/get', parameters: { code: '$response.body#/codes/0' } },
      'k1',
    ],
    [{ operationId: 'read', parameters: { code: '$response.header.X-Ticket' } }, 't1'],
    [{ operationId: 'read', parameters: { code: 'p-{$response.body#/number}' } }, 'p-101'],
    [{ operationId: 'read', parameters: { code: '$request.body#/label' } }, 'sgparcel#'],
  ])('is what the link %j says, wherever the POST is', async (link, id) => {
    const responses = { 201: { ...content(object({ id: integer })), links: { link } } };
    for (const path of ['/parcels', '/send']) {
      const post = operation('make', record({ label: text }), undefined, { responses });
      const paths = { [path]: { post }, '/parcels/{code}': { get: operation('read') } };
      expect((await sent(paths, 'make', 'read'))[1]).toBe(`GET /parcels/${id}`);
    }
  });

  it('is not demanded of a response that is described without one', async () => {
    const paths = {
      '/jobs': { post: operation('make', undefined, object({ queued: flag })) },
      '/jobs/{id}': { get: {} },
    };
    const project = await projectOf(
      (await imported({ paths }, server.url)).text.replace('body.id', 'body.absent'),
    );
    expect(await ask(project, ['make'])).toEqual([['Ok']]);
  });

  it('is repeated by an update of the collection, and sent in the fields that refer to it', async () => {
    const pet = object({ id: { ...integer, example: 10 }, age: { ...integer, example: 3 } }, ['age']);
    const paths = {
      '/pet': { post: operation('add', pet, pet), put: operation('update', pet) },
      '/pet/{petId}': { parameters: inPath({ petId: integer }), get: {} },
      '/orders': { post: operation('order', record({ petId: integer })) },
    };
    expect(await sent(paths, 'add', 'update', 'order')).toEqual([
      'POST /pet {"age":3}',
      'PUT /pet {"age":3,"id":1}',
      'POST /orders {"petId":1}',
    ]);
  });
});

describe('a forge', () => {
  const team = object({ id: integer, name: text, open: flag });
  const repo = object({ id: integer, name: text, owner: object({ id: integer, login: text }) });
  const creates = { summary: 'Create one' };
  const parameters = inPath({ org: text, owner: text, repo: text, id: integer });
  const paths = Object.fromEntries(
    Object.entries({
      '/orgs': {
        post: operation('makeOrg', record({ username: text }), object({ id: integer, username: text })),
      },
      '/orgs/{org}': { delete: operation('dropOrg') },
      '/orgs/{org}/rename': { post: operation('renameOrg', record({ new_name: text })) },
      '/orgs/{org}/teams': { post: operation('makeTeam', record({ name: text }), team) },
      '/teams/{id}': {
        get: operation('readTeam', undefined, team),
        patch: operation('editTeam', object({ name: text, website: text, open: flag }, ['name'])),
        delete: operation('dropTeam'),
      },
      '/user/repos': { post: operation('makeRepo', record({ name: text }), repo, creates) },
      '/orgs/{org}/repos': { post: operation('makeOrgRepo', record({ name: text }), repo, creates) },
      '/repos/{owner}/{repo}': { get: operation('readRepo', undefined, repo), delete: {} },
      '/user/starred/{owner}/{repo}': { put: operation('star'), delete: {} },
    }).map(([path, item]) => [path, { parameters, ...item }]),
  );

  it('carries ids across families of paths, and deletes children first', async () => {
    expect(await sent(paths, 'makeOrg', 'makeTeam', 'makeOrgRepo', 'star')).toEqual([
      'POST /orgs {"username":"sgorg#"}',
      'POST /orgs/sgorg#/teams {"name":"sgteam#"}',
      'POST /orgs/sgorg#/repos {"name":"sgrepo#"}',
      'PUT /user/starred/ada/sgrepo#',
      'DELETE /teams/2',
      'DELETE /repos/ada/sgrepo#',
      'DELETE /orgs/sgorg#',
    ]);
  });

  it('renames nothing', async () => {
    expect((await sent(paths, 'makeTeam', 'editTeam', 'renameOrg')).slice(1, 3)).toEqual([
      'PATCH /teams/1 {"name":"sgteam#","open":true}',
      'POST /orgs/sgorg#/rename {"new_name":"sgorg#"}',
    ]);
  });

  it('forgets the children of an earlier parent, and does not delete an item twice', async () => {
    const lines = await sent(paths, 'makeTeam', 'dropTeam', 'makeOrg', 'readTeam');
    expect(lines.filter((line) => line.includes(' /teams'))).toEqual([
      'DELETE /teams/1',
      'GET /teams/2147483647',
    ]);
  });
});

describe('creation by PUT', () => {
  const box = { put: operation('make'), get: operation('read'), delete: operation('drop') };

  it('is learned, and leaves the server as it was', async () => {
    const parameters = [{ name: 'name', in: 'path', example: 'mine' }];
    boxes.add('/boxes/mine');
    const { model, caveats } = await learned({ '/boxes/{name}': { parameters, ...box } });
    expect([model.size, [...boxes]]).toEqual([2, ['/boxes/mine']]);
    expect(caveats.map(({ code }) => code)).toEqual(['WEAK_TESTING']);
    expect(model.run(['read', 'make', 'make', 'drop'])).toEqual(['Failed (404)', 'Ok', 'Failed (409)', 'Ok']);
  });

  it('repeats the name of the path in its body', async () => {
    const put = operation('make', record({ name: text }));
    const paths = {
      '/crates/{crate}': { parameters: inPath({ crate: { ...text, maxLength: 8 } }), put, delete: {} },
    };
    expect((await sent(paths, 'make'))[0]).toMatch(/^PUT \/crates\/(\w{8}) \{"name":"\1"\}$/);
  });

  it('has a caveat if nothing ever succeeds', async () => {
    const { caveats } = await learned({ '/boxes/{name}': box }, `${server.url}/nowhere`);
    expect(caveats.map(({ code }) => code)).toContain('NEVER_SUCCEEDED');
  });

  it.each([
    [{ ...text, maxLength: 8 }, /^sg[\da-f]{6}$/],
    [{ ...text, pattern: '^[A-Z0-9]+$' }, /^SGCRATE\d+$/],
    [{ ...text, format: 'uuid' }, /^0{8}-0{4}-4000-8000-[\da-f]{12}$/],
    [integer, /^2\d{9}$/],
  ])('takes a new name in each query that fits %j', async (schema, expected) => {
    const put = operation('make', undefined, undefined, { responses: { 201: {} } });
    const { text } = await imported(
      { paths: { '/crates/{key}': { parameters: inPath({ key: schema }), put } } },
      server.url,
    );
    const traced: string[] = [];
    await ask(await projectOf(text, { trace: (event) => traced.push(event.text) }), ['make'], ['make']);
    const names = traced.flatMap((line) => /^PUT \S+\/crates\/(\S+)/.exec(line)?.[1] ?? []);
    expect([...new Set(names)]).toEqual([expect.stringMatching(expected), expect.stringMatching(expected)]);
  });

  it('is cleaned up where a POST creates too', async () => {
    const put = operation('upsert', undefined, undefined, { responses: { 201: {} } });
    const paths = {
      '/notes': { post: operation('make', undefined, object({ id: text })) },
      '/notes/{id}': { put, delete: {} },
    };
    expect(await sent(paths, 'upsert')).toEqual(['PUT /notes/sgnote#', 'DELETE /notes/sgnote#']);
    paths['/notes/{id}'].put = operation('update');
    expect((await sent(paths, 'update', 'update')).slice(2)).toEqual(['DELETE /notes/missing']);
  });
});

it('a creation or a deletion that the server queues is waited for', async () => {
  const later = { responses: { 202: {} } };
  const paths = {
    '/queued': { post: operation('make', record({ uid: text }), undefined, later) },
    '/queued/{uid}': { get: operation('read'), delete: operation('drop', undefined, undefined, later) },
  };
  const project = await projectOf((await imported({ paths }, server.url)).text);
  expect(await ask(project, ['make', 'read', 'drop', 'read'])).toEqual([['Ok', 'Ok', 'Ok', 'Failed (404)']]);
});

it('a clean-up that the server refuses has a caveat', async () => {
  const post = operation('make', undefined, object({ id: integer }));
  const { caveats } = await learned({ '/locked': { post }, '/locked/{id}': { delete: {} } });
  expect(caveats.map(({ code }) => code)).toContain('FINALLY_FAILED');
});

it("does not delete the document's example of an item that nothing creates", async () => {
  const parameters = [{ name: 'id', in: 'path', schema: integer, example: 1 }];
  const paths = { '/nodes/{id}': { parameters, delete: operation('drop') } };
  expect(await sent(paths, 'drop')).toEqual(['DELETE /nodes/2147483647']);
  expect((await imported({ paths })).advice![0]).toMatch(/Nothing creates .*nodeId/);
});

it.each([
  ['post', 'cancel', 2147483647],
  ['put', 'status', 2147483647],
  ['post', 'search', 1],
])("with a %s to an item's %s, the example of its id gives way to %i", async (method, part, id) => {
  const parameters = [{ name: 'id', in: 'path', schema: integer, example: 1 }];
  const paths = {
    '/orders/{id}': { parameters, get: {} },
    [`/orders/{id}/${part}`]: { [method]: operation(part) },
  };
  expect(await sent(paths, part)).toEqual([`${method.toUpperCase()} /orders/${id}/${part}`]);
  expect((await imported({ paths })).advice!.join().includes(`undoes that: ${part}`)).toBe(id !== 1);
});

it.each([
  ['ListController_save', 200],
  ['getOrCreateList', 200],
  ['query', 201],
])('a POST called %s that answers %i creates', async (operationId, status) => {
  const post = { operationId, responses: { [status]: content(object({ id: integer })) } };
  const { text } = await imported({ paths: { '/lists': { post }, '/lists/{id}': { delete: {} } } });
  expect(text).toContain('DELETE /lists/${createdList.listId}');
});

it('a key that is too short for a new name is the sample, and is deleted only once it was created', async () => {
  const currency = record({ code: { ...text, maxLength: 3, example: 'XTS' } });
  const paths = {
    '/currencies': { post: operation('make', currency, currency) },
    '/currencies/{code}': { delete: operation('drop') },
  };
  expect(await sent(paths, 'drop', 'make')).toEqual([
    'DELETE /currencies/missing',
    'POST /currencies {"code":"XTS"}',
    'DELETE /currencies/XTS',
  ]);
});

it.each([
  [
    'leaves alone the item of a 200 if a new one comes with a 201',
    content(object({ id: integer })),
    2147483647,
  ],
  ['takes the item of a 200 if its 201 is empty', {}, 1],
])('a creation %s', async (_, created, id) => {
  const responses = { 200: content(object({ id: integer })), 201: created };
  const paths = {
    '/tags': { post: operation('save', undefined, undefined, { responses }) },
    '/tags/{id}': { parameters: inPath({ id: integer }), delete: operation('drop') },
  };
  expect(await sent(paths, 'save', 'drop')).toEqual(['POST /tags', `DELETE /tags/${id}`]);
});

it.each([
  ['/products', 'sku', '', 'sgproduc#'],
  ['/orders', 'sku', '', 'A-1'],
  ['/coupons', 'coupon_code', '', 'sgcoupon#'],
  ['/cars', 'plate', 'Must be unique.', 'sgcar#'],
])('a new item of %s has as its %s (%j) %s', async (path, field, description, value) => {
  const post = operation('make', record({ [field]: { ...text, description, example: 'A-1' } }));
  const [line] = await sent({ [path]: { post }, [`${path}/{id}`]: { get: {} } }, 'make');
  expect(line).toBe(`POST ${path} {"${field}":"${value}"}`);
});

it("the id in a response that is not described is where the item's GET has it", async () => {
  const paths = {
    '/cats': { post: operation('make') },
    '/cats/{id}': { get: operation('read', undefined, object({ uid: text })) },
  };
  expect(await sent(paths, 'make', 'read')).toEqual(['POST /cats', 'GET /cats/u1']);
});

it.each([
  ['setValue', 'sgkv#'],
  ['updateValue', 'missing'],
])('a PUT called %s with no DELETE beside it goes to the key %s', async (name, key) => {
  expect(await sent({ '/kv/{key}': { put: operation(name), get: {} } }, name)).toEqual([`PUT /kv/${key}`]);
});

it.each([
  [integer, '1'],
  [text, '"string"'],
])('a required field of %j that is called like an item is sent as %s', async (author, value) => {
  const paths = {
    '/authors': { post: operation('make', undefined, object({ id: integer })) },
    '/authors/{id}': { parameters: inPath({ id: integer }), get: {} },
    '/books': { post: operation('write', record({ author })) },
  };
  expect((await sent(paths, 'make', 'write'))[1]).toBe(`POST /books {"author":${value}}`);
});
