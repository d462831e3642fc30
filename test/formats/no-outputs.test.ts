import { expect, test } from 'vitest';
import { parseDot, toDot, toJson, toMermaid } from '../../src/formats/index.js';
import { hasNoOutputs } from '../../src/formats/no-outputs.js';
import { diffModels } from '../../src/testing/index.js';
import { read, rowsOf } from './reading.js';

const door = (push: string, pull: string) =>
  parseDot(`digraph { shut -> open [label="push${push}"]; open -> shut [label="pull${pull}"] }`);

test.each([toDot, toJson, toMermaid])('no outputs and empty outputs stay apart through %o', (write) => {
  expect([door('', ''), door(' / ', ' / ')].map((model) => hasNoOutputs(read(write(model))))).toEqual([
    true,
    false,
  ]);
});

test('an empty output is compared like any other', () => {
  expect(diffModels(door(' / ', ' / '), door(' / ', ' / boom')).equal).toBe(false);
  expect(diffModels(door('', ''), door(' / ', ' / boom')).equal).toBe(true);
});

test('JSON that has outputs cannot say that it has none', () => {
  const json = { ...JSON.parse(toJson(door(' / ', ' / boom'))), outputs: 'none' };
  expect(() => read(json)).toThrow('"outputs" can only be "none"');
});

test('a flowchart of an earlier release keeps the input "GET /"', () => {
  const flowchart = toMermaid(door(' / 200', ' / 200')).replace('push', 'GET /');
  expect(rowsOf(read(flowchart))).toEqual(['0 GET />1 200', '1 pull>0 200']);
});
