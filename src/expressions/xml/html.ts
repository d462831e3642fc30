/**
 * Parses HTML as a browser does, and builds a libxml2 document from it for XPath to search. The tree is built node by
 * node, not from XML text, so names and characters that XML forbids stay as they are.
 */
import type { XmlDocument, XmlElement } from 'libxml2-wasm';
import type { DefaultTreeAdapterTypes as Html } from 'parse5';
import { onDemand } from '../libraries.js';
import { refuse } from '../values.js';
import { libxml } from './document.js';

export const parse5 = onDemand('parse5');

export const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';

const MAX_HTML_LENGTH = 10_000_000;
/** Browsers nest no deeper either. The parser's time for a tag grows with its depth. */
const MAX_HTML_DEPTH = 512;

const WHOLE_PAGE = /<(?:!doctype|html|head|body|frameset)[\s>]/i;

/** The top nodes. A fragment gets no `html` and `body` around it. */
function parseNodes(text: string): Html.ChildNode[] {
  if (text.length > MAX_HTML_LENGTH) refuse(`The HTML is longer than ${MAX_HTML_LENGTH} characters.`);
  const { parse, parseFragment, defaultTreeAdapter } = parse5();
  const run = (parser: typeof parse | typeof parseFragment): Html.ChildNode[] => {
    let depth = 0;
    const treeAdapter = {
      ...defaultTreeAdapter,
      onItemPush() {
        if (++depth > MAX_HTML_DEPTH) refuse(`The HTML is nested more than ${MAX_HTML_DEPTH} deep.`);
      },
      onItemPop: () => void depth--,
    };
    // No script runs here, so what `noscript` holds is markup.
    return parser(text, { treeAdapter, scriptingEnabled: false }).childNodes;
  };
  const fragment = WHOLE_PAGE.test(text) ? [] : run(parseFragment);
  return fragment.some((node) => 'tagName' in node) ? fragment : run(parse);
}

/**
 * The caller disposes of the document. `prefixes` are those that the query uses: a name such as `xlink:href` is put
 * in the namespace of its prefix. Other elements are in no namespace, unless the query asks for XHTML's or SVG's.
 */
export function parseHtml(text: string, prefixes: Readonly<Record<string, string>>): XmlDocument {
  const nodes = parseNodes(text.trim());
  const namespaced = Object.values(prefixes).some((uri) => uri === XHTML || uri === SVG);
  const split = (name: string): [name: string, prefix?: string] => {
    const [, prefix = '', local] = /^([^:]+):(.+)$/.exec(name) ?? [];
    return prefix === 'xml' || Object.hasOwn(prefixes, prefix) ? [local!, prefix] : [name];
  };

  function copy(source: Html.Element, create: (name: string) => XmlElement, isTop: boolean): XmlElement {
    const [name, prefix] = split(source.tagName);
    const element = create(name);
    for (const [declared, uri] of isTop ? Object.entries(prefixes) : [])
      element.addNsDeclaration(uri, declared);
    if (namespaced && element.namespaceUri !== (source.namespaceURI as string))
      element.addNsDeclaration(source.namespaceURI);
    if (namespaced || prefix) element.prefix = prefix ?? '';
    for (const attribute of source.attrs) {
      const [key, keyPrefix] = split(
        attribute.prefix ? `${attribute.prefix}:${attribute.name}` : attribute.name,
      );
      element.setAttr(key, attribute.value, keyPrefix);
    }
    for (const child of ('content' in source ? (source as Html.Template).content : source).childNodes) {
      if ('tagName' in child) copy(child, (tag) => element.addElement(tag), false);
      else if ('value' in child) element.addText(child.value);
      else if ('data' in child) element.addComment(child.data);
    }
    return element;
  }

  const document = libxml.get().XmlDocument.create();
  const first = nodes.findIndex((node) => 'tagName' in node);
  const root = copy(nodes[first] as Html.Element, (name) => document.createRoot(name), true);
  let last: Pick<XmlElement, 'appendElement' | 'appendText' | 'appendComment'> = root;
  for (const [index, node] of nodes.entries()) {
    const before = index < first;
    if ('value' in node && before) root.prependText(node.value);
    else if ('data' in node && before) root.prependComment(node.data);
    else if ('value' in node) last = last.appendText(node.value);
    else if ('data' in node) last = last.appendComment(node.data);
    else if ('tagName' in node && index > first) last = copy(node, (name) => last.appendElement(name), true);
  }
  return document;
}
