import { expect, it } from 'vitest';
import { dfa, mealy, moore, sevpa, toGraph } from '../../src/automata/index.js';
import { learnDfa, parseDot, parseJson, toDot, toJson, toMermaid, writeModel } from '../../src/index.js';
import { checkModel, diffModels } from '../../src/testing/index.js';

const loop = { initial: 's', states: { s: { 1: 's' } } };
const all = dfa.from({ ...loop, accepting: ['s'] });
const view = dfa.complement(all);
const lamp = moore.from({ ...loop, outputs: { s: 'lit' } });
const bare = { alphabet: { call: ['('], return: [')'] }, initial: 's' };
const nested = sevpa.from({ ...bare, accepting: [], locations: { s: [] } });

it.each([
  [() => toDot({ model: all }), 'INVALID_ARGUMENT', 'Give its `model`'],
  [() => toJson(Promise.resolve(all)), 'INVALID_ARGUMENT', 'await readModel'],
  [() => toMermaid(sevpa.complement(nested)), 'INVALID_ARGUMENT', 'sevpa.materialize(view)'],
  [() => toGraph(view), 'INVALID_ARGUMENT', 'dfa.materialize(view)'],
  [() => toGraph(nested), 'INVALID_ARGUMENT', 'or a DFA, not a 1-SEVPA'],
  [() => checkModel(view), 'INVALID_ARGUMENT', 'dfa.materialize(view)'],
  [() => diffModels(all, view), 'INVALID_ARGUMENT', 'dfa.materialize(view)'],
  [() => learnDfa({ inputs: ['1'], accepts: () => false, tester: view }), 'INVALID_ARGUMENT', 'materialize'],
  [() => dfa.and(all, lamp), 'INVALID_ARGUMENT', 'takes a DFA, not a Moore machine'],
  [() => parseDot(Buffer.from(toDot(all))), 'INVALID_ARGUMENT', 'from a string'],
  [() => parseJson(JSON.parse(toJson(all))), 'INVALID_ARGUMENT', 'from a string'],
  [() => writeModel(all, 'all.dot'), 'INVALID_ARGUMENT', 'and then the model'],
  [() => all.accepts([1]), 'UNKNOWN_INPUT', 'Its type is number, and that of the input is string'],
  [() => dfa.from(loop), 'INVALID_MODEL', '"accepting" must be an array'],
  [() => moore.from(loop), 'INVALID_MODEL', '"outputs" must be an object'],
  [() => mealy.from({ initial: 's' }), 'INVALID_MODEL', '"states" must be an object'],
  [() => mealy.from({ initial: 's', states: { s: null } }), 'INVALID_MODEL', 'transitions of "s" must be'],
  [() => sevpa.from(bare), 'INVALID_MODEL', '"locations" must be an object'],
  [() => sevpa.from({ ...bare, locations: { s: [] } }), 'INVALID_MODEL', '"accepting" must be an array'],
  [
    () => sevpa.from({ ...bare, accepting: [], locations: { s: {} } }),
    'INVALID_MODEL',
    'moves of "s" must be',
  ],
])('mistake %# is told in words', (mistake, code, text) =>
  expect(Promise.resolve().then<unknown>(mistake)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(text),
  }),
);
