import { type Place, withPlace } from '../errors.js';
import { warn } from '../warn.js';

/** The line and column of the character at `offset` in `text`. */
export function placeAt(text: string, offset: number, file?: string): Place {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { file, line, column: offset - lineStart + 1 };
}

/** A piece of a user's text for a message: quoted, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** A warning that starts with its place, as an error does. */
export function warnAt(place: Place, message: string): void {
  warn(withPlace(message, place));
}
