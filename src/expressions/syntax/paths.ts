import { MAX_NESTING } from '../limits.js';
import { readArguments } from './calls.js';
import { readBare, readQuoted, type Grammar } from './text.js';
import { literal, type Node, type PathSegment } from './tree.js';

export const NAME = /[\p{L}_][\p{L}\p{N}_-]*/uy;
const KEY = /(?:[\p{L}\p{N}_@#-]|\$(?!\{))+/uy;
const BEFORE_COLON = /^(headers?|variable|env|sysenv)$/;
/** These may be a user's variables too, so the colon in `a ? property:b` belongs to the choice. */
const BEFORE_COLON_IF_FIRST = /^(in\.headers?|property|exchangeProperty)$/;

/** Reads the `.key`, `?.key`, `[index]` and `.method(...)` that follow `root`, which began at `offset`. */
export function readPath(grammar: Grammar, root: string | Node, offset: number): Node {
  const { reader } = grammar;
  let steps: PathSegment[] = [];
  let optional = false;
  let calls = 0;
  const path = (end: number): Node =>
    typeof root !== 'string' && steps.length === 0
      ? root
      : { kind: 'path', root, steps, optional, source: reader.text.slice(offset, end), offset };

  const takesColon = (): boolean => {
    if (!reader.sees(/:/y)) return false;
    const name = reader.text.slice(offset, reader.at);
    return (
      BEFORE_COLON.test(name) ||
      (BEFORE_COLON_IF_FIRST.test(name) && reader.text.slice(0, offset).trimEnd().endsWith('{'))
    );
  };

  for (;;) {
    if (takesColon() && reader.take(/:/y)) steps.push(readKey(grammar));
    const start = reader.at;
    const opener = reader.take(/\?\.\[|\??\.|\[/y)?.[0];
    if (!opener) return path(start);
    optional ||= opener.startsWith('?');
    const name = opener.endsWith('.') ? reader.take(/(\w+)\(/y)?.[1] : undefined;
    if (name === undefined) {
      steps.push(opener.endsWith('[') ? readIndex(grammar, start) : readKey(grammar));
      continue;
    }
    if (++calls > MAX_NESTING) reader.fail(`More than ${MAX_NESTING} functions follow this path.`);
    const receiver = path(start);
    const method = { name, args: readArguments(grammar, start), offset: start + opener.length };
    const source = reader.text.slice(offset, reader.at);
    root = { kind: 'path', root: receiver, steps: [], method, optional, source, offset };
    steps = [];
  }
}

function readKey(grammar: Grammar): PathSegment {
  const { reader } = grammar;
  const start = reader.at;
  const name = reader.take(KEY)?.[0];
  if (name) return { key: literal(name, start), dotted: true };
  return { key: grammar.placeholder() ?? reader.expected('a name') };
}

function readIndex(grammar: Grammar, opened: number): PathSegment {
  const { reader } = grammar;
  reader.skipSpace();
  if (reader.next === ']') reader.expected('an index or a key');
  const last = reader.take(/last(?:\s*-\s*(\d+))?(?=\s*\])/y);
  const step = last
    ? { fromEnd: Number(last[1] ?? 0) }
    : { key: readQuoted(grammar) ?? readBare(grammar, /[\]}]/) };
  reader.close(']', opened);
  return step;
}
