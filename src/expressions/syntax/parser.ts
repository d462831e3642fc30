/**
 * A recursive-descent parser that never backtracks. From loose to tight: `? :` and `?:`, `||`, `&&`, comparisons,
 * `!`. The same grammar serves inside `${}`, where a bare word is a name, and in conditions, where it is a text.
 */
import { didYouMean } from '../../suggest.js';
import { ExpressionError, type Path } from '../errors.js';
import { readCall, readColonForm, readWord } from './calls.js';
import { NAME, readPath } from './paths.js';
import { Reader } from './reader.js';
import { readQuoted, readTemplate, type Grammar } from './text.js';
import {
  bareText,
  call,
  isKeyword,
  literal,
  lookUp,
  mayBeText,
  type Node,
  type Parts,
  quotesHint,
} from './tree.js';

/** What a bare word is. In an `argument`, a comma ends it too. */
type Words = 'names' | 'text' | 'argument';

const WORD_OPERATORS = ['contains', 'startsWith', 'endsWith', 'regex', 'in', 'is', 'range'];
const OPERATOR = /(!=(?!~)|==|[<>]=?)|(!|not\s+)?(=~|~~|(?:starts|ends) with\b|[A-Za-z]+)/y;
const SIGILS: Record<string, string> = { $: 'variables', '#': 'counters', '\\': 'files', ':': 'environment' };

/** What could be text that lacks its quotes, up to the end of an arm of `? :` or of the placeholder. */
const PLAIN_TEXT = /[^'"$(){}?=<>&|]+?(?=\s+:\s|\s*\})/y;

class Parser implements Grammar {
  readonly reader: Reader;
  /** Where the arm of `?:` or `? :` that was read last begins. */
  #armAt: number | undefined;

  constructor(text: string, path: Path) {
    this.reader = new Reader(text, path);
  }

  placeholder(): Node | undefined {
    const { reader } = this;
    const start = reader.at;
    const braces = reader.take(/\{\{([$#\\:])([^{}\n]+)\}\}/y);
    if (braces) return lookUp(SIGILS[braces[1]!]!, literal(braces[2]!.trim(), start), start);
    if (reader.sees(/\bcitrus:[A-Za-z]\w*\(/y)) return readCall(this);
    if (!reader.take(/\$(?:simple)?\{/y)) return undefined;
    try {
      const node = this.expression('names');
      reader.close('}', start);
      return node;
    } catch (thrown) {
      throw thrown instanceof ExpressionError ? this.#withQuotesHint(thrown) : thrown;
    }
  }

  /** For a syntax error inside an arm such as that of `${x ?: not found}`. */
  #withQuotesHint(error: ExpressionError): ExpressionError {
    const start = this.#armAt;
    this.#armAt = undefined; // the placeholders around this one add no second hint
    if (start === undefined) return error;
    PLAIN_TEXT.lastIndex = start;
    const text = PLAIN_TEXT.exec(this.reader.text)?.[0];
    if (text === undefined || error.offset >= start + text.length) return error;
    return new ExpressionError(error.message + quotesHint(text), error.path, error.offset);
  }

  #arm(words: Words): Node {
    this.reader.skipSpace();
    if (words === 'names') this.#armAt = this.reader.at;
    return mayBeText(this.expression(words));
  }

  condition(): Node {
    return this.expression('argument');
  }

  expression(words: Words): Node {
    const { reader } = this;
    return reader.nested(() => {
      const first = this.#logic('||', () => this.#logic('&&', () => this.#comparison(words)));
      const { offset } = first;
      if (reader.accept('?:')) return { kind: 'fallback', first, otherwise: this.#arm(words), offset };
      if (!reader.accept('?')) return first;
      const yes = this.#arm(words);
      if (!reader.accept(':')) reader.expected('" : " and the value for a false condition');
      return { kind: 'choice', test: first, yes, no: this.#arm(words), offset };
    });
  }

  #logic(operator: '&&' | '||', operand: () => Node): Node {
    const operands = [operand()];
    while (this.reader.accept(operator)) operands.push(operand());
    return operands.length === 1
      ? operands[0]!
      : { kind: 'logic', operator, operands, offset: operands[0]!.offset };
  }

  #comparison(words: Words): Node {
    const { reader } = this;
    const left = this.#operand(words);
    reader.skipSpace();
    const offset = reader.at;
    const match = reader.take(OPERATOR);
    if (!match) return left;
    const spelt = match[1] ?? match[3]!.replace(' with', 'With');
    if (/^\w/.test(spelt) && !WORD_OPERATORS.includes(spelt)) {
      const hint = { and: ' Write "&&".', or: ' Write "||".' }[spelt.toLowerCase()];
      reader.fail(
        `Unknown operator "${spelt}".${typeof hint === 'string' ? hint : didYouMean(spelt, WORD_OPERATORS)}`,
        offset,
      );
    }
    const negated = spelt === '!=' || match[2] !== undefined;
    const operator = spelt === '!=' ? '==' : spelt;
    const right = mayBeText(this.#operand(words));
    return {
      kind: 'comparison',
      operator,
      negated,
      left: right.kind === 'path' ? mayBeText(left) : left,
      right,
      offset,
    };
  }

  #operand(words: Words): Node {
    const { reader } = this;
    reader.skipSpace();
    const offset = reader.at;
    if (reader.accept('!'))
      return { kind: 'not', operand: reader.nested(() => this.#operand(words)), offset };
    if (reader.accept('(')) {
      const inner = this.expression(words);
      reader.close(')', offset);
      return inner;
    }
    const node = readQuoted(this) ?? (words === 'names' ? this.#reference() : this.#word(words));
    return reader.at > offset && node ? node : reader.expected('a value');
  }

  #word(words: Words): Node {
    return readCall(this) ?? readWord(this, words === 'text' ? /[\s=<>!~&|)]/ : /[\s=<>!~&|),]/);
  }

  #reference(): Node | undefined {
    const { reader } = this;
    const offset = reader.at;
    const numeral = reader.take(/-?\d[\d.]*(?:(?<=\.\.)-[\d.]+)?/y)?.[0];
    if (numeral) return bareText([numeral], offset);
    const colonForm = readColonForm(this);
    if (colonForm) return colonForm;
    const root = this.placeholder() ?? readCall(this) ?? reader.take(NAME)?.[0];
    if (typeof root === 'string' && isKeyword(root)) return bareText([root], offset);
    return root === undefined ? undefined : readPath(this, root, offset);
  }
}

export function parseTemplate(text: string, path: Path): Parts {
  return readTemplate(new Parser(text, path));
}

export function parseCondition(text: string, path: Path): Node {
  const parser = new Parser(text, path);
  const node = parser.expression('text');
  if (!parser.reader.done) parser.reader.expected('an operator');
  return node;
}

/** The call in `@name(...)@` or `@name@`, or `undefined` for any other text. */
export function parseMatcher(text: string, path: Path): Node | undefined {
  if (!text.trimEnd().endsWith('@')) return undefined;
  const parser = new Parser(text, path);
  const { reader } = parser;
  if (!reader.accept('@')) return undefined;
  const offset = reader.at;
  const name = reader.take(/[A-Za-z_]\w*(?=@\s*$)/y)?.[0];
  const node = name ? call(name, [], offset) : readCall(parser);
  if (node && !reader.take(/\s*@\s*$/y)) reader.expected('the closing "@"');
  return node;
}
