/** Machines with awkward inputs and outputs. */
import fc from 'fast-check';
import { assemble } from '../../src/formats/assemble.js';
import { list } from '../../src/formats/list.js';
import type { Model } from '../../src/formats/model.js';
import { dfas, mealyMachines, mooreMachines } from '../support/machines.js';

const pieces = [
  ...'"\\/|{}<>&,;:# \n\r\t\0\x1a\u00a0\ufeff\ud800aé日😀',
  ...[' / ', '\\n', '\\N', '\\u{1}', '&amp;', '&#47;', '->', '<br />', '<apples>', '__proto__', '__start0'],
  ...['/(L0,a)', 'push(a)', 'pop(a)', "('s0', 'a')", ':0.5', '//', '/*'],
  ...[' | ', ', ', 'GET /', ' [internal]', ' [paid]'],
];

/** Whole names that mean something else in the files of other tools. */
const lookalikes = [
  '',
  'a',
  'b',
  'a,b',
  'a | b',
  'Other',
  '*',
  'ask:0.2',
  'ask:0.8',
  'GET',
  'GET /a',
  '/ 200',
  '1, b/2',
];

export const awkwardText = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 }) },
  { weight: 3, arbitrary: fc.constantFrom(...lookalikes) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);

const shape = { partial: true, maxStates: 4 };

/** Models of every kind whose inputs and outputs are drawn from `values`. */
export function modelsOver<T>(values: fc.Arbitrary<T>) {
  return fc.oneof(
    { weight: 3, arbitrary: machinesOver(values) },
    { weight: 1, arbitrary: sevpasOver(values) },
  );
}

const distinct = <T>(values: fc.Arbitrary<T>, length: number) =>
  fc.uniqueArray(values, { minLength: length, maxLength: length, selector: (value) => fc.stringify(value) });

const nowhere = { placeOf: () => ({}), nameOf: String };

function sevpasOver<T>(values: fc.Arbitrary<T>) {
  const state = fc.nat(2);
  const moves = fc.uniqueArray(fc.tuple(state, fc.nat(2), state, state), {
    selector: ([from, symbol, caller]) => `${from} ${symbol && [symbol, caller]}`,
  });
  const states = fc.array(fc.record({ accepting: fc.boolean() }), { minLength: 3, maxLength: 3 });
  return fc.tuple(distinct(values, 4), moves, states, state).map(([inputs, moves, states, initial]) => {
    const alphabet = { internal: [inputs[0]], call: [inputs[1], inputs[2]], return: [inputs[3]] };
    const transitions = moves.map(([from, symbol, state, to]) =>
      symbol === 0
        ? { from, input: inputs[0], to }
        : { from, input: inputs[3], to, pops: { state, call: inputs[symbol] } },
    );
    return assemble<T, T>({ kind: 'sevpa', inputs, alphabet, initial, states, transitions }, nowhere);
  });
}

function machinesOver<T>(values: fc.Arbitrary<T>) {
  const three = distinct(values, 3);
  const machines = fc.oneof(mealyMachines(shape), mooreMachines(shape), dfas(shape));
  return fc.tuple(machines, three, three).map(([machine, inputs, outputs]): Model<T, T> => {
    const listing = list<string, string>(machine);
    const rename = (input: string) => inputs[listing.inputs.indexOf(input)];
    const withOutput = (item) => ('output' in item ? { ...item, output: outputs[item.output] } : item);
    return assemble(
      {
        ...listing,
        inputs: listing.inputs.map(rename),
        states: listing.states.map(withOutput),
        transitions: listing.transitions.map((step) => withOutput({ ...step, input: rename(step.input) })),
      },
      nowhere,
    );
  });
}
