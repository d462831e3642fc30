import { distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the valid name nearest to a misspelt one, or nothing when none is near. */
export function didYouMean(name: string, valid: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(2, Math.ceil(name.length / 3)) + 1;
  for (const candidate of valid) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? '' : ` Did you mean ${JSON.stringify(nearest)}?`;
}
