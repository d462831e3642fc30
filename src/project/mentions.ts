/**
 * The words in the expressions and the code of `source`. They include every variable that it can read, also one that
 * may be unset, as in `${name ?: 'nobody'}`.
 */
export function mentions(source: unknown, words: Set<string> = new Set()): Set<string> {
  if (typeof source === 'object' && source !== null) {
    if (!ArrayBuffer.isView(source)) for (const item of Object.values(source)) mentions(item, words);
    return words;
  }
  const text =
    typeof source === 'function'
      ? String(source)
      : typeof source === 'string' && /(\$|\{)\{[^]*/.exec(source)?.[0];
  for (const word of (text && text.match(/[\p{L}\p{N}_-]+/gu)) || []) words.add(word);
  return words;
}
