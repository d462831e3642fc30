/** The words in the names of a document, which say much that its schemas do not. */

/** In lower case: `findAll_v1` gives find, all and v1. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The same for `client_id`, `clientId` and `Client-ID`. */
export const bare = (name: string): string => wordsOf(name).join('');

export const camelCase = (words: readonly string[]): string =>
  words
    .map((word, index) => (index > 0 ? word.replace(/^./u, (first) => first.toUpperCase()) : word))
    .join('');

export function singular(noun: string): string {
  if (/(?<!mov|cook)ies$/.test(noun)) return noun.replace(/ies$/, 'y');
  if (/(x|ss|sh|(?<!ca)ch|stat[u]s|alias)es$/.test(noun)) return noun.slice(0, -2);
  return noun.replace(/(?<=[^su])(?<!alia)s$/, '');
}

/** The first of `wanted`, which are bare, that `names` has in any spelling. */
export function findName(names: readonly string[], wanted: readonly string[]): string | undefined {
  const bares = names.map(bare);
  return wanted.map((one) => names[bares.indexOf(one)]).find((name) => name !== undefined);
}

/** The first few of `names`, and how many more there are. */
export function someOf(names: readonly string[], shown: number = 5): string {
  return names.slice(0, shown).join(', ') + (names.length > shown ? ` and ${names.length - shown} more` : '');
}
