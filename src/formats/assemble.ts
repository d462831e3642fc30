import { Alphabet } from '../automata/alphabet.js';
import { Dfa } from '../automata/dfa.js';
import { Interner } from '../automata/interner.js';
import { Mealy } from '../automata/mealy.js';
import { Moore } from '../automata/moore.js';
import { emptyTable, NONE } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { type Place, StateglassError } from '../errors.js';
import { type Listing, MAX_TABLE_CELLS, type Model } from './model.js';
import { quote } from './place.js';

/** How messages point back into the file that a listing came from. */
export interface Origin {
  /** The place of the transition with this index; without one, of the model as a whole. */
  placeOf(transition?: number): Place;
  nameOf(state: number): string;
}

/** The model that `listing` describes. A transition may be listed twice, but not in two ways. */
export function assemble<I, O>(listing: Listing<I, O>, origin: Origin): Model<I, O> {
  const { kind, inputs, initial, states, transitions } = listing;
  const alphabet = placed(origin, undefined, () => new Alphabet(inputs));
  if (states.length * alphabet.size > MAX_TABLE_CELLS) {
    const message = `${states.length} states times ${alphabet.size} inputs is past the limit of ${MAX_TABLE_CELLS}.`;
    throw new StateglassError('LIMIT_EXCEEDED', message, { place: origin.placeOf() });
  }
  const outputs = new Interner<O>();
  const table = emptyTable(states.length, alphabet.size, initial);
  transitions.forEach(({ from, input, to, output }, index) => {
    const cell = from * table.width + placed(origin, index, () => alphabet.indexOf(input));
    const out = kind === 'mealy' ? outputs.intern(output as O) : 0;
    if (table.next[cell] !== NONE && (table.next[cell] !== to || table.out[cell] !== out)) {
      throw new StateglassError(
        'INVALID_MODEL',
        `The model is not deterministic: state ${quote(origin.nameOf(from))} has two different transitions ` +
          `for the input ${quote(textOf(input))}. Keep one of them.`,
        { place: origin.placeOf(index) },
      );
    }
    table.next[cell] = to;
    table.out[cell] = out;
  });
  if (kind === 'mealy') return new Mealy(alphabet, outputs.values, table);
  states.forEach(({ output, accepting }, state) => {
    table.label[state] = kind === 'moore' ? outputs.intern(output as O) : Number(accepting === true);
  });
  return kind === 'moore' ? new Moore(alphabet, outputs.values, table) : new Dfa(alphabet, table);
}

/** Gives a place to what `action` finds wrong. */
function placed<T>(origin: Origin, transition: number | undefined, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof StateglassError)) throw cause;
    throw new StateglassError('INVALID_MODEL', cause.message, { place: origin.placeOf(transition), cause });
  }
}
