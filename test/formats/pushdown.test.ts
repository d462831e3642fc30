import { expect, test } from 'vitest';
import { sevpa } from '../../src/automata/index.js';
import { parseDot, toDot, toMermaid } from '../../src/formats/index.js';

const sums = sevpa.from({
  alphabet: { internal: ['1', '+'], call: ['('], return: [')'] },
  initial: 'start',
  accepting: ['value'],
  locations: {
    start: [
      { input: '1', to: 'value' },
      { call: '(', inside: 'value', return: ')', to: 'value' },
    ],
    value: [{ input: '+', to: 'start' }],
  },
});

const read = (edges: string) =>
  parseDot(`digraph { q0 [label=L0]; q1 [label=L1 shape=doublecircle]; q0 -> q1 [label=1]; q1 -> q0 [label="+"]
${edges} }`);

test.each([
  ['LearnLib', 'q1 -> q1 [label=")/(L0,()"]'],
  ['AALpy for a 1-SEVPA', `q1 -> q1 [label=") / ('q0', '(')"]`],
  ['AALpy for a pushdown automaton', 'q1 -> q1 [label=") / pop(()"]; q0 -> q0 [label="( / push(()"]'],
])('reads the dialect of %s', (_, edges) => {
  const model = read(edges);
  expect(model.kind).toBe('sevpa');
  expect(sevpa.findSeparatingWord(model, sums)).toBeUndefined();
});

test.each([
  ['q0 -> q1 [label="( / push(X)"]', /^2:1: This call does not enter the initial state/],
  ['q0 -> q0 [label="( / push(X)\\n( / push(Y)"]', /not deterministic/],
  ['q1 -> q1 [label=")/(L0,()"]; q1 -> q0 [label=")/(L0,()"]', /not deterministic/],
  ['q1 -> q1 [label=")/(L7,()"]', /pops "L7", which is no state/],
  ['q1 -> q1 [label="+/(L0,()"]', /both "internal" and "return"/],
])('refuses %s', (edges, message) => {
  expect(() => read(edges)).toThrow(message);
});

test('a return edge shows what it pops', () => {
  expect(toDot(sums)).toContain('s1 -> s1 [label=")/(L0,()"];');
  expect(toMermaid(sums)).toContain('s1 -->|") / pop (0, ()"| s1');
});
