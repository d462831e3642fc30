/** Words that owe nothing to the hypothesis. They are all that helps while an acceptor has rejected every word so far. */
import { NONE, type Word } from '../../automata/table.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import type { Random } from '../../random.js';
import type { TesterTuning } from './tuning.js';

/** A large prime. Stepping by it goes through all words of one length, and spreads the first ones over all prefixes. */
const STRIDE = 2_147_483_647n;

/** Every word once, shortest first. */
export function* shortWords(inputCount: number): Generator<Word, never> {
  const base = BigInt(inputCount);
  for (let length = 1, count = base; ; length++, count *= base) {
    for (let i = 0n; i < count; i++) {
      const word: number[] = [];
      for (let digits = (i * STRIDE) % count; word.length < length; digits /= base)
        word.push(Number(digits % base));
      yield word;
    }
  }
}

/** Those that `tree` lacks, up to the greatest length that has at most `most` words. Empty for a single input. */
export function* unaskedShortWords(
  tree: ObservationTree,
  inputCount: number,
  most: number,
): Generator<Word, undefined> {
  const length = inputCount > 1 ? Math.floor(Math.log(most) / Math.log(inputCount)) : 0;
  for (const word of shortWords(inputCount)) {
    if (word.length > length) return;
    if (word.length === length && tree.find(word) === NONE) yield word;
  }
}

/** A random word in which a few inputs are far likelier than the others, as digits are in a date. */
export function skewedWord(inputCount: number, random: Random, tuning: TesterTuning): Word {
  const anyInput = (): number => random.below(inputCount);
  const favourites = Array.from({ length: 1 + random.below(tuning.maxFavourites) }, anyInput);
  const favouriteChance = random.float();
  return Array.from({ length: 1 + random.below(tuning.maxSkewedWordLength) }, () =>
    random.chance(favouriteChance) ? random.pick(favourites) : anyInput(),
  );
}
