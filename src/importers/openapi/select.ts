/** The operations that the patterns of `--only` pick. */
import { StateglassError } from '../../errors.js';
import { didYouMean } from '../../suggest.js';
import { fitsGlob } from '../words.js';
import { groupLines } from './groups.js';
import type { Operation } from './operations.js';

/** `basePath` is that of the document's server, which a pattern may have or leave out. */
export function select(
  operations: readonly Operation[],
  only: readonly string[],
  basePath: string,
): readonly Operation[] {
  if (only.length === 0) return operations;
  const picked = only.flatMap((text) => {
    const whole = matching(operations, text.trim(), basePath);
    const patterns = text
      .split(',')
      .map((one) => one.trim())
      .filter(Boolean);
    if (whole.length > 0) return whole;
    return (patterns.length > 0 ? patterns : [text]).flatMap((pattern) => {
      const found = matching(operations, pattern, basePath);
      if (found.length === 0) throw noMatch(operations, pattern);
      return found;
    });
  });
  return [...new Set(picked)];
}

/** Tries the readings of `pattern` from the strictest on, and takes the first that picks anything. */
function matching(operations: readonly Operation[], pattern: string, basePath: string): Operation[] {
  const [, method, rest = pattern] =
    /^(get|post|put|patch|delete|head|options|trace)[ :]+(\S.*)$/i.exec(pattern) ?? [];
  const named = (one: Operation): boolean =>
    [one.name, one.id ?? [], one.tags].flat().some((name) => fitsGlob(pattern, name));
  const rooted = plain(rest.startsWith('/') || rest.startsWith('*') ? rest : `/${rest}`);
  const stem = rooted.replace(/(\/\*+)+$/, '');
  // With a method, a path is that path alone.
  const globs = method && stem === rooted ? [stem] : [stem, `${stem}/**`];
  const onPath =
    (test: (glob: string, path: string) => boolean) =>
    (one: Operation): boolean =>
      (!method || one.method === method.toUpperCase()) &&
      [one.path, basePath + one.path].some((path) => globs.some((glob) => test(glob, plain(path))));
  const readings = [
    named,
    onPath((glob, path) => fitsGlob(glob, path, '/')),
    onPath(fitsGlob),
    // A word such as "labels", anywhere in a path.
    onPath((glob, path) => !rest.startsWith('/') && fitsGlob(`*${glob}`, path)),
  ];
  return rest === ''
    ? []
    : (readings.map((one) => operations.filter(one)).find((found) => found.length > 0) ?? []);
}

/** A path whose parameters, spelt `{id}`, `:id` or `<id>`, have no names. */
const plain = (path: string): string =>
  path.replace(/\{[^}]*\}|<[^>]*>|(?<=\/):\w+/g, '{}').replace(/\/$/, '');

function noMatch(operations: readonly Operation[], pattern: string): StateglassError {
  const known = new Set(operations.flatMap(({ name, tags, path }) => [...tags, name, path]));
  const first = `No operation has a tag, path or name that fits --only ${JSON.stringify(pattern)}.`;
  const lines = [first + didYouMean(pattern, known), ...groupLines(operations)];
  return new StateglassError('INVALID_ARGUMENT', lines.join('\n'));
}
