import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { functions } from '../../src/expressions/functions/index.js';
import { EvaluationFailure, ExpressionError } from '../../src/expressions/index.js';
import { methods } from '../../src/expressions/methods/index.js';
import { operators } from '../../src/expressions/operators.js';
import { code, holds, namesIn, readPage, valueOf } from './harness.js';

const { rows, blocks } = readPage('expressions.md');
const situation = parse(blocks('yaml')[0]);
const examples = rows.filter((row) => row.example);

test.each(examples.map((row) => [code(row.example), row] as const))(
  '%s',
  async (example, { result, operator }) => {
    const outcome = (operator ? holds : valueOf)(example, situation);
    if (result === 'fails') await expect(outcome).rejects.toThrow(EvaluationFailure);
    else if (result === 'error') await expect(outcome).rejects.toThrow(ExpressionError);
    else if (result.startsWith('`/')) expect(String(await outcome)).toMatch(new RegExp(result.slice(2, -2)));
    else expect(await outcome).toEqual(JSON.parse(code(result)));
  },
);

test('the page lists every function, and no other', () => {
  const listed = namesIn(examples, 'function').filter((name) => !name.includes(':when'));
  expect(listed.sort()).toEqual(Object.keys(functions).sort());
});

test("each function's example calls it", () => {
  for (const row of examples.filter((row) => row.function)) {
    expect(row.example).toContain(namesIn([row], 'function')[0].replace(/^citrus:|:when.*/, ''));
  }
});

test('the page lists every method, and no other', () => {
  expect(namesIn(examples, 'method').sort()).toEqual([...methods.keys()].sort());
});

test('the page lists every operator', () => {
  expect(namesIn(examples, 'operator')).toEqual(expect.arrayContaining(Object.keys(operators)));
});
