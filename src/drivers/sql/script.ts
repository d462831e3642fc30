/**
 * Cuts a script into statements, and turns its expressions into parameters. Both happen at load, on the author's text
 * alone, so no value can change what a statement is.
 */
import {
  isExact,
  toText,
  type Evaluate,
  type ExactNumber,
  type Scope,
  type Template,
} from '../../expressions/index.js';
import type { Dialect } from './dialects.js';

/** Stands in the script for each expression. */
const HOLE = '\0';
const WORD = /^[\p{L}\p{N}_][\p{L}\p{N}_$]*$/u;

export type Value = string | number | ExactNumber | boolean | null;

export interface Statement {
  /** Its words outside of quotes, in capitals, with spaces between. */
  readonly words: string;
  readonly text: string;
  readonly values: readonly Value[];
}

type Mistake = (message: string) => Error;

export function compileScript(script: Template, dialect: Dialect, mistake: Mistake): Evaluate<Statement>[] {
  if (script.parts.some((part) => typeof part === 'string' && part.includes(HOLE)))
    throw mistake('SQL cannot hold a NUL.');
  const source = script.parts.map((part) => (typeof part === 'string' ? part : HOLE)).join('');
  const expressions = script.parts.filter((part) => typeof part !== 'string').values();
  const statements: Evaluate<Statement>[] = [];
  let [pieces, values, words]: [(string | Evaluate<string>)[], Evaluate<Value>[], string[]] = [[], [], []];
  let depth = 0;
  const end = (): void => {
    if (words.length > 0) statements.push(statementOf(pieces, values, words.join(' ')));
    [pieces, values, words] = [[], [], []];
  };
  const isInBody = (): boolean =>
    !(words.at(-2) === ';' && words.at(-1) === 'END') && dialect.hasBody.test(words.join(' '));
  const bind = (value: Evaluate<Value>): unknown => pieces.push(`${dialect.parameter}${values.push(value)}`);

  const tokens = tokensOf(source, dialect, mistake);
  for (const [index, token] of tokens.entries()) {
    const holes = token
      .split(HOLE)
      .slice(1)
      .map(() => expressions.next().value!);
    if (/^(\s|--|\/\*)/.test(token)) {
      pieces.push(/^\s/.test(token) ? token : token.replaceAll(HOLE, ''));
      continue;
    }
    if (token === ';' && depth <= 0 && !isInBody()) {
      end();
      continue;
    }
    depth += Number(token === '(') - Number(token === ')');
    words.push(token === ';' || WORD.test(token) ? token.toUpperCase() : '?');
    const touchesWord = [tokens[index - 1], tokens[index + 1]].some(
      (next) => next === HOLE || WORD.test(next ?? ''),
    );
    if (holes.length === 0) pieces.push(token);
    else if (token.startsWith('"')) pieces.push(filled(token, holes, (name) => name.replaceAll('"', '""')));
    else if (touchesWord)
      throw mistake('A value cannot be part of a word. Put a name in double quotes: "t_${n}".');
    else if (token === HOLE) bind((scope) => valueOf(holes[0]!(scope)));
    else if (token.startsWith("'")) bind(filled(token.slice(1, -1).replaceAll("''", "'"), holes));
    else
      throw mistake(`A value cannot be bound between these quotes. Use '...' for a text, "..." for a name.`);
  }
  end();
  if (statements.length === 0) throw mistake('There is no statement in this SQL.');
  return statements;
}

function tokensOf(source: string, { token, nestsComments }: Dialect, mistake: Mistake): string[] {
  const tokens: string[] = [];
  for (let at = 0; at < source.length;) {
    token.lastIndex = at;
    let [found] = token.exec(source)!;
    if (found === '/*') found = source.slice(at, commentEnd(source, at, nestsComments));
    if (found === "'" || found === '"') {
      const line = source.slice(0, at).split('\n').length;
      throw mistake(`The ${found} in line ${line} of the SQL is not closed.`);
    }
    at += found.length;
    const continues = /^['"]/.test(found) && tokens.at(-1)?.startsWith(found[0]!);
    tokens.push(continues ? tokens.pop()! + found : found);
  }
  return tokens;
}

function commentEnd(source: string, start: number, nests: boolean): number {
  const mark = nests ? /\/\*|\*\//g : /\*\//g;
  mark.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const found = mark.exec(source);
    if (!found) return source.length;
    depth += found[0] === '/*' ? 1 : -1;
  }
  return mark.lastIndex;
}

function filled(
  text: string,
  holes: Evaluate[],
  escape = (value: string): string => value,
): Evaluate<string> {
  const [first, ...rest] = text.split(HOLE);
  return (scope) =>
    first! + rest.map((after, index) => escape(toText(holes[index]!(scope))) + after).join('');
}

function valueOf(value: unknown): Value {
  if (value === undefined || value === null) return null;
  return typeof value === 'number' || typeof value === 'boolean' || isExact(value) ? value : toText(value);
}

function statementOf(
  pieces: readonly (string | Evaluate<string>)[],
  values: readonly Evaluate<Value>[],
  words: string,
): Evaluate<Statement> {
  return (scope: Scope) => ({
    words,
    text: pieces
      .map((piece) => (typeof piece === 'string' ? piece : piece(scope)))
      .join('')
      .trim(),
    values: values.map((value) => value(scope)),
  });
}
