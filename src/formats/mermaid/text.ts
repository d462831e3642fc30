/** Text in Mermaid's labels. Mermaid reads HTML, Markdown, formulas and icons there, and has `#code;` for a character. */
import { textOf } from '../../automata/text.js';

/** Mermaid takes no empty label. A value that is one space is written as it is, so this stands for the empty text. */
const EMPTY = '#32;';

const SPECIAL = new RegExp(
  [
    /[^\p{L}\p{M}\p{N} (),./=?]/u,
    /[.)](?<=^ *\d+.)/u, // Markdown: a numbered list
    /^ (?= )/u, // Markdown: a block of code
    /(?<=www)\./u, // Markdown: a link
    /(?<=direction) /u, // Mermaid takes any line with "direction LR" in it for that statement
    /(?<=^| )\/(?= |$)/u, // the slash that comes before an output
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

const NAMED = new Map(Object.entries({ quot: '"', amp: '&', lt: '<', gt: '>', apos: "'", nbsp: '\u00a0' }));

export function escape(value: unknown): string {
  return textOf(value).replace(SPECIAL, (character) => `#${character.codePointAt(0)};`) || EMPTY;
}

/** Undoes `escape`, and the entities that people write by hand, such as `#quot;` and `&lt;`. */
export function unescape(text: string): string {
  if (text === EMPTY) return '';
  return text.replace(/&?#(\d{1,7});|[&#]([a-z]{2,4});/g, (entity, code?: string, name?: string) => {
    if (name !== undefined) return NAMED.get(name) ?? entity;
    return Number(code) <= 0x10ffff ? String.fromCodePoint(Number(code)) : entity;
  });
}
