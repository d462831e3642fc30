/** Which slash of a label stands between input and output, when either may hold slashes too. */
import { maskBrackets } from './brackets.js';

/** The index of that slash in one line of a label, or -1. */
export type Cut = (line: string) => number;

/** `a / b`; `a/b`; `GET /a`, `/a` or a URL; and `a /b`, which may be a path or an output. */
export type SlashForm = 'spaced' | 'tight' | 'path' | 'loose' | 'none';

export const SPACED_SLASH = /(?<=^|\s)\/(?=\s|$)/;

export const METHOD = '(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)';
/** Up to the slash that begins a path. In `GET /200` and `GET / 200`, the method alone is the input. */
const PATH_START = new RegExp(
  `^\\s*(?:${METHOD} +/(?![1-5]\\d\\d\\s*$)(?=\\S|$| / )|/(?=\\S)|(?:[^\\s/]+ )?[a-z]+://)`,
);
const LOOSE_START = /^[^/]*[^\s/] +\/(?=\S)/;
/** A slash before an HTTP status, or before the output of a project's symbol. */
const BEFORE_STATUS = /\/(?=[1-5]\d\d(?![\w/])|(?:Ok|Failed)(?: \(|\s*$))/;

export function slashForm(line: string): SlashForm {
  if (!line.includes('/')) return 'none';
  const path = PATH_START.exec(line)?.[0];
  if (SPACED_SLASH.test(line.slice(path?.length))) return 'spaced';
  if (path !== undefined) return 'path';
  if (LOOSE_START.test(line)) return 'loose';
  return /^\s*\w/.test(line) && !maskBrackets(line).includes('/') ? 'none' : 'tight';
}

export const endsInStatus = (line: string): boolean => BEFORE_STATUS.test(line);

export const atFirstSlash: Cut = (line) => line.indexOf('/');
export const atLastSlash: Cut = (line) => line.lastIndexOf('/');
export const atSpacedSlash: Cut = (line) => line.search(SPACED_SLASH);

/** The first slash with spaces around it that is not the path of `GET /`. */
export const atSpacedSlashAfterPath: Cut = (line) => {
  const from = PATH_START.exec(line)?.[0].length ?? 0;
  const at = line.slice(from).search(SPACED_SLASH);
  return at === -1 ? atSpacedSlash(line) : from + at;
};

/**
 * For a file of these lines that has no spaces around its separators: the first slash outside brackets, but the last
 * one after a path. `a /b/c` holds a path unless another line, such as `a /b`, shows that separators are written so.
 */
export function outsidePaths(lines: readonly string[]): Cut {
  const isLooseSeparator = lines.some(
    (line) => slashForm(line) === 'loose' && atFirstSlash(line) === atLastSlash(line),
  );
  // Beside `LIST /err`, and with no second slash anywhere, `DELETE /ok` may have an output too.
  if (isLooseSeparator && lines.every((line) => atFirstSlash(line) === atLastSlash(line)))
    return atFirstSlash;
  return (line) => {
    const path = PATH_START.exec(line) ?? (isLooseSeparator ? null : LOOSE_START.exec(line));
    if (path === null) {
      const at = atFirstSlash(maskBrackets(line));
      return at === -1 ? atFirstSlash(line) : at;
    }
    const rest = line.slice(path[0].length);
    const at = [rest.search(/\/\s/), rest.search(BEFORE_STATUS), atLastSlash(rest)].find((i) => i !== -1);
    if (at !== undefined) return path[0].length + at;
    return path[0].trim() === '/' ? atFirstSlash(line) : -1; // a blank input
  };
}
