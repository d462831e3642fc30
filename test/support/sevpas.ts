/** Random 1-SEVPAs, and words for them. Every symbol is one character. */
import fc from 'fast-check';
import { NestedAlphabet } from '../../src/automata/sevpa/alphabet.js';
import { Sevpa } from '../../src/automata/sevpa/sevpa.js';
import { forEachBracket, SevpaTable } from '../../src/automata/sevpa/table.js';
import { NONE } from '../../src/automata/table.js';
import { Random } from '../../src/random.js';

export const BRACKETS = { internal: ['a', 'b'], call: ['(', '['], return: [')', ']'] };

/** `missing` is the share of transitions that are left out, `accepting` the share of locations that accept. */
export function randomSevpa(
  seed: number,
  size: number,
  { classes = BRACKETS, missing = 0, accepting = 0.5 } = {},
) {
  const random = new Random(seed);
  const alphabet = new NestedAlphabet(classes);
  const table = new SevpaTable(size, alphabet, random.below(size));
  const target = () => (random.chance(missing) ? NONE : random.below(size));
  for (let location = 0; location < size; location++) {
    table.label[location] = Number(random.chance(accepting));
    for (let symbol = 0; symbol < alphabet.firstCall; symbol++) table.setInternal(location, symbol, target());
    forEachBracket(alphabet, (call, ret) => {
      for (let inside = 0; inside < size; inside++) table.setNested(location, call, inside, ret, target());
    });
  }
  return new Sevpa(alphabet, table);
}

/** Complete and partial ones. They may have unreachable and equivalent locations. */
export function sevpas(classes = BRACKETS, maxSize = 4) {
  return fc
    .tuple(
      fc.nat(),
      fc.integer({ min: 1, max: maxSize }),
      fc.constantFrom(0, 0.2, 0.6),
      fc.constantFrom(0.2, 0.5, 0.8),
    )
    .map(([seed, size, missing, accepting]) => randomSevpa(seed, size, { classes, missing, accepting }));
}

/** Every well-matched word of at most `maxLength` symbols, shortest first. */
export function wellMatchedWords(classes: typeof BRACKETS, maxLength: number): string[] {
  const byLength = [['']];
  for (let length = 1; length <= maxLength; length++) {
    const words = byLength[length - 1].flatMap((word) => classes.internal.map((symbol) => word + symbol));
    for (let inner = 0; inner <= length - 2; inner++) {
      const blocks = byLength[inner].flatMap((word) =>
        classes.call.flatMap((c) => classes.return.map((r) => c + word + r)),
      );
      for (const word of byLength[length - 2 - inner]) for (const block of blocks) words.push(word + block);
    }
    byLength.push(words);
  }
  return byLength.flat();
}
