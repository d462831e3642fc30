import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { libxml } from '../../src/expressions/index.js';
import { differenceIn } from '../symbols/checks/harness.js';

const loaded = () => {
  const files = Object.keys(createRequire(import.meta.url).cache);
  return ['ajv', 'json-p3', 'luxon', 'parse5', 're2js'].filter((name) =>
    files.some((file) => file.split(/[\\/]/).includes(name)),
  );
};

test('a library is loaded only when something needs it', async () => {
  expect(await differenceIn('{"a":"x"}', { json: { a: '${lowercase(X)}' } })).toBeUndefined();
  expect(loaded()).toEqual([]);
  expect(() => libxml.get()).toThrow('before prepare()');

  await differenceIn('{"a":"x"}', { regex: 'x' });
  expect(loaded()).toEqual(['re2js']);

  await differenceIn('<a><b/></a>', { xpath: { '//c': 1 } });
  expect(loaded()).toEqual(['re2js']);
  await differenceIn('<p>1', { xpath: { '//p': 1 } });
  expect(loaded()).toEqual(['parse5', 're2js']);
});
