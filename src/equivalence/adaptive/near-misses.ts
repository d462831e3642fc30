/**
 * Words that differ a little from one that matters: an example from the user, or a word that the hypothesis accepts.
 * They are made without regard to the hypothesis, which sends most of them to a sink that may well be wrong.
 */
import type { Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

/** One of `seeds`' words with a few edits. Each edit replaces a piece, which may be empty, with another. */
export function nearMiss(seed: () => Word, { table, access }: Analysis, random: Random, tuning: TesterTuning): Word {
  const word = [...seed()];
  const other = seed();
  const shortLength = (): number => (random.chance(tuning.longerPieceChance) ? 1 + shortLength() : 1);
  const anyInput = (): number => random.below(table.inputCount);
  const pieceOf = (whole: Word): Word => {
    const start = random.below(whole.length);
    return whole.slice(start, start + 1 + random.below(whole.length - start));
  };
  const pieces: (() => Word)[] = [
    () => [anyInput()],
    () => Array.from({ length: shortLength() }, anyInput),
    () => [anyInput(), ...pieceOf(other)],
    () => pieceOf(other),
    () => {
      const piece = pieceOf(word);
      return Array.from({ length: shortLength() }, () => piece).flat();
    },
    () => [],
  ];
  /** The start, the end, or any place. */
  const place = (): number => (random.chance(tuning.editAtEndChance) ? word.length * random.below(2) : random.below(word.length + 1));

  if (random.chance(tuning.otherStartChance)) word.splice(0, random.below(word.length), ...random.pick(access));
  do word.splice(place(), random.chance(0.5) ? 0 : shortLength(), ...random.pick(pieces)());
  while (random.chance(tuning.furtherEditChance));
  return word;
}
