/** What the names of a pattern stand for in a model. */
import { some, textOf } from '../../automata/text.js';
import { didYouMean } from '../../suggest.js';
import type { Pattern } from './parse.js';
import { type Name, patternError } from './scanner.js';

/** Taking each piece at its first place is enough, so no name can make this slow. */
export function nameMatches({ pieces }: Pick<Name, 'pieces'>, text: string): boolean {
  if (pieces.length === 1) return text === pieces[0];
  if (!text.startsWith(pieces[0]!)) return false;
  let at = pieces[0]!.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at);
    if (found === -1) return false;
    at = found + piece.length;
  }
  return text.slice(at).endsWith(pieces.at(-1)!);
}

/** Refuses a name of this kind that matches none of `values`: a typo must not pass as "never happens". */
export function checkNames(pattern: Pattern, kind: Name['kind'], values: readonly unknown[]): void {
  const texts = values.map(textOf);
  const name = pattern.names.find(
    (one) => one.kind === kind && !texts.some((text) => nameMatches(one, text)),
  );
  if (!name) return;
  const written = name.pieces.join('*');
  const longer = written === '' ? undefined : texts.find((text) => text.startsWith(written));
  const hint = longer
    ? ` A name must match whole: write ${JSON.stringify(longer)} or end it with *.`
    : didYouMean(written, texts) || ` The ${kind}s are: ${some(texts, 12)}.`;
  const code = kind === 'input' ? 'UNKNOWN_INPUT' : 'INVALID_ARGUMENT';
  throw patternError(
    code,
    pattern.text,
    name.offset,
    `${JSON.stringify(written)} matches no ${kind}.${hint}`,
  );
}
