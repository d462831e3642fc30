/** Words that owe nothing to the hypothesis. They are all that helps while an acceptor has rejected every word so far. */
import { NONE, type Word } from '../../automata/table.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import type { Random } from '../../random.js';
import type { TesterTuning } from './tuning.js';

const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** Each number below `count` once, from `first` on, in an order that soon comes near all of them. */
export function* scattered(count: number, first = 0): Generator<number, undefined> {
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  let stride = Math.ceil(count * GOLDEN_SECTION);
  while (gcd(count, stride) > 1) stride++;
  for (let i = 0, number = first; i < count; i++, number = (number + stride) % count) yield number;
}

/** Every word once, shortest first. */
export function* wordsByLength(inputCount: number): Generator<Word, never> {
  for (let length = 1; ; length++) {
    for (const number of scattered(inputCount ** length))
      yield Array.from({ length }, (_, i) => Math.floor(number / inputCount ** i) % inputCount);
  }
}

/** Those that `tree` lacks, up to the greatest length that has at most `most` words. Empty for a single input. */
export function* unaskedShortWords(
  tree: ObservationTree,
  inputCount: number,
  most: number,
): Generator<Word, undefined> {
  const length = inputCount > 1 ? Math.floor(Math.log(most) / Math.log(inputCount)) : 0;
  for (const word of wordsByLength(inputCount)) {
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
