/**
 * Makes a failing word short. Dropping inputs alone gets stuck, for each input of a protocol needs those before it. So
 * the model proposes most candidates: the shortest way to a state on the word, and the shortest word that would expose
 * a wrong target which explains the failure. If few enough shorter words are left, all are tried.
 */
import { accessTree, type AccessTree, wordTo } from '../../automata/access.js';
import { separatingWord } from '../../automata/separating-word.js';
import { NONE, outputsAlong, stateAfter, type Table, type Word } from '../../automata/table.js';
import type { Task } from '../../oracles/query.js';
import { shortcuts, statesAlong, withoutBlocks } from '../../oracles/shorter-words.js';
import type { OutputComparer, Mismatch } from './comparer.js';

/** The most candidates for one failure, and the most words for the final search. */
const MAX_ATTEMPTS = 400;
const MAX_SEARCH = 100;

/** Updated as shrinking goes on, so that nothing is lost if it is cut short. */
export interface Shrinking {
  mismatch: Mismatch;
  /** Whether every shorter word is known to pass. */
  shortest: boolean;
}

/** `admits` says which mismatches may take the place of the present one. */
export function* shrink(
  state: Shrinking,
  comparer: OutputComparer<unknown>,
  admits: (mismatch: Mismatch) => boolean,
): Task {
  const { table } = comparer.behaviour;
  const tree = accessTree(table);
  const tried = new Set<string>();
  for (let improved = true; improved;) {
    improved = false;
    for (const word of candidates(table, tree, state.mismatch)) {
      const isShorter = word.length > 0 && word.length < state.mismatch.word.length;
      if (!isShorter || stateAfter(table, word) === NONE || tried.has(word.join())) continue;
      if (tried.add(word.join()).size > MAX_ATTEMPTS) break;
      const mismatch = yield* comparer.try(word);
      if (!mismatch || !admits(mismatch)) continue;
      [state.mismatch, improved] = [mismatch, true];
      break;
    }
  }

  let alone = true;
  const words = allWords(table, state.mismatch.word.length - 1);
  for (const word of words ?? []) {
    const mismatch = yield* comparer.try(word.slice(0, state.mismatch.word.length - 1));
    if (mismatch && admits(mismatch)) state.mismatch = mismatch;
    else if (mismatch) alone = false;
    if (state.mismatch.word.length <= 1) break;
  }
  state.shortest = words !== undefined && alone;
}

/** The most promising first. */
function* candidates(table: Table, tree: AccessTree, { word, output }: Mismatch): Generator<Word> {
  yield* shortcuts(table, tree, word);

  const states = statesAlong(table, word);
  const observed = outputsAlong(table, word).slice(0, -1).concat(output);
  for (let at = word.length - 2; at >= 0 && output !== NONE; at--) {
    const rest = word.slice(at + 1);
    for (const target of tree.order) {
      const outputs = outputsAlong(table, rest, target);
      if (outputs.length < rest.length || outputs.some((one, i) => one !== observed[at + 1 + i])) continue;
      yield [
        ...wordTo(tree, states[at]!),
        word[at]!,
        ...separatingWord(table, table, states[at + 1], target)!,
      ];
    }
  }

  yield* withoutBlocks(word);
}

/** The words of `length`, and the shorter ones that the model cannot go on with; nothing if they are too many. */
function allWords(table: Table, length: number): Word[] | undefined {
  if (length < 1) return [];
  let words: Word[] = [[]];
  for (let i = 0; i < length; i++) {
    words = words.flatMap((word) => {
      const row = stateAfter(table, word) * table.inputCount;
      const inputs = [...Array(table.inputCount).keys()].filter((input) => table.next[row + input] !== NONE);
      return inputs.length === 0 ? [word] : inputs.map((input) => [...word, input]);
    });
    if (words.length > MAX_SEARCH) return undefined;
  }
  return words;
}
