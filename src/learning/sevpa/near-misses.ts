/**
 * Test words for a 1-SEVPA. Almost all long random words are rejected by the hypothesis and by the language alike, and
 * so show nothing. These stay close to the language instead: each starts as a word that the hypothesis can still
 * accept, makes one departure, and is finished by a context that accepts or identifies a location. Beside them go all
 * short words in order, for the parts of the language that the hypothesis knows nothing of.
 *
 * Each source of words has a fixed share of the inputs, so long words do not crowd out short ones, and a source with
 * few words soon has given them all. Every word is well matched.
 */
import type { Context } from '../../automata/sevpa/contexts.js';
import type { SevpaTable } from '../../automata/sevpa/table.js';
import type { Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import { within } from './membership.js';
import { shortWords } from './short-words.js';
import { WordParts } from './word-parts.js';

/** The share of the short words, where each kind of near miss has 1. */
const SHORT_WORDS_SHARE = 4;
/** What a near miss that is known counts for, in inputs, so that a source with nothing new lets the others on. */
const COST_OF_KNOWN = 4;
/** Repetition goes this far past the hypothesis's size, which bounds what it can count. */
const EXTRA_REPEATS = 64;

/** Never ends, and gives no word that `isKnown`. `hypothesis` must be complete. */
export function* nearMisses(
  hypothesis: SevpaTable,
  random: Random,
  isKnown: (word: Word) => boolean,
): Generator<Word> {
  const parts = new WordParts(hypothesis, random);
  const short = shortWords(hypothesis.symbols);
  const sources = [
    { next: (): Word => short.next().value, share: SHORT_WORDS_SHARE, costOfKnown: 0, spent: 0 },
  ];
  for (const depart of departures(hypothesis, parts, random)) {
    for (const end of endings(parts, random)) {
      const next = (): Word => {
        let start = parts.access();
        while (random.chance(0.2)) start = within(parts.liveStep(start), start);
        const body = depart(start);
        return within(end(start, body), body);
      };
      sources.push({ next, share: 1, costOfKnown: COST_OF_KNOWN, spent: 0 });
    }
  }
  for (;;) {
    const source = sources.reduce((a, b) => (b.spent < a.spent ? b : a));
    const word = source.next();
    const known = isKnown(word);
    source.spent += (known ? source.costOfKnown : word.length + 1) / source.share;
    if (!known) yield word;
  }
}

function departures(
  { size, symbols }: SevpaTable,
  parts: WordParts,
  random: Random,
): ((word: Word) => Word)[] {
  const step = (word: Word): Word => within(parts.anyStep(), word);

  const wander = (word: Word): Word => (random.chance(0.4) ? wander(step(word)) : step(step(word)));

  const flat = (word: Word): Word => {
    const longer = within(parts.flatStep(), word);
    return random.chance(0.6) ? flat(longer) : longer;
  };

  /** Lists, sums and statements go on with another item, often after a separator. */
  const join = (word: Word): Word => {
    const separator = symbols.firstCall > 0 && random.chance(0.75) ? [random.below(symbols.firstCall)] : [];
    return [...word, ...separator, ...parts.access()];
  };

  /** Bounds on depth and length show only when a step or two is taken many times: n or more with a chance of 3/n. */
  const repeat = (word: Word): Word => {
    const cycle = [random.chance(0.7) ? parts.liveStep(word) : parts.anyStep()];
    if (random.chance(0.3)) cycle.push(parts.liveStep(within(cycle[0]!, word)));
    const times = Math.min(size + EXTRA_REPEATS, Math.floor(3 / (1 - random.float())));
    for (let i = 0; i < times; i++) for (const context of cycle) word = within(context, word);
    return word;
  };

  return [step, wander, flat, join, repeat];
}

/** An ending that is made for `start` and not for `body` tests whether the departure did the harm it seems to. */
function endings(parts: WordParts, random: Random): ((start: Word, body: Word) => Context)[] {
  const either = (start: Word, body: Word): Word => (random.chance(0.5) ? start : body);
  return [
    (start, body) =>
      random.chance(0.5) ? parts.identifier(either(start, body)) : parts.completion(either(start, body), 0),
    (start, body) => parts.completion(either(start, body), random.chance(0.8) ? 1 : 2 + random.below(3)),
  ];
}
