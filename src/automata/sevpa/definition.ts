import { StateglassError } from '../../errors.js';
import { checkPart, numberNames } from '../names.js';
import { NONE } from '../table.js';
import { textOf } from '../text.js';
import { NestedAlphabet, type VisiblyPushdownAlphabet } from './alphabet.js';
import { Sevpa } from './sevpa.js';
import { SevpaTable } from './table.js';

/** An internal symbol; or a call, a word that leads from the initial location to one of `inside`, and a return. */
type Move<I> =
  | { readonly input: I; readonly to: string }
  | {
      readonly call: I;
      readonly inside: string | readonly string[];
      readonly return: I;
      readonly to: string;
    };

export interface SevpaDefinition<I> {
  readonly alphabet: VisiblyPushdownAlphabet<I>;
  readonly initial: string;
  readonly accepting: readonly string[];
  /** What can be read in each location; anything else rejects. Locations are numbered in the order of their keys. */
  readonly locations: Readonly<Record<string, readonly Move<NoInfer<I>>[]>>;
}

/** A 1-SEVPA written by hand. */
export function sevpaFrom<I>(definition: SevpaDefinition<I>): Sevpa<I> {
  const alphabet = new NestedAlphabet(definition.alphabet);
  const rows = Object.entries(checkPart(definition.locations, 'an object', '"locations"'));
  const locationOf = numberNames(definition.locations, 'location');
  const table = new SevpaTable(rows.length, alphabet, locationOf(definition.initial, 'In "initial"'));
  for (const name of checkPart(definition.accepting, 'an array', '"accepting"'))
    table.label[locationOf(name, 'In "accepting"')] = 1;

  rows.forEach(([name, moves], location) => {
    const target = (to: string, on: string, earlier: number): number => {
      const where = `From "${name}" on "${on}"`;
      const number = locationOf(to, where);
      if (earlier === NONE || earlier === number) return number;
      throw new StateglassError(
        'INVALID_MODEL',
        `${where}: it leads to both "${rows[earlier]![0]}" and "${to}".`,
      );
    };
    for (const move of checkPart(moves, 'an array', `The moves of "${name}"`)) {
      if ('input' in move) {
        const symbol = alphabet.indexIn('internal', move.input);
        table.setInternal(
          location,
          symbol,
          target(move.to, textOf(move.input), table.internal(location, symbol)),
        );
        continue;
      }
      if (!('call' in move && 'inside' in move && 'return' in move)) {
        const shapes = '{ input, to } or { call, inside, return, to }';
        throw new StateglassError('INVALID_MODEL', `From "${name}": a move is written ${shapes}.`);
      }
      const call = alphabet.indexIn('call', move.call);
      const ret = alphabet.indexIn('return', move.return);
      for (const insideName of [move.inside].flat()) {
        const on = `${textOf(move.call)} ${insideName} ${textOf(move.return)}`;
        const inside = locationOf(insideName, `From "${name}" on "${on}"`);
        table.setNested(
          location,
          call,
          inside,
          ret,
          target(move.to, on, table.nested(location, call, inside, ret)),
        );
      }
    }
  });
  return new Sevpa(alphabet, table);
}
