/** Words to try in place of one that shows a fault. */
import { type AccessTree, wordTo } from '../automata/access.js';
import { NONE, type Table, type Word } from '../automata/table.js';

/** The state before each input of `word` and after the last, as far as the table has transitions. */
export function statesAlong(table: Table, word: Word): number[] {
  const states = [table.initial];
  for (const input of word) {
    const next = input < table.inputCount ? table.next[states.at(-1)! * table.inputCount + input]! : NONE;
    if (next === NONE) break;
    states.push(next);
  }
  return states;
}

/** Words that end as `word` does if the model is right: by the shortest way to a state on it, or without a cycle. */
export function* shortcuts(table: Table, tree: AccessTree, word: Word): Generator<Word> {
  const states = statesAlong(table, word).slice(0, word.length);
  for (let at = states.length - 1; at > 0; at--) yield [...wordTo(tree, states[at]!), ...word.slice(at)];
  for (const [from, state] of states.entries()) {
    const to = states.lastIndexOf(state);
    if (to > from) yield word.toSpliced(from, to - from);
  }
}

/** `word` without one of its halves, quarters and so on, down to single inputs. The last input stays. */
export function* withoutBlocks(word: Word): Generator<Word> {
  for (let size = word.length >> 1; size > 0; size >>= 1) {
    for (let from = 0; from + size < word.length; from += size) yield word.toSpliced(from, size);
  }
}
