/**
 * Compares XML trees. Names count with their namespace, whatever the prefix; attributes count in any order, elements in
 * theirs; comments and white space around a text do not. Each expected text or attribute is a template or a matcher.
 */
import type { XmlElement, XmlNamedNode } from 'libxml2-wasm';
import { firstOf, labelled, type Pattern } from '../pattern.js';
import type { Site } from '../site.js';
import { toText } from '../values.js';
import { libxml, withXml } from './document.js';

interface Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  readonly text: string;
}

const nameOf = ({ name, namespaceUri }: XmlNamedNode): string =>
  namespaceUri ? `{${namespaceUri}}${name}` : name;
const localName = (name: string): string => name.slice(name.lastIndexOf('}') + 1);

/** libxml2 refuses a document more than 256 deep, which bounds the recursion. */
function toElement(node: XmlElement): Element {
  const { XmlElement, XmlText } = libxml.get();
  const children: Element[] = [];
  let text = '';
  // Not by `next`, which a processing instruction does not have.
  for (const child of node.find('node()')) {
    if (child instanceof XmlElement) children.push(toElement(child));
    else if (child instanceof XmlText) text += child.content;
  }
  const attributes = new Map(node.attrs.map((attribute) => [nameOf(attribute), attribute.value]));
  return { name: nameOf(node), attributes, children, text: text.trim() };
}

const readTree = (xml: string): Element => withXml(xml, (document) => toElement(document.root));

/** `source` stands at `offset` in the site's text. */
export function compileXml(source: string, site: Site, offset: number): Pattern {
  const leaf = (text: string, name: string, label: string): Pattern =>
    labelled(label, site.expected(text, localName(name), offset + Math.max(0, source.indexOf(text))));

  function compile(expected: Element, path: string): Pattern {
    const here = `${path}/${localName(expected.name)}`;
    const attributes = [...expected.attributes].map(
      ([name, value]) => [name, leaf(value, name, `${here}/@${localName(name)}`)] as const,
    );
    const text = leaf(expected.text, expected.name, here);
    const children = expected.children.map((child) => compile(child, here));
    const anyContent = children.length === 0 && /^@ignore(\(\))?@$/.test(expected.text);

    return (value, scope) => {
      const actual = value as Element;
      if (actual.name !== expected.name)
        return `${path || '/'}: expected <${expected.name}>, but got <${actual.name}>`;
      const extra = [...actual.attributes.keys()].find((name) => !expected.attributes.has(name));
      if (extra !== undefined) return `${here}: did not expect the attribute ${extra}`;
      const difference = firstOf(attributes, ([name, pattern]) =>
        pattern(actual.attributes.get(name), scope),
      );
      if (difference !== undefined || anyContent) return difference;
      if (actual.children.length !== children.length) {
        return `${here}: expected ${children.length} child elements, but got ${actual.children.length}`;
      }
      return (
        text(actual.text, scope) ?? firstOf(children, (child, index) => child(actual.children[index], scope))
      );
    };
  }

  let root: Pattern | undefined;
  site.afterLoading(libxml.load, offset, () => (root = compile(readTree(source), '')));
  return (actual, scope) => {
    const tree = readTree(toText(actual));
    return root!(tree, scope);
  };
}
