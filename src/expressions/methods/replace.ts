/** Replacing in a text. A result is measured before it is built, since a chain of replacements multiplies its length. */
import type { RE2JS } from 're2js';
import { define, type Definition, type Parameter } from '../definition.js';
import { MAX_LENGTH } from '../limits.js';
import { compileRegex, hasGroup, regex } from '../regex.js';
import { partsOf } from '../syntax/tree.js';
import { refuse, toText } from '../values.js';
import type { Method } from './method.js';

export function checkGrowth(added: number): void {
  if (added > MAX_LENGTH) refuse(`The text would grow by more than ${MAX_LENGTH} characters.`);
}

/** An empty `from` is found before each character, and at the end. */
export function replacePlain(whole: string, from: string, to: string): string {
  const pieces = from === '' ? ['', ...whole.split(''), ''] : whole.split(from);
  checkGrowth((pieces.length - 1) * (to.length - from.length));
  return pieces.join(to);
}

/** Plain text, or the digits that follow a `$`. */
type Piece = string | { readonly digits: string };

/** In what the author wrote, `$1` is a group and a backslash makes the next character plain. */
function piecesOf(written: string): Piece[] {
  return [...written.matchAll(/\$(\d*)|\\([^])|[^$\\]+|\\/g)].map(([source, digits, escaped]) => {
    if (digits === '') refuse('In a replacement, "$" takes the number of a group. Write \\$ for the sign.');
    return digits === undefined ? (escaped ?? source) : { digits };
  });
}

/** A computed value in a replacement is plain text, whatever characters it holds. */
const replacement: Parameter<Piece[]> = {
  bind([node], site) {
    const parts = partsOf(node!).map((part) =>
      typeof part === 'string' ? site.atLoad(node!.offset, () => piecesOf(part)) : site.compile(part),
    );
    return (scope) => parts.flatMap((part) => (Array.isArray(part) ? part : toText(part(scope))));
  },
};

/** The group that `$12` names is the longest that the pattern has: 12, or else 1 and the text `2`. */
function withGroups(pieces: readonly Piece[], pattern: RE2JS): (string | number)[] {
  return pieces.flatMap((piece): (string | number)[] => {
    if (typeof piece === 'string') return [piece];
    const { digits } = piece;
    let length = 0;
    while (length < digits.length && hasGroup(pattern, digits.slice(0, length + 1))) length++;
    if (length === 0) refuse(`/${pattern.pattern()}/ has no group ${digits[0]}.`);
    return [Number(digits.slice(0, length)), digits.slice(length)];
  });
}

function replace(whole: string, pattern: RE2JS, pieces: readonly (string | number)[], most: number): string {
  const matcher = pattern.matcher(whole);
  let result = '';
  let copied = 0;
  for (let done = 0; done < most && matcher.find(); done++) {
    result += whole.slice(copied, matcher.start());
    copied = matcher.end();
    for (const piece of pieces) {
      const added = typeof piece === 'string' ? piece : (matcher.group(piece) ?? '');
      checkGrowth(result.length + added.length - copied);
      result += added;
    }
  }
  return result + whole.slice(copied);
}

/** Replaces the first `most` matches of a regular expression. */
export function replaceMatches(most: number): Definition<Method> {
  const definition = define([regex, replacement], (pattern, written) => {
    const pieces = withGroups(written, pattern);
    return (value: unknown) => replace(toText(value), pattern, pieces, most);
  });
  return (call, site) => {
    const bound = definition(call, site);
    const [source, written] = call.args;
    if (source?.kind === 'literal' && written?.kind === 'literal') {
      const pattern = compileRegex(toText(source.value));
      site.atLoad(written.offset, () => withGroups(piecesOf(toText(written.value)), pattern));
    }
    return bound;
  };
}
