/** The runs of text in the grammar: templates, quoted and bare arguments, and queries in other languages. */
import type { Reader } from './reader.js';
import { bareText, quotedText, withIncrements, type Node, type Parts } from './tree.js';

/** What the parts of the grammar need of each other. */
export interface Grammar {
  readonly reader: Reader;
  /** Reads `${...}` or one of its other spellings, if one comes next. */
  placeholder(): Node | undefined;
  /** Reads a condition or value in which a bare word is a text. */
  condition(): Node;
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
const XML_NAMES: Record<string, string> = { quot: '"', apos: "'", empty: '' };

/** Reads parts until `literal`, which takes the next piece of plain text, gives `undefined`. */
function readParts(grammar: Grammar, literal: () => string | undefined): (string | Node)[] {
  const { reader } = grammar;
  const parts: (string | Node)[] = [];
  while (!reader.done) {
    const escaped = reader.take(/\$(\$\{)|\$\{\/\/([^{}]*)\/\/\}/y);
    const part = escaped ? (escaped[1] ?? `\${${escaped[2]}}`) : (grammar.placeholder() ?? literal());
    if (part === undefined) break;
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  return parts;
}

export function readTemplate(grammar: Grammar): Parts {
  return withIncrements(readParts(grammar, () => grammar.reader.take(/[^][^${c]*/y)![0]));
}

/** A quote before a letter or digit does not close, so `'yyyy-MM-dd'T'HH'` is one text. */
export function readQuoted(grammar: Grammar): Node | undefined {
  const { reader } = grammar;
  const start = reader.at;
  const quote = reader.take(/['"]/y)?.[0];
  if (!quote) return undefined;
  const parts = readParts(grammar, () => {
    if (reader.next === quote && !reader.sees(/.[\p{L}\d]/uy)) return undefined;
    const escaped = reader.take(/\\([\\'"}ntr])/y)?.[1];
    return escaped ? (ESCAPES[escaped] ?? escaped) : reader.text[reader.at++];
  });
  reader.close(quote, start);
  return quotedText(parts, start);
}

/** Reads up to one of the characters in `stop` that is outside all brackets, and drops white space at the end. */
export function readBare(grammar: Grammar, stop: RegExp): Node {
  const { reader } = grammar;
  const start = reader.at;
  let open = 0;
  const parts = readParts(grammar, () => {
    const char = reader.next;
    if (open === 0 && stop.test(char)) return undefined;
    const name = reader.take(/&(quot|apos|empty);/y)?.[1];
    if (name) return XML_NAMES[name];
    if ('([{'.includes(char)) open++;
    else if (')]}'.includes(char) && open > 0) open--;
    return reader.take(/\\[^]|[^]/y)![0].replace('\\}', '}');
  });
  const last = parts.at(-1);
  if (typeof last === 'string') parts[parts.length - 1] = last.trimEnd();
  return bareText(withIncrements(parts), start);
}

/** Reads JSONPath, XPath or jq up to the `)` of the call. Its own commas, brackets and quotes belong to it. */
export function readQuery(grammar: Grammar): Node {
  const { reader } = grammar;
  reader.skipSpace();
  const start = reader.at;
  if (reader.sees(/(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*\)/y)) return readQuoted(grammar)!;
  let open = 0;
  let quote = '';
  const parts = readParts(grammar, () => {
    const char = reader.next;
    if (quote) quote = char === quote ? '' : quote;
    else if (char === '"' || char === "'") quote = char;
    else if (char === '(') open++;
    else if (char === ')' && open-- === 0) return undefined;
    return reader.take(quote ? /\\[^]|[^]/y : /[^]/y)![0];
  });
  return quotedText(parts, start);
}
