/**
 * Words that differ a little from one that matters: an example from the user, or a word that an acceptor's hypothesis
 * accepts. The edits pay no regard to the hypothesis, which sends most of them to a sink that may well be wrong.
 */
import type { Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

/** A word from `original` after one or more edits. Each edit replaces a piece, which may be empty, with another. */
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
