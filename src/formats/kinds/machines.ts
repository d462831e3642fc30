/** Mealy machines, Moore machines and DFAs in files. */
import { Alphabet } from '../../automata/alphabet.js';
import { Dfa } from '../../automata/dfa.js';
import { Interner } from '../../automata/interner.js';
import type { Machine } from '../../automata/machine.js';
import { Mealy } from '../../automata/mealy.js';
import { Moore } from '../../automata/moore.js';
import { emptyTable, NONE, type Table } from '../../automata/table.js';
import { mooreOutputs, readFinite } from '../dot/finite.js';
import { initialOf } from '../dot/initial.js';
import { isAccepting } from '../dot/states.js';
import type { Listing, Transition } from '../model.js';
import { hasNoOutputs, NO_OUTPUTS } from '../no-outputs.js';
import { checkCells, type Codec, type Fill, listStates } from './codec.js';

export const MEALY: Codec<Mealy<unknown, unknown>> = {
  list: (model) => ({
    withoutOutputs: hasNoOutputs(model),
    states: listStates(model, () => ({})),
    transitions: listTransitions(model, (output) => model.outputs[output]),
  }),
  assemble(listing, fill) {
    const outputs = new Interner<unknown>();
    const { alphabet, table } = assembleTable(listing, fill, (output) => outputs.intern(output));
    return new Mealy(alphabet, listing.withoutOutputs ? NO_OUTPUTS : outputs.values, table);
  },
  jsonKeys: { symbols: 'inputs', state: [], transition: ['output'] },
  readDot: (diagram, reading, kind) => ({
    withoutOutputs: kind === 'no_outputs',
    initial: initialOf(diagram, false, reading),
    ...readFinite(diagram, kind, reading),
    states: diagram.states.map(() => ({})),
  }),
};

export const MOORE: Codec<Moore<unknown, unknown>> = {
  list: (model) => ({
    states: listStates(model, (state) => ({ output: model.output(state) })),
    transitions: listTransitions(model),
  }),
  assemble(listing, fill) {
    const outputs = new Interner<unknown>();
    const { alphabet, table } = assembleTable(listing, fill);
    table.label.set(listing.states.map(({ output }) => outputs.intern(output)));
    return new Moore(alphabet, outputs.values, table);
  },
  jsonKeys: { symbols: 'inputs', state: ['output'], transition: [] },
  readDot: (diagram, reading, kind) => ({
    initial: initialOf(diagram, false, reading),
    ...readFinite(diagram, kind, reading),
    states: mooreOutputs(diagram.states, reading.refuse).map((output) => ({ output })),
  }),
};

export const DFA: Codec<Dfa<unknown>> = {
  list: (model) => ({
    states: listStates(model, (state) => ({ accepting: model.isAccepting(state) })),
    transitions: listTransitions(model),
  }),
  assemble(listing, fill) {
    const { alphabet, table } = assembleTable(listing, fill);
    table.label.set(listing.states.map(({ accepting }) => Number(accepting === true)));
    return new Dfa(alphabet, table);
  },
  jsonKeys: { symbols: 'inputs', state: ['accepting'], transition: [] },
  readDot: (diagram, reading, kind) => ({
    initial: initialOf(diagram, true, reading),
    ...readFinite(diagram, kind, reading),
    states: diagram.states.map((node) => ({ accepting: isAccepting(node) })),
  }),
};

/** With `valueOf`, each has an output. */
function listTransitions(
  { inputs, table }: Machine<unknown, unknown>,
  valueOf?: (output: number) => unknown,
): Transition<unknown, unknown>[] {
  const { next, out, inputCount } = table;
  const transitions: Transition<unknown, unknown>[] = [];
  next.forEach((to, cell) => {
    if (to === NONE) return;
    const from = Math.floor(cell / inputCount);
    const input = inputs[cell % inputCount];
    transitions.push(valueOf ? { from, input, to, output: valueOf(out[cell]!) } : { from, input, to });
  });
  return transitions;
}

function assembleTable(
  listing: Listing<unknown, unknown>,
  fill: Fill,
  numberOf: (output: unknown) => number = () => 0,
): { alphabet: Alphabet<unknown>; table: Table } {
  checkCells(listing);
  const alphabet = new Alphabet(listing.inputs);
  const table = emptyTable(listing.states.length, alphabet.size, listing.initial);
  fill(({ from, input, to, output }) => {
    const cell = from * table.inputCount + alphabet.indexOf(input);
    const out = numberOf(output);
    if (table.next[cell] !== NONE) return table.next[cell] === to && table.out[cell] === out;
    table.next[cell] = to;
    table.out[cell] = out;
    return true;
  });
  return { alphabet, table };
}
