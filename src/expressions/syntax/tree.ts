/** Literal text, and the expressions between. */
export type Parts = readonly (string | Node)[];

/** One move into a value: by key or index, or to the item that lies `fromEnd` before the last. */
export type PathSegment =
  | { readonly key: Node; /** It stood after a dot, and not in brackets. */ readonly dotted?: boolean }
  | { readonly fromEnd: number };

/** The name and arguments in `value.name(...)`. */
export interface MethodCall {
  readonly name: string;
  readonly args: readonly Node[];
  readonly offset: number;
}

export type Node = { readonly offset: number } & (
  | { kind: 'literal'; value: unknown; /** It stood without quotes. */ bare?: boolean }
  | { kind: 'text'; parts: Parts }
  | {
      kind: 'path';
      root: string | Node;
      steps: readonly PathSegment[];
      /** Is called on the root. Such a path has no steps. */
      method?: MethodCall | undefined;
      optional: boolean;
      source: string;
      /** It stands where a text whose quotes were forgotten is likely. */
      mayBeText?: boolean;
    }
  | { kind: 'call'; name: string; args: readonly Node[] }
  | { kind: 'comparison'; operator: string; negated: boolean; left: Node; right: Node }
  | { kind: 'logic'; operator: '&&' | '||'; operands: readonly Node[] }
  | { kind: 'not'; operand: Node }
  | { kind: 'choice'; test: Node; yes: Node; no: Node }
  | { kind: 'fallback'; first: Node; otherwise: Node }
);

export type NodeOf<K extends Node['kind']> = Extract<Node, { kind: K }>;

export const literal = (value: unknown, offset: number): NodeOf<'literal'> => ({
  kind: 'literal',
  value,
  offset,
});

export const call = (name: string, args: readonly Node[], offset: number): NodeOf<'call'> => ({
  kind: 'call',
  name,
  args,
  offset,
});

/** `root[key]`, as in `variables[id]`. */
export function lookUp(root: string, key: Node, offset: number): Node {
  const source = key.kind === 'literal' ? `${root}.${String(key.value)}` : root;
  return { kind: 'path', root, steps: [{ key }], optional: false, source, offset };
}

/** `node` as a value that is chosen or compared with, which is often meant as text. */
export function mayBeText(node: Node): Node {
  return node.kind === 'path' && /^[\p{L}\p{N}_.-]+$/u.test(node.source)
    ? { ...node, mayBeText: true }
    : node;
}

export function quotesHint(text: string): string {
  return ` If you mean the text, put it in quotes: '${text}' or "${text}".`;
}

/** What stood between quotes: always a text. */
export function quotedText(parts: Parts, offset: number): Node {
  const [only = ''] = parts;
  return parts.length <= 1 && typeof only === 'string'
    ? literal(only, offset)
    : { kind: 'text', parts, offset };
}

/** The expression in `'${...}'`. Any other node stays as it is. */
export function unquoted(node: Node): Node {
  const only = node.kind === 'text' && node.parts.length === 1 ? node.parts[0] : undefined;
  return typeof only === 'object' ? only : node;
}

const KEYWORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export const isKeyword = (word: string): boolean => KEYWORDS.has(word);

/** What stood without quotes. A numeral is a number only if nothing is lost by that: `007` stays a text. */
export function bareText(parts: Parts, offset: number): Node {
  const [only = ''] = parts;
  if (parts.length > 1) return { kind: 'text', parts, offset };
  if (typeof only !== 'string') return only;
  if (KEYWORDS.has(only)) return literal(KEYWORDS.get(only), offset);
  const number = Number(only);
  if (Number.isFinite(number) && String(number) === only) return literal(number, offset);
  return { kind: 'literal', value: only, bare: true, offset };
}

/** Reads `${n}++` and `${n}--` where they stand as a word, so that `--${boundary}--` stays a text. */
export function withIncrements(parts: Parts): Parts {
  const result = [...parts];
  for (const [index, part] of parts.entries()) {
    const [before = ' ', after] = [parts[index - 1], parts[index + 1]];
    if (typeof part === 'string' || typeof before !== 'string' || typeof after !== 'string') continue;
    const ends = after.length === 2 ? index + 2 === parts.length : /\s/.test(after[2] ?? '');
    if (!ends || !/^(\+\+|--)/.test(after) || !/\s/.test(before.at(-1)!)) continue;
    result[index] = call('sum', [part, literal(after[0] === '+' ? 1 : -1, part.offset)], part.offset);
    result[index + 1] = after.slice(2);
  }
  return result.filter((part) => part !== '');
}

/** Any node as a run of literal text and expressions. */
export function partsOf(node: Node): Parts {
  if (node.kind === 'text') return node.parts;
  return [node.kind === 'literal' ? String(node.value) : node];
}
