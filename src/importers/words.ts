/** The words in an API's names. They say much that neither a schema nor a recording does. */

/** A large file asks about the same few keys a million times. */
export function cached<Result>(compute: (name: string) => Result): (name: string) => Result {
  const results = new Map<string, Result>();
  return (name) => {
    if (results.size > 10_000) results.clear();
    if (!results.has(name)) results.set(name, compute(name));
    return results.get(name)!;
  };
}

/** In lower case: `findAll_v1` gives find, all and v1. */
export const wordsOf = cached((name): readonly string[] => {
  const spaced = name.replace(/(\p{Ll}|\d)(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, '$& ');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
});

export const camelCase = (words: readonly string[]): string =>
  words
    .map((word, index) => (index > 0 ? word.replace(/^./u, (first) => first.toUpperCase()) : word))
    .join('');

export const isPlural = (word: string): boolean => /(?<!alia)(?<=[^su])s$|^people$/i.test(word);

export function singular(word: string): string {
  if (!isPlural(word)) return word;
  return word
    .replace(/^people$/, 'person')
    .replace(/(?<!mov|cook)ies$|(?<=ss|x|(?<!ca)ch|sh|status|alias)es$|s$/, (end) =>
      end === 'ies' ? 'y' : '',
    );
}

/** Whether `text` fits `glob`, in any case. One star does not cross `separator`; two do. */
export function fitsGlob(glob: string, text: string, separator?: string): boolean {
  const lower = text.toLowerCase();
  let ends = [0];
  for (const piece of glob.toLowerCase().split(/(\*+)/)) {
    if (!piece.startsWith('*'))
      ends = ends.filter((at) => lower.startsWith(piece, at)).map((at) => at + piece.length);
    else {
      const reached = new Set(ends);
      for (const at of reached)
        if (at < lower.length && (piece !== '*' || lower[at] !== separator)) reached.add(at + 1);
      ends = [...reached];
    }
  }
  return ends.includes(lower.length);
}
