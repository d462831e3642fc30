/** The values that a reply gives, each with the source from which `capture` takes it again. */
import { percentDecoded } from '../../escapes.js';
import { EvaluationFailure, isExact, isRecord, parseJson } from '../../expressions/index.js';
import { literal } from '../../project/literal.js';
import { cookiesSetBy, isHtml, type Reply, type Source } from './exchange.js';
import { tagsIn } from './html.js';

export interface Given {
  readonly name: string;
  /** The key of the object that holds it, or the segment before it in a link. */
  readonly parent: string;
  readonly value: string;
  readonly isNumber: boolean;
  /** How deep in the body it lies. It is infinite in a list, and for what is no part of the reply's own item. */
  readonly depth: number;
  readonly source: () => Source;
}

/** A longer body is not searched. */
export const LONGEST_REPLY = 2_000_000;

const COMMON_HEADER =
  /^(?::|content-(?!location)|access-control-|set-cookie|date|expires|last-modified|server|vary|cache-control|connection|keep-alive|x-powered-by)/;
const LINK = /^(?:url|uri|href|self|link|location|content-location|@id)$/i;
/** Keys that tell an item of a list from the others better than its position does. */
const LABELS = ['name', 'title', 'username', 'label', 'text', 'email'];

export function givenBy(reply: Reply): Given[] {
  const text = reply.text.length > LONGEST_REPLY ? '' : reply.text;
  return [...(isHtml(reply) && /^\s*</.test(text) ? inPage(text) : inBody(text)), ...inHeaders(reply)];
}

const plain = (name: string, value: string, source: Source, depth = Infinity, parent = ''): Given => ({
  name,
  parent,
  value,
  isNumber: false,
  depth,
  source: () => source,
});

export const jsonStep = (key: string | number): string =>
  typeof key === 'string' && /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;

function inBody(text: string): Given[] {
  const found: Given[] = [];
  const visit = (value: unknown, path: () => string, name: string, parent: string, depth: number): void => {
    if (Array.isArray(value)) {
      for (const index of value.keys())
        visit(value[index], () => path() + selectorOf(value, index), name, parent, Infinity);
    } else if (isRecord(value)) {
      for (const [key, item] of Object.entries(value)) {
        if (literal(key) === key && !(key === 'id' && 'jsonrpc' in value))
          visit(item, () => path() + jsonStep(key), key, name, depth + 1);
      }
    } else if (typeof value === 'string' || typeof value === 'number' || isExact(value)) {
      const source = (): Source => ({ jsonPath: path() });
      const key = name === '' || name === 'result' ? 'id' : name;
      found.push({
        name: key,
        parent,
        value: String(value),
        isNumber: typeof value !== 'string',
        depth,
        source,
      });
      if (LINK.test(name) && depth < Infinity)
        found.push(...inLink(String(value), `\${jsonpath(${path()})}`, depth));
    }
  };
  const json = parsed(text);
  if (json !== undefined) visit(json, () => '$', '', '', 0);
  else if (/^\S+$/.test(text.trim()) && !text.includes('<'))
    return [plain('id', text.trim(), { regex: '\\S+' }, 0)];
  else {
    const elements = [...text.matchAll(/<((?:\w+:)?(\w+))>([^<>]+)<\//g)];
    const firsts = new Map(elements.reverse().map((match) => [match[1], match]));
    return [...firsts.values()].map(([, tag, name, value]) =>
      plain(name!, value!, { regex: `<${tag}>([^<]+)` }, 1),
    );
  }
  return found;
}

function parsed(text: string): unknown {
  try {
    return parseJson(text);
  } catch (thrown) {
    if (thrown instanceof EvaluationFailure) return null;
    throw thrown;
  }
}

/** By a label, the same item is found whatever a query has added to the list. */
function selectorOf(list: readonly unknown[], index: number): string {
  const labelOf = (item: unknown, key: string): unknown => (isRecord(item) ? item[key] : undefined);
  for (const key of LABELS) {
    const label = labelOf(list[index], key);
    if (typeof label !== 'string' || label.length > 80 || literal(label) !== label) continue;
    if (list.findIndex((item) => labelOf(item, key) === label) === index)
      return `[?@.${key} == ${JSON.stringify(label)}]`;
  }
  return jsonStep(index);
}

function inHeaders(reply: Reply): Given[] {
  const headers = reply.headers.flatMap(([name, value]) => {
    if (COMMON_HEADER.test(name) || !/^[\w-]+$/.test(name)) return [];
    const from = `\${header.${name}}`;
    const token = /^(?:Bearer|Token) (\S+)$/i.exec(value)?.[1];
    if (token) return [plain('token', token, { regex: ' (\\S+)', from })];
    return [plain(name, value, { header: name }), ...(LINK.test(name) ? inLink(value, from, 0) : [])];
  });
  const cookies = cookiesSetBy(reply).flatMap(([name, value]) => {
    if (!/^[\w.-]+$/.test(name)) return [];
    const decoded = { value: `\${urlDecode(\${cookies['${name}']})}` };
    return [plain(name, value, { cookie: name }), plain(name, percentDecoded(value), decoded)];
  });
  return [...headers, ...cookies];
}

/** The last segment of a link, and its parameters. */
function inLink(link: string, from: string, depth: number): Given[] {
  if (!URL.canParse(link, 'http://localhost')) return [];
  const { pathname, searchParams } = new URL(link, 'http://localhost');
  const [last, before = ''] = pathname.split('/').filter(Boolean).reverse();
  const regex = /^[a-z_-]+$/i.test(before) ? `${before}/([^/?#]+)/?(?:[?#]|$)` : '([^/?#]+)/?(?:[?#]|$)';
  const isId = last !== undefined && (/\d/.test(last) || /s$/.test(before));
  return [
    ...(isId
      ? [plain('id', percentDecoded(last), { regex, from: `\${urlDecode(${from})}` }, depth, before)]
      : []),
    ...[...searchParams]
      .filter(([name]) => /^[\w-]+$/.test(name))
      .map(([name, value]) =>
        plain(name, value, { regex: `[?&]${name}=([^&#]*)`, from: `\${urlDecode(${from})}` }),
      ),
  ];
}

function inPage(html: string): Given[] {
  const found = tagsIn(html).flatMap(({ tag, name, type, value, content }) => {
    const [attribute, text] = tag === 'meta' ? ['content', content] : ['value', type === 'hidden' && value];
    if (!name || !text || /['$]/.test(name)) return [];
    return [plain(name, text, { xpath: `//${tag}[@name='${name}']/@${attribute}` })];
  });
  // The XPath finds the first of each name.
  return [...new Map(found.reverse().map((given) => [given.name, given])).values()];
}
