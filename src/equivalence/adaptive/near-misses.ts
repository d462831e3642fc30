/**
 * Words that differ a little from one that matters: an example from the user, or a word that an acceptor's hypothesis
 * accepts. The edits pay no regard to the hypothesis, which sends most of them to a sink that may well be wrong.
 */
import { sourceOf, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import { scattered } from './blind-words.js';
import type { Routes } from './routes.js';
import type { TesterTuning } from './tuning.js';

/** A word from `original` after one or more edits. Most edits replace a piece, which may be empty, with another. */
export function nearMiss(
  original: () => Word,
  { table, access }: Analysis,
  random: Random,
  tuning: TesterTuning,
): Word {
  const [word, other] = [[...original()], original()];
  const shortLength = (): number => (random.chance(tuning.longerPieceChance) ? 1 + shortLength() : 1);
  const anyInput = (): number => random.below(table.inputCount);
  const pieceOf = (whole: Word): Word => {
    const start = random.below(whole.length);
    return whole.slice(start, start + 1 + random.below(whole.length - start));
  };
  const removals = [() => 0, () => 0, () => 1, shortLength, () => random.below(word.length + 1)];
  const insertions: (() => Word)[] = [
    () => [],
    () => [anyInput()],
    () => Array.from({ length: 1 + shortLength() }, anyInput),
    () => [anyInput(), ...pieceOf(other)],
    () => pieceOf(other),
    () => new Array<Word>(shortLength()).fill(pieceOf(word)).flat(),
  ];

  if (random.chance(tuning.renameChance)) {
    // As when a date has slashes in place of both its hyphens.
    const [old, renamed] = [word[random.below(word.length)], anyInput()];
    return word.map((input) => (input === old ? renamed : input));
  }
  if (random.chance(tuning.overwriteChance)) {
    const piece = Array.from({ length: 1 + shortLength() }, anyInput);
    return word.toSpliced(random.below(Math.max(1, word.length - piece.length + 1)), piece.length, ...piece);
  }
  // The rest of the word is tried from another state.
  if (random.chance(tuning.otherStartChance))
    word.splice(0, random.below(word.length), ...random.pick(access));
  do {
    const place = random.chance(tuning.editAtEndChance)
      ? random.pick([0, word.length])
      : random.below(word.length + 1);
    word.splice(place, random.pick(removals)(), ...random.pick(insertions)());
  } while (random.chance(tuning.furtherEditChance));
  return word;
}

/** Each word that one input more, less or other makes of one of `examples`. The examples take turns. */
export function* exampleEdits(examples: readonly Word[], inputCount: number): Generator<Word, undefined> {
  const choices = 2 * inputCount + 1;
  const turns = examples.map((word) => ({ word, edits: scattered((word.length + 1) * choices) }));
  for (let turn; (turn = turns.shift());) {
    const edit = turn.edits.next().value;
    if (edit === undefined) continue;
    turns.push(turn);
    const [place, choice] = [Math.floor(edit / choices), edit % choices];
    const inserted = choice < 2 * inputCount ? [choice % inputCount] : [];
    yield turn.word.toSpliced(place, choice < inputCount ? 0 : 1, ...inserted);
  }
}

/**
 * For an acceptor: each transition on the way to a word that is accepted, then each input, and then the rest of such a word
 * as if that input had been put in, or stood for one or two others. That finds the pair of letters which is a special case,
 * like the 31 of a date. They come in a random order, and end after `maxSingleEdits`.
 */
export function* singleEdits(
  { table, access, isDead, faults }: Analysis,
  routes: Routes,
  random: Random,
  tuning: TesterTuning,
): Generator<Word, undefined> {
  const { inputCount, next } = table;
  const successors = (state: number): number[] => [
    ...new Set(next.subarray(state * inputCount, (state + 1) * inputCount)),
  ];
  const endingOf = (state: number): Word =>
    (routes.nearest(state, (transition) => !faults.hasCommonOutput[transition]) ?? []).map(
      (each) => each % inputCount,
    );
  const endings = new Map<number, Word[]>();
  const endingsAfter = (state: number): Word[] => {
    if (!endings.has(state)) {
      const near = new Set([state, ...successors(state), ...successors(state).flatMap(successors)]);
      endings.set(
        state,
        [...near]
          .filter((each) => !isDead[each])
          .slice(0, tuning.endingsPerEdit)
          .map(endingOf),
      );
    }
    return endings.get(state)!;
  };

  const live = Array.from(next.keys()).filter((transition) => !isDead[next[transition]!]);
  let left = tuning.maxSingleEdits;
  for (const pair of scattered(live.length * inputCount, random.below(live.length * inputCount))) {
    const transition = live[Math.floor(pair / inputCount)]!;
    const start = [...access[sourceOf(table, transition)]!, transition % inputCount, pair % inputCount];
    for (const ending of endingsAfter(next[transition]!)) yield [...start, ...ending];
    if ((left -= endingsAfter(next[transition]!).length) <= 0) return;
  }
}
