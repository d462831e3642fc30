/**
 * Reads YAML, and so JSON, into plain data in which nothing changes in silence: a key is always the text that was
 * written, and so is a bare number that would lose its spelling, such as 007 or 1.10.
 */
import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  Scalar,
  type CST,
  type Node,
  type Pair,
} from 'yaml';
import { StateglassError, type ErrorCode } from '../errors.js';
import { isExact, parseJson, type Path } from '../expressions/index.js';
import { placeAt } from '../formats/place.js';
import type { Locate } from '../symbols/context.js';
import { isMapping } from '../symbols/schemas.js';
import { AT_KEY } from '../symbols/validate.js';

const DEPTH_LIMIT = 100;
/** Counted with aliases expanded. */
const VALUE_LIMIT = 200_000;

/**
 * Where a value stands. In a JSON body or a schema, text and number are different things. Data may hold either. In a
 * file that is no project, the keys say nothing of that.
 */
type Place = 'body' | 'schema' | 'data' | 'other' | 'foreign';

const PLACES = new Map<string, Place>([
  ['json', 'body'],
  ['exactJson', 'body'],
  ['jsonSchema', 'schema'],
  ...['variables', 'set', 'each', 'parameters', 'with'].map((key) => [key, 'data'] as const),
]);

type Refuse = (offset: number, message: string, code?: ErrorCode) => never;

export interface YamlOptions {
  /** The file is another tool's, and not a project. */
  readonly isForeign?: boolean;
  readonly valueLimit?: number;
}

export function parseYaml(
  text: string,
  file: string,
  { isForeign = false, valueLimit = VALUE_LIMIT }: YamlOptions = {},
): { value: unknown; locate: Locate } {
  const refuse: Refuse = (offset, message, code = 'INVALID_PROJECT') => {
    throw new StateglassError(code, message, { place: placeAt(text, offset, file) });
  };
  const composer = new Composer({ uniqueKeys: false, schema: 'core', resolveKnownTags: false });
  const documents = [...composer.compose(tokens(text, valueLimit, refuse), true, text.length)];
  const [{ contents, errors, warnings }, second] = documents as [(typeof documents)[0], ...typeof documents];
  const problem = errors[0] ?? warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (problem)
    refuse(
      problem.pos[0],
      `${problem.message.replace(/\.?$/, '.')}${advice(text, problem.pos[0], problem.code)}`,
    );
  if (second)
    refuse(
      second.range[0],
      `A ${isForeign ? 'description' : 'project'} is one YAML document, but a second starts here.`,
    );
  const targets = new Map<Node, Node>();
  const value = toData(contents, targets, { isJson: /^\s*\{\s*"/.test(text), isForeign, valueLimit }, refuse);
  return {
    value,
    locate: (path, offset = 0) => placeAt(text, offsetOf(contents, path, offset, targets, text), file),
  };
}

/** The parser keeps a token per open bracket, so the limits are checked while it runs. */
function* tokens(text: string, valueLimit: number, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > DEPTH_LIMIT) refuse(parser.offset, TOO_DEEP, 'LIMIT_EXCEEDED');
    if (ESCAPED_DRIVE.test(lexeme))
      refuse(parser.offset - lexeme.length, `This path would get a control character. ${BACKSLASHES}`);
    if (++count > 4 * valueLimit) refuse(parser.offset, tooMany(valueLimit), 'LIMIT_EXCEEDED');
  }
  yield* parser.end();
}

/** Such as "C:\temp", in which `\t` would become a tab. */
const ESCAPED_DRIVE = /^"[C-E]:\\[abefnrtv]\w/;
const BACKSLASHES = 'Between double quotes, write each backslash twice.';
const TOO_DEEP = `Values nest deeper than the limit of ${DEPTH_LIMIT}.`;
const tooMany = (limit: number): string =>
  `The file holds more than the limit of ${limit.toLocaleString('en')} values, aliases expanded.`;

function advice(text: string, offset: number, code: string): string {
  if (code === 'TAB_AS_INDENT') return ' Indent with spaces.';
  if (code === 'BAD_DQ_ESCAPE') return ` ${BACKSLASHES}`;
  const line = text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1)[0]!;
  if (line.startsWith('```')) return ' Remove the ``` lines, which belong to Markdown.';
  if (/^\s*\/[/*]/.test(line)) return ' A comment starts with #.';
  if (line.includes('\u00a0')) return ' This line has a no-break space. Type an ordinary one in its place.';
  if (/[{[].*\$\{/.test(line)) return ' Inside { } or [ ], put text with ${...} in quotes.';
  return /\$\{|: .*: |[:-] +[@!]/.test(line)
    ? ' Text that holds ": ", or starts with @ or !, needs quotes.'
    : '';
}

function toData(
  root: unknown,
  targets: Map<Node, Node>,
  { isJson, isForeign, valueLimit }: Required<YamlOptions> & { isJson: boolean },
  refuse: Refuse,
): unknown {
  const anchors = new Map<string, Node>();
  let count = 0;
  const start = (node: unknown): number => (node as Node | null)?.range?.[0] ?? 0;

  const convert = (node: unknown, depth: number, place: Place, alias?: Node): unknown => {
    if (++count > valueLimit) refuse(start(alias ?? node), tooMany(valueLimit), 'LIMIT_EXCEEDED');
    if (depth > DEPTH_LIMIT) refuse(start(alias ?? node), TOO_DEEP, 'LIMIT_EXCEEDED');
    if (isAlias(node)) {
      const target = targets.get(node) ?? anchors.get(node.source);
      if (!target)
        return refuse(
          start(node),
          `No anchor &${node.source} comes before this. Text that starts with * needs quotes.`,
        );
      targets.set(node, target);
      return convert(target, depth + 1, place, alias ?? node);
    }
    if (!isScalar(node) && !isSeq(node) && !isMap(node)) return null;
    if (node.anchor !== undefined && !alias) anchors.set(node.anchor, node);
    if (isScalar(node)) return scalar(node, place);
    if (isSeq(node)) return node.items.map((item) => convert(item, depth + 1, place, alias));
    const own = new Map<string, unknown>();
    const merged: [string, unknown][] = [];
    for (const { key, value } of node.items) {
      if (!isScalar(key))
        return refuse(start(key ?? node), 'A key must be text. Text that starts with { or [ needs quotes.');
      const name = keyOf(key);
      if (key.type === Scalar.PLAIN && /^\/[/*] /.test(name)) refuse(start(key), 'A comment starts with #.');
      if (own.has(name)) refuse(start(key), `The key ${JSON.stringify(name)} is given twice.`);
      const data = convert(
        value,
        depth + 1,
        place === 'data' || place === 'other' ? (PLACES.get(name) ?? place) : place,
        alias,
      );
      if (name !== '<<' || key.type !== Scalar.PLAIN) own.set(name, data);
      else if ([data].flat().every(isMapping))
        merged.unshift(
          ...[data]
            .flat()
            .reverse()
            .flatMap((one) => Object.entries(one as object)),
        );
      else refuse(start(key), 'Only mappings can be merged with <<.');
    }
    return Object.fromEntries([...merged, ...own]);
  };

  const scalar = (node: Scalar, place: Place): unknown => {
    const { value, source } = node;
    if (typeof value !== 'number' || source === String(value) || source === '.inf') return value;
    const exact = parseJson(source!);
    const isTagged = node.tag !== undefined;
    if (isExact(exact)) {
      // Digits alone may be a text that lacks its quotes, such as the number of a card.
      const isNumber =
        place === 'data' ? isTagged || (isJson && /\D/.test(source!.slice(1))) : place !== 'other';
      return isNumber ? exact : source;
    }
    if (isJson || isTagged) return value;
    if (place !== 'body') return source;
    return refuse(
      start(node),
      `As a number, ${source} becomes ${value}. Write ${value}, or "${source}" for text.`,
    );
  };

  return convert(root, 0, isForeign ? 'foreign' : 'other');
}

function keyOf(key: Scalar): string {
  return key.source ?? String(key.value);
}

/** The start of the value at `path`, or of the last thing on the way to it that exists. */
function offsetOf(
  root: unknown,
  path: Path,
  offset: number,
  targets: ReadonlyMap<Node, Node>,
  text: string,
): number {
  let node = root as Node | null;
  let position = node?.range?.[0] ?? 0;
  for (const [index, step] of path.entries()) {
    if (isAlias(node)) node = targets.get(node)!;
    const pair = isMap(node)
      ? (node.items as Pair<Scalar, Node | null>[]).find(({ key }) => keyOf(key) === step)
      : undefined;
    const next = pair
      ? pair.value
      : isSeq(node)
        ? (node.items[step as number] as Node | undefined)
        : undefined;
    if (!pair && !next) return position;
    const atKey =
      pair && (!isScalar(next) || next.source === '' || (offset === AT_KEY && index === path.length - 1));
    position = (atKey ? pair.key : next!).range![0];
    node = next ?? null;
  }
  if (offset <= 0 || !isScalar(node)) return position;
  // Escapes and folded lines shift the text, and then the start of the value has to do.
  const start = node.type === Scalar.PLAIN ? position : position + 1;
  return text.startsWith(String(node.value).slice(0, offset), start) ? start + offset : position;
}
