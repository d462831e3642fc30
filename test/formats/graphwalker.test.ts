import { expect, test } from 'vitest';
import { read, rowsOf, useWarnings } from './reading.js';

const warnings = useWarnings();
const edge = (name: string | undefined, from: string | undefined, to: string, more: object = {}) => ({
  id: name ?? 'unnamed',
  name,
  sourceVertexId: from,
  targetVertexId: to,
  ...more,
});
const door = (startElementId: string | undefined, extra: object[] = [], more: object = {}) => ({
  generator: 'random(never)',
  startElementId,
  actions: [''],
  vertices: [{ id: 'n0', name: 'v_Shut', sharedState: 'home' }, { id: 'n1' }],
  edges: [edge('e_open', 'n0', 'n1', { guard: '' }), edge('e_shut', 'n1', 'n0', { weight: 0.5 }), ...extra],
  ...more,
});
const DOOR = ['0 e_open>1 ', '1 e_shut>0 '];

test.each([
  ['a vertex', door('n1'), 1, DOOR],
  ['an edge with a source', door('e_shut'), 1, DOOR],
  [
    'an edge without a source',
    door('e_init', [edge('e_init', undefined, 'n1')]),
    2,
    [...DOOR, '2 e_init>1 '],
  ],
  ['an edge without a source or a name', door('unnamed', [edge(undefined, undefined, 'n1')]), 1, DOOR],
  [
    'the edge without a source, if none is named',
    door(undefined, [edge(undefined, undefined, 'n1')]),
    1,
    DOOR,
  ],
])('the start is %s', (_, one, initial, rows) => {
  for (const model of [read({ models: [one] }), read(one)])
    expect([model.initial, rowsOf(model)]).toEqual([initial, rows]);
  expect(warnings).toEqual([]);
});

test.each([
  [door(undefined), /No start is marked.*"v_Shut"/],
  [door('n0', [edge('e_x', undefined, 'n0')]), /no source/],
  [door('n0', [edge('e_x', 'n0', 'n0', { properties: { blocked: true } })]), /blocked/],
])('a guess or an omission warns: %#', (one, warning) => {
  expect(rowsOf(read({ models: [one] }))).toEqual(DOOR);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [[door('n0', [edge('e_x', 'n0', 'n0', { guard: 'n > 0' })], { actions: ['n = 0;'] })], /Guards/],
  [[door('n0', [], { actions: ['n = 0;'] })], /Variables/],
  [[door('n0'), door('n0')], /Several GraphWalker models.*shared vertices/],
  [[door('n0', [edge(undefined, 'n0', 'n1')])], /eventless/],
  [[door('n0', [edge('e_open', 'n0', 'n0')])], /not deterministic: state "v_Shut"/],
  [[door('n0', [edge('e_x', 'n0', 'n9')])], /"targetVertexId" must be/],
  [[door('n9')], /No vertex or edge has the id "n9"/],
  [[door('n0', [], { vertices: [{ id: 'n0' }, { id: 'n0' }] })], /Two vertices/],
])('what is no flat machine is refused with its place: %#', (models, message) => {
  expect(() => read({ models })).toThrow(new RegExp(`^m:\\d+:\\d+: .*${message.source}`));
});
