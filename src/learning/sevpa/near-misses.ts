/**
 * Test words for a 1-SEVPA. Almost all random words are rejected by the hypothesis and by the language alike, and so
 * show nothing. These stay close to the language instead: each starts as a word that the hypothesis can still accept,
 * makes one departure, and is finished by a context that accepts or identifies a location.
 *
 * Each kind of departure gets an equal share of the inputs, so long words do not crowd out short ones, and a kind
 * with few words soon has tried them all. Every word is well matched, and every well-matched word has a chance.
 */
import type { SevpaTable } from '../../automata/sevpa/table.js';
import type { Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import { within } from './membership.js';
import { WordParts } from './word-parts.js';

/** Repetition goes this far past the hypothesis's size, which bounds what it can count. */
const EXTRA_REPEATS = 64;

/** Never ends, and gives no word that `isKnown`. `hypothesis` must be complete. */
export function* nearMisses(
  hypothesis: SevpaTable,
  random: Random,
  isKnown: (word: Word) => boolean,
): Generator<Word> {
  const parts = new WordParts(hypothesis, random);
  const kinds = departures(hypothesis, parts, random).map((depart) => ({ depart, spent: 0 }));
  for (;;) {
    const kind = kinds.reduce((a, b) => (b.spent < a.spent ? b : a));
    let start = parts.access();
    while (random.chance(0.15)) start = within(parts.liveStep(start), start);
    const body = kind.depart(start);
    const choice = random.float();
    // Finishing `start` in place of `body` tests whether the departure really did the harm that the hypothesis thinks.
    const ending = choice < 0.3 ? parts.identifier(body) : parts.completion(choice < 0.7 ? body : start);
    const word = within(ending, body);
    const known = isKnown(word);
    kind.spent += known ? 1 : word.length + 1;
    if (!known) yield word;
  }
}

function departures(
  { size, symbols }: SevpaTable,
  parts: WordParts,
  random: Random,
): ((word: Word) => Word)[] {
  const stray = (word: Word, steps: number): Word => {
    for (let i = 0; i < steps; i++) word = within(parts.anyStep(), word);
    return word;
  };

  const wander = (word: Word): Word => {
    word = stray(word, 3);
    while (random.chance(0.5)) word = stray(word, 1);
    return word;
  };

  /** Lists, sums and statements go on with another item, often after a separator. */
  const join = (word: Word): Word => {
    const separator = symbols.firstCall > 0 && random.chance(0.75) ? [random.below(symbols.firstCall)] : [];
    return [...word, ...separator, ...parts.access()];
  };

  /** Bounds on depth and length show only when a step or two is taken many times. */
  const repeat = (word: Word): Word => {
    const cycle = [random.chance(0.7) ? parts.liveStep(word) : parts.anyStep()];
    if (random.chance(0.3)) cycle.push(parts.liveStep(within(cycle[0]!, word)));
    const times = 2 + random.below(Math.ceil((size + EXTRA_REPEATS) / 2 ** random.below(4)));
    for (let i = 0; i < times; i++) for (const step of cycle) word = within(step, word);
    return word;
  };

  return [join, (word) => stray(word, 1), (word) => stray(word, 2), wander, repeat];
}
