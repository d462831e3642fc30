import { ExpressionError, type Path } from '../errors.js';
import { MAX_LENGTH, MAX_NESTING } from '../limits.js';

/** A position in a text. Every pattern given to it must be sticky. */
export class Reader {
  at = 0;
  readonly text: string;
  readonly #path: Path;
  #depth = 0;

  constructor(text: string, path: Path) {
    this.text = text;
    this.#path = path;
    if (text.length > MAX_LENGTH) this.fail(`This text is longer than ${MAX_LENGTH} characters.`);
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** The next character, or nothing at the end. */
  get next(): string {
    return this.text[this.at] ?? '';
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at += match[0].length;
    return match;
  }

  skipSpace(): void {
    this.take(/\s+/y);
  }

  /** Takes `token` if it comes next, after any white space. */
  accept(token: string): boolean {
    this.skipSpace();
    const found = this.text.startsWith(token, this.at);
    if (found) this.at += token.length;
    return found;
  }

  /** Takes the `closer` of what was opened at `opened`. */
  close(closer: string, opened: number): void {
    if (this.accept(closer)) return;
    if (this.done) this.fail(`The "${closer}" that closes this is missing.`, opened);
    this.expected(`"${closer}"`);
  }

  expected(what: string): never {
    const found = /^\S{1,20}/.exec(this.text.slice(this.at))?.[0];
    return this.fail(`Expected ${what}, but ${found ? `found "${found}"` : 'found nothing'}.`);
  }

  nested<T>(read: () => T): T {
    if (++this.#depth > MAX_NESTING) this.fail(`Expressions are nested more than ${MAX_NESTING} deep.`);
    const result = read();
    this.#depth--;
    return result;
  }

  fail(message: string, offset = this.at): never {
    throw new ExpressionError(message, this.#path, Math.min(offset, this.text.length));
  }
}
