/** 1-SEVPAs in files. Calls are not listed, because each leads to the initial state. */
import { NestedAlphabet } from '../../automata/sevpa/alphabet.js';
import { Sevpa } from '../../automata/sevpa/sevpa.js';
import { forEachBracket, SevpaTable } from '../../automata/sevpa/table.js';
import { NONE } from '../../automata/table.js';
import { initialOf } from '../dot/initial.js';
import { calledState, readPushdown } from '../dot/pushdown.js';
import { isAccepting } from '../dot/states.js';
import type { Transition } from '../model.js';
import { checkCells, type Codec, listStates } from './codec.js';

export const SEVPA: Codec<Sevpa<unknown>> = {
  list(model) {
    const { internal, call, return: ret } = model.alphabet;
    return {
      alphabet: { internal, call, return: ret },
      states: listStates(model, (state) => ({ accepting: model.isAccepting(state) })),
      transitions: listTransitions(model),
    };
  },
  assemble(listing, fill) {
    checkCells(listing);
    const alphabet = new NestedAlphabet(listing.alphabet ?? {});
    const table = new SevpaTable(listing.states.length, alphabet, listing.initial);
    table.label.set(listing.states.map(({ accepting }) => Number(accepting === true)));
    fill(({ from, input, to, pops }) => {
      const symbol = alphabet.indexIn(pops ? 'return' : 'internal', input);
      const call = pops ? alphabet.indexIn('call', pops.call) : NONE;
      const earlier = pops ? table.nested(pops.state, call, from, symbol) : table.internal(from, symbol);
      if (pops) table.setNested(pops.state, call, from, symbol, to);
      else table.setInternal(from, symbol, to);
      return earlier === NONE || earlier === to;
    });
    return new Sevpa(alphabet, table);
  },
  jsonKeys: { symbols: 'alphabet', state: ['accepting'], transition: [], optional: ['pops'] },
  readDot(diagram, reading) {
    const initial = initialOf(diagram, true, reading, calledState(diagram));
    const states = diagram.states.map((node) => ({ accepting: isAccepting(node) }));
    return { initial, states, ...readPushdown(diagram, initial, reading) };
  },
};

function listTransitions<I>({ alphabet, inputs, size, steps }: Sevpa<I>): Transition<I, never>[] {
  const transitions: Transition<I, never>[] = [];
  for (let from = 0; from < size; from++) {
    alphabet.internal.forEach((input, symbol) => {
      const to = steps.internal(from, symbol);
      if (to !== NONE) transitions.push({ from, input, to });
    });
    forEachBracket(alphabet, (call, ret) => {
      for (let state = 0; state < size; state++) {
        const to = steps.nested(state, call, from, ret);
        if (to === NONE) continue;
        transitions.push({ from, input: inputs[ret] as I, to, pops: { state, call: inputs[call] as I } });
      }
    });
  }
  return transitions;
}
