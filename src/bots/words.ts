/** The words of a label or a name, in lower case, without accents, and joined by blanks: `logIn_now` is `log in now`. */
export function wordsOf(text: string): string {
  return text
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** Scripts that put no blanks between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

/** Whether `phrase` stands in `words` as whole words. Both come from `wordsOf`. */
export function hasPhrase(words: string, phrase: string): boolean {
  if (phrase === '') return false;
  return UNSPACED.test(phrase) ? words.includes(phrase) : ` ${words} `.includes(` ${phrase} `);
}
