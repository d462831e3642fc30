import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { matchers } from '../../../src/expressions/matchers/index.js';
import { checksSchema, sourceSchema } from '../../../src/symbols/checks/index.js';
import { code, differenceOf, namesIn, readPage } from '../../expressions/harness.js';
import { check, take } from './harness.js';

const { rows, blocks } = readPage('checks.md');
const [[opening], situation] = blocks('yaml').map((block) => parse(block));
const having = (column) => rows.filter((row) => column in row);
const examples = (column) => having(column).map((row) => [code(row.example), row] as const);

test('the opening example passes and captures', async () => {
  expect(await check(opening.expect, situation)).toMatchObject({
    difference: undefined,
    variables: { orderId: 7 },
  });
});

test.each(examples('checks'))('%s', async (example, { section, result }) => {
  const message = section === 'XML' ? { text: blocks('xml')[0] } : situation.message;
  const { difference } = await check(parse(example), { ...situation, message });
  expect(difference === undefined ? 'passes' : 'fails', difference).toBe(result);
});

test.each(having('path and matcher').map((row) => [code(row['path and matcher']), row.result]))(
  '%s %s',
  async (example, result) => {
    const { difference } = await check({ paths: parse(example) }, situation);
    expect(difference === undefined ? 'passes' : 'fails', difference).toBe(result);
  },
);

test.each(having('XPath').map((row) => [code(row.XPath), code(row.finds)]))(
  '%s finds %s',
  async (xpath, finds) => {
    expect(await take({ xpath }, { message: { text: blocks('html')[0] } })).toEqual(JSON.parse(finds));
  },
);

test.each(examples('matcher'))('%s', async (example, { passes, fails }) => {
  const value = (cell) => (cell === 'missing' ? undefined : JSON.parse(code(cell)));
  expect(await differenceOf(example, value(passes))).toBeUndefined();
  expect(await differenceOf(example, value(fails))).toContain(`expected ${example}, but got`);
});

test.each(examples('takes'))('%s', async (example, { result }) => {
  expect(await take(parse(example), situation)).toEqual(JSON.parse(code(result)));
});

test.each([
  ['check', namesIn(having('checks'), 'key'), checksSchema.shape],
  ['matcher', namesIn(rows, 'matcher'), matchers],
  ['key of a source', namesIn(having('takes'), 'key'), sourceSchema.shape],
])('the page lists every %s, and no other', (_, listed, table) => {
  expect(listed.sort()).toEqual(Object.keys(table).sort());
});
