import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { act, imported, projectExport } from './exports.js';

const get = (url = '/items') => [{ name: 'get', steps: [act('rest_call', { method: 'GET', url })] }];

/** The import only writes text, so no address here is contacted. */
async function outcome(source: object, url?: string) {
  const { text, warnings } = await imported(source, url);
  return {
    url: parse(text).endpoints.Base.url,
    warnings: warnings.filter((one) => !one.includes('no learner set-up')),
  };
}

it.each([
  [undefined, 'http://localhost:81/shop/api'],
  ['http://127.0.0.1:82', 'http://127.0.0.1:82/shop/api'],
  ['http://127.0.0.1:82/', 'http://127.0.0.1:82/shop/api'],
  ['http://127.0.0.1:82/test/shop/api', 'http://127.0.0.1:82/test/shop/api'],
])('keeps the base path with the URL %s', async (given, url) => {
  expect(await outcome(projectExport('http://localhost:81/shop/api', get()), given)).toEqual({
    url,
    warnings: [],
  });
});

it('says so when the given URL has another path', async () => {
  expect(await outcome(projectExport('http://[::1]/api', get()), 'http://127.0.0.1/v2')).toEqual({
    url: 'http://127.0.0.1/v2',
    warnings: [expect.stringContaining('in place of /api')],
  });
});

it.each([
  ['https://me:secret@shop.invalid/api', '/', undefined, /data at https:\/\/shop\.invalid, .*give --url/],
  ['http://localhost.invalid', '/', undefined, /not this machine/],
  [
    'https://shop.invalid',
    '/',
    'http://127.0.0.1',
    /environment "Production", requests go to https:\/\/shop\.invalid/,
  ],
  ['http://localhost', 'https://shop.invalid/a', 'http://127.0.0.1', /whole URL at https:\/\/shop\.invalid/],
])('warns once of a remote host: %s %s %s', async (base, path, given, warning) => {
  expect((await outcome(projectExport(base, get(path)), given)).warnings).toEqual([
    expect.stringMatching(warning),
  ]);
});

it.each([
  [[{ name: 'Log in', abbreviation: 'in', actions: [] }]],
  [{ groups: [{ symbols: [{ name: 'Wait', actions: [{ type: 'wait' }] }] }] }],
])('names an old export: %j', async (source) => {
  await expect(imported(source)).rejects.toThrow(/export\.json:\d+:\d+: This is an old export of ALEX 1/);
});
