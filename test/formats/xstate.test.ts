import { expect, test } from 'vitest';
import { read, rowsOf, useWarnings } from './reading.js';

const warnings = useWarnings();
const machine = (a: object, more: object = {}) => ({
  id: 'm',
  initial: 'a',
  states: { a, b: { id: 'bee' } },
  ...more,
});

test('a machine without actions is a partial Mealy machine with empty outputs', () => {
  const model = read({
    initial: 'y',
    context: {},
    states: { x: { on: { BACK: 'y' } }, y: { on: { GO: 'x' } } },
  });
  expect([model.kind, model.initial, rowsOf(model)]).toEqual(['mealy', 1, ['0 BACK>1 ', '1 GO>0 ']]);
  expect(warnings).toEqual([]);
});

test.each(['b', '#bee', '#m.b', { target: 'b' }, { target: ['#m.b'], actions: [] }, [{ target: 'b' }]])(
  'the target %j',
  (E) => expect(rowsOf(read(machine({ on: { E } })))).toEqual(['0 E>1 ']),
);

test("the output is the source's exit, the transition's actions and the target's entry", () => {
  const a = {
    exit: 'leave',
    on: { GO: { target: 'b', actions: ['one', { type: 'two' }] }, STAY: { actions: 'hum' } },
  };
  const model = read({ initial: 'a', states: { a, b: { entry: [{ type: 'arrive' }] } } });
  expect(rowsOf(model)).toEqual(['0 GO>1 leave, one, two, arrive', '0 STAY>0 hum']);
});

test("a state's own events go first, then its wildcards, then the machine's; a final state has none", () => {
  const states = {
    a: { on: { '*': { actions: 'any' }, 'key.*': { actions: 'key' }, 'key.up': 'b' } },
    b: { on: { 'key.down': 'end', keys: {} } },
    end: { type: 'final' },
  };
  expect(rowsOf(read({ initial: 'a', states, on: { RESET: '.a', keys: '.a' } }))).toEqual([
    ...['0 key.up>1 ', '0 key.down>0 key', '0 keys>0 any', '0 RESET>0 any'],
    ...['1 key.down>2 ', '1 keys>1 ', '1 RESET>0 '],
  ]);
});

test.each([
  [{ on: { E: 'a' } }, {}, '', 1],
  [{ on: { E: 'a' } }, { predictableActionArguments: true }, 'out', 0],
  [{ on: [{ event: 'E', target: 'a' }] }, {}, 'out', 0],
  [{ on: { E: { target: 'a', reenter: true } } }, {}, 'out', 0],
  [{ on: { E: { target: 'a', internal: true } } }, {}, '', 0],
  [{ on: { E: '#m' } }, {}, 'out', 0],
  [{}, { on: { E: '.a' } }, 'out', 0],
  [{}, { on: { E: '.a' }, predictableActionArguments: true }, '', 0],
])('a transition to the same state is as in its version of XState: %j %j', (a, more, output, warned) => {
  expect(rowsOf(read(machine({ exit: 'out', ...a }, more)))[0]).toBe(`0 E>0 ${output}`);
  expect(warnings).toHaveLength(warned);
});

test.each([
  [{ entry: 'hello' }, /starts or stops/],
  [{ on: { '*': 'b' } }, /"\*" handles no event/],
  [{ on: { E: { traget: 'b' } } }, /"traget" is no key.*"target"/],
  [{ on: { E: { actions: { type: 'say', params: { text: 'hi' } } } } }, /"params"/],
])('what the model leaves out is named in a warning: %j', (a, warning) => {
  read(machine(a));
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [
    { on: { E: { target: 'b', guard: 'ok' } } },
    { context: { n: 0 } },
    /Guards \("guard"\) are not read.*flat machines/,
  ],
  [{ on: { E: [{ target: 'b', cond: { type: 'ok' } }, 'a'] } }, {}, /Guards \("cond"\)/],
  [{ on: { E: ['a', 'b'] } }, {}, /need guards/],
  [{ initial: 'c', states: { c: {} } }, {}, /Nested states/],
  [{}, { type: 'parallel' }, /Parallel states/],
  [{ on: { E: { target: ['a', 'b'] } } }, {}, /Several targets/],
  [{ type: 'history' }, {}, /History states/],
  [{ after: { 100: 'b' } }, {}, /Delays/],
  [{ always: 'b' }, {}, /Eventless/],
  [{ on: { '': 'b' } }, {}, /Eventless/],
  [{ invoke: { src: 'load' } }, {}, /Invoked actors/],
  [{}, { context: { n: 0 } }, /Variables/],
  [{ exit: { type: 'xstate.raise' } }, {}, /Actions that send events/],
  [{ exit: [null] }, {}, /has no name/],
  [{ on: { E: 'c' } }, {}, /no state "c"/],
  [{ on: { E: '.b' } }, {}, /a nested state/],
  [{}, { initial: undefined }, /"initial" must name/],
  [{ on: 3 }, {}, /Expected an object/],
])('%j %j is refused', (a, more, message) => {
  expect(() => read(machine(a, more))).toThrow(new RegExp(`^m:\\d+:\\d+: .*${message.source}`));
});

test('a refusal points at the key, and bad JSON is called that', () => {
  expect(() => read('{"initial":"a","states":{"a":{\n  "always":"a"}}}')).toThrow(/^m:2:12: /);
  expect(() => read('{"initial":"a","states":{"a":{},}}')).toThrow(/^m:1:33: This is not valid JSON/);
});

test('states times events has a limit', () => {
  const states = Object.fromEntries(Array.from({ length: 4001 }, (_, i) => [i, { on: { [`e${i}`]: '0' } }]));
  expect(() => read({ initial: '0', states })).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});

test('a list of transitions, as other libraries have it, is refused and not dropped', () => {
  const transitions = [{ from: 'b', to: 'a', event: 'Y' }];
  expect(() => read({ initial: 'a', states: { a: { on: { X: 'b' } }, b: {} }, transitions })).toThrow(
    'under "on"',
  );
});
