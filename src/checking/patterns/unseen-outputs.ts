/** Names of outputs that a model never gives. `--never` holds for such a name, also if it is only spelt wrongly. */
import { distance } from 'fastest-levenshtein';
import { splitOutput } from '../../automata/caveats/statuses.js';
import { textOf } from '../../automata/text.js';
import type { Caveat } from '../../caveat.js';
import { checkNames, nameMatches } from './names.js';
import type { Pattern } from './parse.js';
import { type Name, patternError } from './scanner.js';

/** In a shorter word, one edit makes another word as often as a typo. */
const SHORTEST_TYPO = 4;
const SHORTEST_WITH_TWO_TYPOS = 8;

/**
 * Refuses a name that matches no output. With `allowUnseen`, it refuses only another spelling of an output. A name that
 * merely resembles one may be meant, as `found` beside `not found`, so it gets a caveat.
 */
export function checkOutputNames(
  pattern: Pattern,
  outputs: readonly unknown[],
  allowUnseen = false,
): Caveat<never>[] {
  const texts = outputs.map(textOf);
  const unseen = pattern.names.filter(
    (name) => name.kind === 'output' && !texts.some((text) => nameMatches(name, text)),
  );
  for (const name of unseen) {
    const meant = texts.find((text) => isSpellingOf(name, text));
    if (meant === undefined) continue;
    const message = `"${written(name)}" matches no output. Did you mean "${meant}"? A name must match whole, as it is spelt.`;
    throw patternError('INVALID_ARGUMENT', pattern.text, name.offset, message);
  }
  if (!allowUnseen) checkNames(pattern, 'output', outputs);
  return unseen.flatMap((name) => {
    const similar = texts.find((text) => resembles(written(name), text));
    if (similar === undefined) return [];
    const message =
      `"${written(name)}" in the pattern ${pattern.text} matches no output, but resembles "${similar}". If that ` +
      'is what you mean, the verdict is about the wrong name. Write the whole output, or use * for a part of it.';
    return { code: 'SIMILAR_OUTPUT', message };
  });
}

/** For a machine without outputs, of which a pattern about outputs can say nothing. */
export function refuseOutputNames({ names, text }: Pattern): void {
  const name = names.find((one) => one.kind === 'output' && !nameMatches(one, ''));
  if (name === undefined) return;
  const message = `The model has no outputs, so "${written(name)}" cannot match. Name only inputs, in double quotes if they hold a slash.`;
  throw patternError('INVALID_ARGUMENT', text, name.offset, message);
}

const written = ({ pieces }: Name): string => pieces.join('*');
const folded = (text: string): string => text.toLowerCase().replace(/\s/g, '');

/** The same but for case and blanks, or for an `Ok (...)` or `Failed (...)` that only one of the two has around it. */
function isSpellingOf(name: Name, text: string): boolean {
  const loose = { ...name, pieces: name.pieces.map(folded) };
  if (nameMatches(loose, folded(text))) return true;
  const [mine, theirs] = [splitOutput(written(name)), splitOutput(text)];
  if (mine.outcome) return !theirs.outcome && folded(mine.detail) === folded(text);
  // The number in `Failed (5)` is that of a step, and is not what `5*` looks for.
  const isStepNumber = name.pieces.length > 1 && /^Failed \(\d\d?\)$/.test(text);
  return !isStepNumber && nameMatches(loose, folded(theirs.detail));
}

/** One's words are among the other's, or both have the same detail, or a typo lies between them. Numbers never vary. */
function resembles(name: string, text: string): boolean {
  const wordsOf = (whole: string): string =>
    ` ${(whole.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(' ')} `;
  const [mine, theirs] = [splitOutput(name), splitOutput(text)];
  const [part, whole] = [wordsOf(mine.detail), wordsOf(text)];
  if (part.trim() === '') return false;
  if (whole.includes(part)) return true;
  if (/^\d{3}$/.test(theirs.detail) && part.includes(` ${theirs.detail} `)) return true;
  return isTypo(name, text) || isTypo(mine.detail, theirs.detail);
}

function isTypo(name: string, text: string): boolean {
  const numbersOf = (whole: string): string | undefined => whole.match(/\d+/g)?.join();
  const [a, b] = [folded(name.replaceAll('*', '')), folded(text)];
  const most = a.length >= SHORTEST_WITH_TWO_TYPOS ? 2 : 1;
  if (a.length < SHORTEST_TYPO || Math.abs(a.length - b.length) > most || numbersOf(a) !== numbersOf(b))
    return false;
  const isShuffled = (): boolean => [...a].sort().join() === [...b].sort().join();
  const edits = distance(a, b);
  return edits <= most || (edits === 2 && isShuffled()); // two letters that changed places are two edits
}
