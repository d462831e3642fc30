/** Calls, and the forms with colons that stand for calls and look-ups. */
import { readBare, readQuery, readQuoted, type Grammar } from './text.js';
import { call, literal, lookUp, type Node } from './tree.js';

const CALL = /((?:[A-Za-z_]\w*:)?[A-Za-z_]\w*)\(/y;
const QUERIES = /^(citrus:)?(jsonpath|jsonPath|xpath|jq)$/;
/** A word that, without `${}` around it, is far more likely a slip than a text. */
const LOOKS_LIKE_PATH = /^(body|headers?|variables?|counters?|env|environment)(\??\.\w|\[)/;

/** Camel's names for where a query's input or a date is kept. */
const SOURCE = '((?:in\\.)?headers?|variable|exchangeProperty|property)';
const NAMED_INPUT = new RegExp(`${SOURCE}:([^\\s,()]+)\\s*,`, 'y');
const DATE_SOURCE = new RegExp(`now\\b|${SOURCE}\\.((?:\\w|-(?!\\d))+)`, 'y');

const entryOf = (source: string, name: string, offset: number): Node =>
  lookUp(source.includes('header') ? 'header' : 'variable', literal(name, offset), offset);

export function readCall(grammar: Grammar): Node | undefined {
  const { reader } = grammar;
  const start = reader.at;
  const name = reader.take(CALL)?.[1];
  if (name === undefined) return undefined;
  return reader.nested(() => {
    const args: Node[] = [];
    if (reader.accept(')')) return call(name, args, start);
    // The XML holds templates and matchers of its own, which are compiled once it has been parsed.
    const xml = name === 'matchesXml' ? reader.take(/'([^]*)'(?=\s*\))/y) : undefined;
    if (xml) args.push(literal(xml[1], xml.index + 1));
    else if (QUERIES.test(name)) args.push(...readQueryArguments(grammar));
    else {
      do args.push(name === 'iif' && args.length === 0 ? grammar.condition() : readArgument(grammar));
      while (reader.accept(','));
    }
    reader.close(')', start);
    return call(name, args, start);
  });
}

/** The arguments of a method, from after its `(` to after its `)`. The call began at `start`. */
export function readArguments(grammar: Grammar, start: number): Node[] {
  const { reader } = grammar;
  if (reader.accept(')')) return [];
  return reader.nested(() => {
    const args: Node[] = [];
    do args.push(readArgument(grammar));
    while (reader.accept(','));
    reader.close(')', start);
    return args;
  });
}

function readArgument(grammar: Grammar): Node {
  grammar.reader.skipSpace();
  return readQuoted(grammar) ?? readCall(grammar) ?? readWord(grammar, /[,)}]/);
}

/** A bare text that is no forgotten `${}`. */
export function readWord(grammar: Grammar, stop: RegExp): Node {
  const node = readBare(grammar, stop);
  if (node.kind === 'literal' && typeof node.value === 'string' && LOOKS_LIKE_PATH.test(node.value)) {
    const message = `Write \${${node.value}} for the value, or '${node.value}' for the text.`;
    grammar.reader.fail(message, node.offset);
  }
  return node;
}

/** `query` or `input, query`. */
function readQueryArguments(grammar: Grammar): Node[] {
  const { reader } = grammar;
  const start = reader.at;
  const named = reader.take(NAMED_INPUT);
  if (named) return [entryOf(named[1]!, named[2]!, start), readQuery(grammar)];
  const quotedInput = reader.sees(/(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*,/y);
  const input = quotedInput ? readQuoted(grammar) : grammar.placeholder();
  if (!input) return [readQuery(grammar)];
  if (!reader.accept(',')) reader.fail('Write the query out: a computed value is never run as one.', start);
  return [input, readQuery(grammar)];
}

/** `date:now+1h:HH:mm`, `date-with-timezone:now:UTC:HH`, `properties:key:default`, `propertiesExist:key`. */
export function readColonForm(grammar: Grammar): Node | undefined {
  const { reader } = grammar;
  const start = reader.at;
  const form = reader.take(/(date|date-with-timezone|properties|propertiesExist):/y)?.[1];
  if (!form) return undefined;
  const field = (stop: RegExp): Node | undefined =>
    reader.accept(':') ? readBare(grammar, stop) : undefined;
  const nothing = literal('', start);

  if (form.startsWith('date')) {
    const [, root, name] = reader.take(DATE_SOURCE) ?? reader.expected('now, header.NAME or variable.NAME');
    const when = root ? entryOf(root, name!, start) : literal('now', start);
    const shift = readBare(grammar, /[:}]/);
    const zone = form === 'date' ? [] : [field(/[:}]/) ?? reader.expected('":" and a time zone')];
    return call('date', [when, shift, field(/}/) ?? nothing, ...zone], start);
  }

  const negated = form === 'propertiesExist' && reader.accept('!');
  const first = lookUp('environment', readBare(grammar, /[:}]/), start);
  const otherwise = form === 'properties' ? field(/}/) : literal(null, start);
  if (!otherwise) return first;
  const left: Node = { kind: 'fallback', first, otherwise, offset: start };
  if (form === 'properties') return left;
  return { kind: 'comparison', operator: '==', negated: !negated, left, right: otherwise, offset: start };
}
