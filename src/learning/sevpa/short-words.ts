import type { Symbols } from '../../automata/sevpa/table.js';
import type { Word } from '../../automata/table.js';

/** Every well-matched word, shortest first. It never ends, and keeps only one word in memory. */
export function* shortWords({ firstCall, firstReturn, size }: Symbols): Generator<Word, never> {
  const change = (symbol: number): number => (symbol < firstCall ? 0 : symbol < firstReturn ? 1 : -1);
  for (let length = 0; ; length++) {
    const word: number[] = [];
    let depth = 0;
    for (let symbol: number | undefined = 0; symbol !== undefined;) {
      if (word.length === length || symbol === size) {
        if (word.length === length) yield [...word];
        symbol = word.pop();
        if (symbol !== undefined) depth -= change(symbol++);
        continue;
      }
      const after = depth + change(symbol);
      const left = length - word.length - 1;
      // Without internal symbols, what is left after closing all calls must come in pairs.
      if (after < 0 || after > left || (firstCall === 0 && (left - after) % 2 === 1)) symbol++;
      else {
        word.push(symbol);
        [depth, symbol] = [after, 0];
      }
    }
  }
}
