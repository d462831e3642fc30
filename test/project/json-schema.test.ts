import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { ALGORITHMS } from '../../src/learning/algorithms.js';
import { projectJsonSchema } from '../../src/project/json-schema.js';
import { ALGORITHM_NAMES } from '../../src/project/learn-schema.js';
import { codeBlocks } from '../support/doc-examples.js';

const schema = await projectJsonSchema();
const isValid = new Ajv({ strict: false }).compile(schema);

it('is published as it is now (after a change, run "npm run schema")', async () => {
  await expect(`${JSON.stringify(schema, null, 1)}\n`).toMatchFileSnapshot('../../project.schema.json');
});

it('names the algorithms that there are', () => {
  expect(ALGORITHM_NAMES.toSorted()).toEqual(Object.keys(ALGORITHMS).sort());
});

it('accepts the examples of the docs', () => {
  const blocks = ['docs/project-file.md', 'docs/extending.md', 'docs/mappers.md']
    .flatMap(codeBlocks)
    .filter(({ language }) => language === 'yaml');
  expect(blocks.length).toBeGreaterThan(10);
  for (const { code } of blocks)
    expect(isValid({ version: 1, ...parse(code) }) || isValid.errors, code).toBe(true);
});

it.each([
  'symbols: { a: [] }\nrest: []',
  'variables: {}',
  'symbols: { a: [] }\nmapper: { exec: a, inputs: [a] }',
  'symbols: { a: [{ request: { pth: / } }] }',
  'symbols: { a: [{ retry: { steps: [{ wait: soon }] } }] }',
  'symbols: { a: [{ fail: x, negated: maybe }] }',
  'symbols: { a: { step: [] } }',
  'symbols: { a: [] }\nendpoints: { api: { url: "http://127.0.0.1", timout: 1s } }',
  'symbols: { a: [] }\nlearn: { tester: best }',
])('refuses %j', (yaml) => {
  expect(isValid({ version: 1, ...parse(yaml) })).toBe(false);
});
