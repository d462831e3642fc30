/** Names the fields in which two outputs differ, if both hold a JSON body or the shape of one. */
import { some, textOf } from '../../automata/text.js';

const DEPTH_LIMIT = 100;
const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s{}[\],:"]+/g;

export interface FieldDifference {
  /** Such as `user.tags[0]`. */
  readonly path: string;
  /** Whether both outputs have the field, so that only its value differs. */
  readonly isInBoth: boolean;
}

export function differingFields([a, b]: readonly [unknown, unknown]): FieldDifference[] {
  const [first, second] = [fieldsOf(textOf(a)), fieldsOf(textOf(b))];
  if (!first || !second) return [];
  const differences = new Map<string, FieldDifference>();
  for (const [path, { value, parent }] of [...first, ...second]) {
    const isInBoth = first.has(path) && second.has(path);
    const differs = isInBoth
      ? first.get(path)!.value !== value || second.get(path)!.value !== value
      : first.has(parent) && second.has(parent); // what lies within a missing field is not named
    if (differs && path !== '') differences.set(path, { path, isInBoth });
  }
  return [...differences.values()];
}

/** A sentence to follow the two outputs, with a space before it; empty if no field can be named. */
export function fieldsSentence(answers: readonly [unknown, unknown]): string {
  const paths = differingFields(answers).map(({ path }) => path.replace(/\[\d+\]/g, '[*]'));
  const names = [...new Set(paths)].map((path) => `"${path}"`);
  if (names.length === 0) return '';
  return ` They differ in the field${names.length > 1 ? 's' : ''} ${some(names)}.`;
}

type Fields = Map<string, { value: string; parent: string }>;

/**
 * By path, each value of the first object or list in `text`; that of an object or list is its opening bracket. It reads
 * tokens, because `JSON.parse` would round long ids, and refuse the bare words of `output: auto`.
 */
function fieldsOf(text: string): Fields | undefined {
  const start = text.search(/[{[]/);
  const tokens = (start === -1 ? null : text.slice(start).match(TOKEN)) ?? [];
  const fields: Fields = new Map();
  let at = 0;
  const read = (path: string, parent: string, depth: number): boolean => {
    const value = tokens[at++];
    if (value === undefined || '}],:'.includes(value) || depth > DEPTH_LIMIT) return false;
    fields.set(path, { value, parent });
    const closing = value === '{' ? '}' : value === '[' ? ']' : undefined;
    // A bare word in a list, as in `[warn]`, is prose.
    if (closing === undefined) return !path.endsWith(']') || /^["#\d-]|^(?:true|false|null)$/.test(value);
    for (let index = 0; tokens[at] !== closing; index++) {
      if (at === tokens.length || (index > 0 && tokens[at++] !== ',')) return false;
      const step = closing === ']' ? `[${index}]` : `${path && '.'}${tokens[at++]?.replace(/^"|"$/g, '')}`;
      if (closing === '}' && tokens[at] !== ':') fields.set(path + step, { value: '', parent: path });
      else {
        if (closing === '}') at++;
        if (!read(path + step, path, depth + 1)) return false;
      }
    }
    at++;
    return true;
  };
  return read('', '', 0) ? fields : undefined;
}
