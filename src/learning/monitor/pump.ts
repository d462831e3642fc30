/** A pump is a short word that leads to a new state each time that it is repeated, as an input that counts does. */
import { accessTree, wordTo } from '../../automata/access.js';
import type { Alphabet } from '../../automata/alphabet.js';
import { NONE, type Table, type Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { wordText } from '../../oracles/voting/inconsistency.js';

const LONGEST_PUMP = 3;

export const BOUND_IT =
  'Bound it: let the input do nothing past a small size, or let it reuse one id, and have outputs say "some" or "none" in place of a count or a list.';

export interface Pump {
  readonly prefix: Word;
  readonly word: Word;
  readonly repeats: number;
}

/** The short word with the most repeats at the end of an access word, if it has at least `leastRepeats`. */
export function findPump(table: Table, leastRepeats: number): Pump | undefined {
  const tree = accessTree(table);
  let best = { state: NONE, period: 0, repeats: leastRepeats - 1 };
  for (let period = 1; period <= LONGEST_PUMP; period++) {
    /** By state, how many inputs at the end of its access word equal the one `period` before. */
    const matches = new Int32Array(table.size);
    for (const state of tree.order.slice(1)) {
      let above = state;
      for (let i = 0; i < period && above !== NONE; i++) above = tree.parent[above]!;
      if (tree.input[above] === tree.input[state]) matches[state] = matches[tree.parent[state]!]! + 1;
      const repeats = Math.floor(matches[state]! / period) + 1;
      if (repeats > best.repeats) best = { state, period, repeats };
    }
  }
  if (best.state === NONE) return undefined;
  const { state, period, repeats } = best;
  const word = wordTo(tree, state);
  return { prefix: word.slice(0, word.length - repeats * period), word: word.slice(-period), repeats };
}

/** The subject of a sentence: `After [open], the input "add"`. */
export function pumpText({ prefix, word }: Pump, inputs: Alphabet<unknown>): string {
  const what =
    word.length === 1 ? `input "${textOf(inputs.symbols[word[0]!])}"` : `word ${wordText(inputs, word)}`;
  return prefix.length === 0 ? `The ${what}` : `After ${wordText(inputs, prefix)}, the ${what}`;
}

export function growthText(pump: Pump, inputs: Alphabet<unknown>): string {
  return (
    'The states may grow without end, as with a counter or a list. ' +
    `${pumpText(pump, inputs)} has led to a new one ${pump.repeats} times in a row.`
  );
}
