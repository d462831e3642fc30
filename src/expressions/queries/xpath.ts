/** XPath 1.0 on XML and HTML, with Citrus's `{uri}name` and its result types, as in `number:/a/b`. */
import type { XmlDocument, XmlElement } from 'libxml2-wasm';
import { messageOf } from '../../errors.js';
import { didYouMean } from '../../suggest.js';
import type { Parameter } from '../definition.js';
import { headerOf, textOf } from '../message.js';
import type { Message } from '../scope.js';
import { refuse, toText } from '../values.js';
import { libxml, withXml, capturePrinted } from '../xml/document.js';
import { parseMarkup, type Markup, type Needs } from '../xml/markup.js';
import { HOLE, queryIn, type CompiledQuery, type Found } from './query.js';

const STRINGS = /'[^']*'|"[^"]*"/g;
/** A name that has no prefix, and is no prefix, axis or function. */
const PLAIN_NAMES = /(?<![\w.$-]|[^:]:)[A-Za-z_][\w.-]*(?![\w.-]|\s*[:(])/g;
/** No name in XML is in the namespace of a prefix that the document does not know. */
const UNDECLARED = 'urn:undeclared';
const BEFORE_PARENTHESIS =
  `last position count id local-name namespace-uri name string concat starts-with contains
  substring-before substring-after substring string-length normalize-space translate boolean not true false lang
  number sum floor ceiling round node text comment processing-instruction and or div mod`.split(/\s+/);

/** XPath has no escapes, so a text with a quote in it is put together from pieces. */
const quoted = (text: string): string =>
  text.includes("'") ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `'${text}'`;

function fill(token: string, next: () => unknown): string {
  const safe = (text: string): string => quoted(text.replaceAll('\0', '\uFFFD'));
  if (token !== HOLE) return safe(token.slice(1, -1).replaceAll(HOLE, () => toText(next())));
  const value = next();
  return typeof value === 'number' ? `(${value})` : safe(toText(value));
}

interface Prepared {
  readonly expression: string;
  readonly asList: boolean;
  readonly namespaces: Record<string, string>;
  /** The prefixes that are left for the document to declare. */
  readonly unbound: readonly string[];
  readonly needs: Needs;
}

function prepare(source: string, given: Readonly<Record<string, string>>): Prepared {
  const namespaces: Record<string, string> = {
    xml: 'http://www.w3.org/XML/1998/namespace',
    ...given,
  };
  const [prefix = '', result] = /^(node-set|string|number|boolean):(?=[/(]|[\w-]+\()/.exec(source) ?? [];
  const path = source.slice(prefix.length).replace(/'[^']*'|"[^"]*"|\{([^}]*)\}/g, (token, uri?: string) => {
    if (uri === undefined) return token;
    const invented = `uri.${Object.keys(namespaces).length}`;
    namespaces[invented] = uri;
    return `${invented}:`;
  });
  const code = path.replace(STRINGS, "''");
  for (const [, name] of code.matchAll(/(?<![\w.-])([A-Za-z][\w.-]*)\s*\(/g)) {
    if (BEFORE_PARENTHESIS.includes(name!)) continue;
    refuse(`XPath 1.0 has no function ${name}().${didYouMean(name!, BEFORE_PARENTHESIS)}`);
  }
  const prefixes = [...code.matchAll(/(?<![\w.-])([A-Za-z_][\w.-]*):(?!:)/g)].map(([, name]) => name!);
  const used = prefixes.filter((name) => name !== 'xml');
  return {
    expression: result && result !== 'node-set' ? `${result}(${path})` : path,
    asList: result === 'node-set',
    namespaces,
    unbound: prefixes.filter((name) => !Object.hasOwn(namespaces, name)),
    needs: {
      names: (code.match(PLAIN_NAMES) ?? []).filter((name) => !/^(and|or|mod)$/.test(name)),
      prefixes: Object.fromEntries(
        used.map((name) => [
          name,
          Object.hasOwn(namespaces, name) ? namespaces[name]! : `${UNDECLARED}:${name}`,
        ]),
      ),
      namespaces: used.length > 0 || /namespace(-uri|\s*::)/.test(code),
    },
  };
}

function declared(document: XmlDocument, prefix: string): string | undefined {
  const element = document.get(`(//*[namespace::${prefix}])[1]`) as XmlElement | null;
  return element?.namespaceForPrefix(prefix) ?? undefined;
}

function evaluate(query: Prepared, document: XmlDocument): Omit<Found, 'source'> {
  const more = query.unbound.map((prefix) => [prefix, declared(document, prefix) ?? UNDECLARED] as const);
  const namespaces = { ...query.namespaces, ...Object.fromEntries(more) };
  const printed: string[] = [];
  let result;
  try {
    result = capturePrinted(printed, () => document.eval(query.expression, namespaces));
  } catch (thrown) {
    // What is thrown for a syntax error does not name the cause, but what is printed does.
    const message = messageOf(thrown).trim();
    const cause = printed[0]?.replace(/^XPath error : /, '') ?? '';
    refuse(`Bad XPath: ${message}${message.includes(cause) ? '' : ` (${cause})`}`);
  }
  if (!Array.isArray(result)) return { values: Number.isNaN(result) ? [] : [result], plural: false };
  const values = result.map((node) => node.content);
  return query.asList ? { values: [values], plural: false } : { values, plural: true };
}

const onMarkup = queryIn<Markup>({
  tokens: /'[^']*'|"[^"]*"|\0/g,
  fill,
  compile(source, site) {
    const query = prepare(source, site.namespaces);
    return (markup) => {
      const document = parseMarkup(markup, query.needs);
      try {
        return evaluate(query, document);
      } finally {
        document.dispose();
      }
    };
  },
  check(source, site, offset) {
    const query = site.atLoad(offset, () => prepare(source, site.namespaces));
    site.afterLoading(libxml.load, offset, () => withXml('<a/>', (document) => evaluate(query, document)));
  },
});

/** The `Content-Type` of the message, if `text` is its body. */
function typeOfText(text: string, message: Message | undefined): string | undefined {
  const type = message && headerOf(message, 'content-type');
  return message && type !== undefined && textOf(message) === text ? toText(type) : undefined;
}

export const xpath: Parameter<CompiledQuery<string>> = {
  bind(args, site) {
    const query = onMarkup.bind(args, site);
    return (scope) => {
      const run = query(scope);
      return (text) => run({ text, type: typeOfText(text, scope.message) });
    };
  },
};
