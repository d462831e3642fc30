/**
 * Every library escapes its own choice of characters, in its own spelling: `é` may come back as `\u00e9`, `&#233;` or
 * `%c3%a9`. So a secret cannot be listed in all its forms. The text is unescaped instead, and what is found there is
 * traced back to where it stood.
 */

/** 1 for each character of a text that is covered, and a 0 after the last. Nothing if none is. */
export type Cover = Uint8Array | undefined;

interface Escaping {
  /** Matches the spelling of one character. */
  readonly pattern: RegExp;
  readonly decode: (escape: string) => string;
}

/** As in a URL that stands in JSON. Each layer multiplies the work, for a text that has all kinds of escapes. */
const LAYERS = 2;

const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const PERCENT = /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}/gi;

const fromPercent = (escape: string): string => Buffer.from(escape.replaceAll('%', ''), 'hex').toString();

function fromBackslash(escape: string): string {
  if (escape.length > 2) return String.fromCharCode(parseInt(escape.slice(2), 16));
  return CONTROLS[escape[1]!] ?? escape[1]!;
}

function fromEntity(escape: string): string {
  if (escape[1] !== '#') return ENTITIES[escape.slice(1, -1)]!;
  const code = Number(`0${escape.slice(2, -1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
}

const ESCAPINGS: readonly Escaping[] = [
  { pattern: /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|["'/\\bfnrt])/g, decode: fromBackslash },
  { pattern: /&(?:amp|lt|gt|quot|apos|#\d{1,7}|#[xX][\da-fA-F]{1,6});/g, decode: fromEntity },
  { pattern: PERCENT, decode: fromPercent },
  {
    pattern: new RegExp(`\\+|${PERCENT.source}`, 'gi'),
    decode: (escape) => (escape === '+' ? ' ' : fromPercent(escape)),
  },
];

/** What `find` covers of `text`, as it stands or with its escapes undone. */
export function coverEscaped(text: string, find: (text: string) => Cover, layers = LAYERS): Cover {
  let cover = find(text);
  if (layers === 0) return cover;
  const seen = [text];
  for (const { pattern, decode } of ESCAPINGS) {
    const plain = text.replace(pattern, decode);
    if (seen.includes(plain)) continue;
    seen.push(plain);
    const inner = coverEscaped(plain, find, layers - 1);
    if (inner === undefined) continue;
    cover ??= new Uint8Array(text.length + 1);
    let at = 0;
    let plainAt = 0;
    for (const { 0: escape, index } of text.matchAll(pattern)) {
      while (at < index) cover[at++]! |= inner[plainAt++]!;
      if (inner[plainAt]) cover.fill(1, at, at + escape.length);
      at += escape.length;
      plainAt += decode(escape).length;
    }
    while (at < text.length) cover[at++]! |= inner[plainAt++]!;
  }
  return cover;
}
