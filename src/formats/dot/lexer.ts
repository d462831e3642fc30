/** DOT's tokens (graphviz.org/doc/info/lang.html), one at a time, so that a large file is never held twice. */
import { type ErrorCode, StateglassError } from '../../errors.js';
import { placeAt, quote } from '../place.js';

/** A `name` is bare and may be a keyword; a `string` was in quotes, and keeps its escapes; `html` was in `<>`. */
export type TokenKind = 'name' | 'string' | 'html' | 'mark' | 'end';

const SPACE = /[\s\u200b]+|\/\/[^\n]*|#[^\n]*/y;
const NAME = /-?[\w.\u00a1-\uffff]+/y;
const MARK = /->|--|[{}[\];,=:+]/y;
const QUOTE_OR_ESCAPE = /["\\]/g;
const BRACKET = /[<>]/g;
/** The place before an arrow, or before something that can hide one. */
const ARROW_OR_COVER = /(?=->|["<#]|\/[/*])/g;

const MAX_TOKEN = 2_000_000;

export class Lexer {
  kind: TokenKind = 'end';
  value = '';
  /** The offset of the current token. */
  start = 0;
  #next = 0;
  readonly #text: string;
  readonly #file: string | undefined;

  constructor(text: string, file: string | undefined) {
    this.#text = text;
    this.#file = file;
    this.advance();
  }

  advance(): void {
    this.#skipSpace();
    this.start = this.#next;
    const first = this.#text[this.start];
    if (first === undefined) this.#take('end', this.start);
    else if (first === '"') this.#take('string', this.#endOfString(), 1);
    else if (first === '<') this.#take('html', this.#endOfHtml(), 1);
    else if (this.#matches(MARK)) this.#take('mark', MARK.lastIndex);
    else if ('“”„‘’'.includes(first)) this.fail('This is a curly quote. DOT needs straight ones (").');
    else if (this.#matches(NAME)) this.#take('name', NAME.lastIndex);
    else this.fail(`${quote(first)} cannot stand here. Put names and labels in double quotes.`);
  }

  /** Passes over `mark` if it comes next. */
  accept(mark: string): boolean {
    if (!this.at(mark)) return false;
    this.advance();
    return true;
  }

  /** Goes on to the next `->`, if there is one, without reading the names and marks before it. */
  skipToArrow(): boolean {
    do {
      if (!this.#matches(ARROW_OR_COVER)) return false;
      this.#next = ARROW_OR_COVER.lastIndex;
      this.advance();
    } while (!this.at('->'));
    return true;
  }

  at(mark: string): boolean {
    return this.kind === 'mark' && this.value === mark;
  }

  atKeyword(keyword: string): boolean {
    return (
      this.kind === 'name' && this.value.length === keyword.length && this.value.toLowerCase() === keyword
    );
  }

  expected(what: string): never {
    this.fail(
      `Expected ${what}, but ${this.kind === 'end' ? 'the file ends' : `found ${quote(this.value)}`}.`,
    );
  }

  fail(message: string, code: ErrorCode = 'INVALID_MODEL'): never {
    throw new StateglassError(code, message, { place: placeAt(this.#text, this.start, this.#file) });
  }

  #take(kind: TokenKind, end: number, delimiter = 0): void {
    if (end - this.start > MAX_TOKEN)
      this.fail(`This is longer than ${MAX_TOKEN} characters.`, 'LIMIT_EXCEEDED');
    this.kind = kind;
    this.value = this.#text.slice(this.start + delimiter, end - delimiter);
    this.#next = end;
  }

  #matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.#next;
    return pattern.test(this.#text);
  }

  #skipSpace(): void {
    for (;;) {
      if (this.#matches(SPACE)) this.#next = SPACE.lastIndex;
      else if (this.#text.startsWith('/*', this.#next)) {
        this.start = this.#next;
        this.#next = this.#text.indexOf('*/', this.start + 2) + 2;
        if (this.#next === 1) this.fail('This comment is never closed.');
      } else return;
    }
  }

  #endOfString(): number {
    QUOTE_OR_ESCAPE.lastIndex = this.start + 1;
    while (QUOTE_OR_ESCAPE.test(this.#text)) {
      if (this.#text[QUOTE_OR_ESCAPE.lastIndex - 1] === '"') return QUOTE_OR_ESCAPE.lastIndex;
      QUOTE_OR_ESCAPE.lastIndex++;
    }
    this.fail('This quote is never closed.');
  }

  #endOfHtml(): number {
    BRACKET.lastIndex = this.start;
    for (let depth = 0; BRACKET.test(this.#text);) {
      depth += this.#text[BRACKET.lastIndex - 1] === '<' ? 1 : -1;
      if (depth === 0) return BRACKET.lastIndex;
    }
    this.fail('This "<" is never closed.');
  }
}
