/**
 * Decides whether XPath reads a text as XML or as HTML. What is well-formed is read as XML, as it is written, wherever
 * that can answer the query. What is not is read as HTML only on evidence, so that broken XML still fails.
 */
import type { XmlDocument } from 'libxml2-wasm';
import { EvaluationFailure } from '../errors.js';
import { parseXml } from './document.js';
import { parse5, parseHtml, XHTML } from './html.js';

export interface Markup {
  readonly text: string;
  /** The `Content-Type` that it came with, if any. */
  readonly type: string | undefined;
}

/** What a query needs of a document. */
export interface Needs {
  /** The names of elements and attributes that it has without a prefix. */
  readonly names: readonly string[];
  /** The prefixes that it uses, with their namespaces. */
  readonly prefixes: Readonly<Record<string, string>>;
  /** Whether it uses a prefix, or asks about namespaces in some other way. */
  readonly namespaces: boolean;
}

/** Comments are matched too, so that a tag inside one is passed over. */
const TAGS = /<!--[^]*?(?:-->|$)|<(!doctype\s+[\w:.-]+|[a-z][\w:.-]*)/gi;
/** Tags that are common in HTML and rare in other XML. */
const TYPICAL =
  /<(?:(?:br|button|div|form|h[1-6]|hr|img|input|li|meta|p|script|select|span|strong|td|textarea|tr|ul)[\s/>]|a\s[^<>]*\bhref\b)/i;
const PAGE_START = /^(?:!doctype\s+)?html$/;

function firstTag(text: string): string | undefined {
  for (const [, name] of text.matchAll(TAGS)) if (name) return name.toLowerCase();
  return undefined;
}

function isHtml({ text, type }: Markup): boolean {
  const first = firstTag(text);
  // JSON may have HTML in its strings.
  if (first === undefined || /^\s*(?:\{\s*"|\[\s*["{[]|")/.test(text)) return false;
  if (PAGE_START.test(first)) return true;
  if (/^\s*<\?xml\s/.test(text)) return false;
  const isKnown = (): boolean => parse5().html.getTagID(first) !== parse5().html.TAG_ID.UNKNOWN;
  if (type !== undefined && /html/i.test(type)) return TYPICAL.test(text) || isKnown();
  return !/xml/i.test(type ?? '') && TYPICAL.test(text) && isKnown();
}

function attemptXml(text: string): XmlDocument | EvaluationFailure {
  try {
    return parseXml(text);
  } catch (thrown) {
    if (thrown instanceof EvaluationFailure) return thrown;
    throw thrown;
  }
}

/**
 * XHTML takes entities such as `&nbsp;` from a DTD, which is not loaded. libxml2 would drop or refuse them, and
 * HTML's parser would take `<script/>` for a start tag.
 */
const needsDtd = (markup: Markup): boolean =>
  /&(?!amp;|lt;|gt;|quot;|apos;)\w+;/.test(markup.text) &&
  (markup.text.includes(XHTML) || /<!DOCTYPE\s+html\s+\w/i.test(markup.text)) &&
  !markup.text.includes('<!ENTITY') &&
  isHtml(markup);

const withoutHtmlEntities = (xhtml: string): string =>
  xhtml.replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|&(\w+);/g, (token, name?: string) => {
    if (!name) return token;
    const [{ value }] = parse5().parseFragment(token).childNodes as unknown as [{ value: string }];
    return value === token ? token : value.replace(/./gsu, (char) => `&#${char.codePointAt(0)};`);
  });

/** Takes well-formed XML. */
const withoutDefaultNamespaces = (xml: string): string =>
  xml.replace(
    /<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|(<[^!?/](?:[^<>"']|"[^"]*"|'[^']*')*>)/g,
    (token, tag?: string) =>
      tag
        ? tag.replace(/(\sxmlns\s*=\s*)?(?:"[^"]*"|'[^']*')/g, (part, xmlns?: string) => (xmlns ? '' : part))
        : token,
  );

const has = (document: XmlDocument, name: string): boolean =>
  document.eval(`boolean(//${name}) or boolean(//@${name})`) === true;

/** The caller disposes of the document. */
export function parseMarkup(markup: Markup, needs: Needs): XmlDocument {
  const text = needsDtd(markup) ? withoutHtmlEntities(markup.text) : markup.text;
  const xml = attemptXml(text);
  if (xml instanceof EvaluationFailure) {
    if (isHtml(markup)) return parseHtml(markup.text, needs.prefixes);
    throw xml;
  }
  let chosen: XmlDocument | undefined;
  try {
    return (chosen = betterThan(xml, { ...markup, text }, needs) ?? xml);
  } finally {
    if (chosen !== xml) xml.dispose();
  }
}

/** Another reading of a well-formed text, in which the query finds names that it would not find in `xml`. */
function betterThan(xml: XmlDocument, markup: Markup, needs: Needs): XmlDocument | undefined {
  const { namespaceUri } = xml.root;
  if (namespaceUri === XHTML && !needs.namespaces) return parseXml(withoutDefaultNamespaces(markup.text));
  if (namespaceUri || !isHtml(markup)) return undefined;
  // HTML's parser puts names in lower case, and adds elements such as `tbody`.
  const lacking = needs.names.filter((name) => !has(xml, name));
  if (lacking.length === 0) return undefined;
  const html = parseHtml(markup.text, needs.prefixes);
  if (lacking.some((name) => has(html, name))) return html;
  html.dispose();
  return undefined;
}
