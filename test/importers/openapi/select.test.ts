import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { imported, integer, object, operation, record, text } from './describing.js';

const inputsOf = async (document: object, ...only: string[]) =>
  Object.keys(parse((await imported(document, undefined, { only })).text).symbols);

const tagged = (tag: string, name: string) =>
  operation(name, record({ name: text }), object({ id: integer }), { tags: [tag] });
const forge = {
  servers: [{ url: '/api/v1' }],
  paths: {
    '/version': { get: tagged('Odds, ends', 'version') },
    '/orgs': { get: tagged('Orgs', 'orgList'), post: tagged('Orgs', 'orgCreate') },
    '/orgs/{org}': { get: tagged('Orgs', 'orgGet'), delete: tagged('Orgs', 'orgDelete') },
    '/orgs/{org}/labels': { post: tagged('Tagging', 'orgCreateLabel') },
    '/orgs/{org}/labels/{id}': {
      get: tagged('Tagging', 'orgGetLabel'),
      delete: tagged('Tagging', 'orgDeleteLabel'),
    },
  },
};

describe('--only', () => {
  it.each([
    '/orgs/{org}/labels',
    '/orgs/{name}/labels/',
    '/orgs/:org/labels',
    '/api/v1/orgs/{org}/labels',
    'orgs/{org}/labels',
    '/orgs/*/labels*',
    '/orgs/{org}/labels/**',
    '/orgs/{org}/labels/*',
    '/**/labels',
    '*/labels*',
    'labels',
    'org*Label*',
    'TAGGING',
    'orgGetLabel',
    'get /orgs/{org}/labels/{id}',
    'orgCreateLabel, orgGetLabel',
  ])('%s takes the labels, and what creates and deletes their parent', async (pattern) => {
    expect(await inputsOf(forge, pattern)).toEqual([
      'orgCreate',
      'orgDelete',
      'orgCreateLabel',
      'orgGetLabel',
      'orgDeleteLabel',
    ]);
  });

  it('takes one path with a method, several patterns, and a tag with a comma', async () => {
    expect(await inputsOf(forge, 'GET /orgs', 'odds, ends')).toEqual(['version', 'orgList']);
  });

  it.each([
    ['orgGetLable', /Did you mean "orgGetLabel"\?\nTags.*\n.*Orgs \(4\) +Tagging \(3\)/],
    ['version,/orgs/{org}/lables', /"\/orgs\/\{org\}\/lables"\. Did you mean "\/orgs\/\{org\}\/labels"/],
    ['', /No operation/],
  ])('refuses %j, and says what there is', async (pattern, message) => {
    await expect(inputsOf(forge, pattern)).rejects.toThrow(message);
  });

  it('is advised for a large document, in few lines, and the advice works', async () => {
    const paths = Object.fromEntries(
      Array.from({ length: 100 }, (_, n) => [
        [`/v1/kind${n}s`, { post: {} }],
        [`/v1/kind${n}s/{id}`, { get: {}, delete: {} }],
      ]).flat(),
    );
    const { advice = [] } = await imported({ paths });
    expect(advice.join('\n')).toMatch(/300 inputs[^]*\/v1\/kind0s \(3\)[^]*and 76 more/);
    expect(advice.length).toBeLessThan(12);
    expect(await inputsOf({ paths }, /--only (\S+)$/.exec(advice.at(-1)!)![1])).toHaveLength(3);
  });
});

it('warns of operations that make the server call another host', async () => {
  const { warnings } = await imported({ paths: { '/webhooks': { post: operation('subscribe') } } });
  expect(warnings).toEqual([expect.stringContaining('call another host: subscribe')]);
});

describe('the name of an input', () => {
  it.each([
    ['GetArticle', '/x', 'GetArticle'],
    ['create_index', '/x', 'create_index'],
    ['list-pets', '/x', 'list-pets'],
    ['orgs/list-labels-for-repo', '/x', 'orgsListLabelsForRepo'],
    ['security-advisories/list-repository-advisories', '/x', 'listRepositoryAdvisories'],
    ['KV_Range', '/x', 'kvRange'],
    ['TodoController_findAll_v1', '/x', 'todoFindAll'],
    ['read_item_items__item_id__get', '/items/{item_id}', 'read_item'],
    ['$(rm) & "x"', '/x', 'rmX'],
    ['getEveryLastOneOfThoseWonderfulLittleThingsAtOnce', '/things', 'getThings'],
    [undefined, '/pets/{name}', 'getPetsByName'],
    [undefined, '/api/v1/orgs/{org}/labels/{id}', 'getLabelsById'],
  ])('for %s at %s is %s', async (operationId, path, name) => {
    expect(await inputsOf({ paths: { [path]: { get: { operationId } } } })).toEqual([name]);
  });

  it('grows until it is the only one, whatever the order and the choice', async () => {
    const entries = ['/api/v1/orgs/{org}/labels', '/api/v1/repos/{repo}/labels'].map((path) => [
      path,
      { get: {} },
    ]);
    expect(await inputsOf({ paths: Object.fromEntries(entries) })).toEqual([
      'getOrgsLabels',
      'getReposLabels',
    ]);
    expect(await inputsOf({ paths: Object.fromEntries(entries.reverse()) }, '/*/*/orgs')).toEqual([
      'getOrgsLabels',
    ]);
  });
});

it('advises a tag, and no group that sends a URL or changes an existing item', async () => {
  const post = operation('recover', record({ location: { ...text, format: 'uri' } }));
  const paths = {
    ...Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`/kind${n}`, { get: {}, delete: {} }])),
    '/snapshots': { post, get: {}, delete: {} },
    '/peers/{id}': { get: {}, post: {}, delete: {} },
    '/my/notes': { get: { tags: ['Notes'] }, delete: { tags: ['Notes'] } },
  };
  expect((await imported({ paths })).advice!.at(-1)).toMatch(/--only Notes$/);
});
