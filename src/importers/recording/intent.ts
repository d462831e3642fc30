/** What a request is meant to do, as its method and the words of its path or operation tell. */
import { isRecord } from '../../expressions/index.js';
import { isPlural, wordsOf } from '../words.js';
import type { Request } from './exchange.js';
import { CREATES, DELETES, isIdSegment, nounsOf, READS, withoutParameters } from './words.js';

export interface Intent {
  /** "post" is a write that may create something. */
  readonly kind: 'read' | 'login' | 'logout' | 'post' | 'change' | 'delete';
  /** The name of a GraphQL operation or a JSON-RPC method. */
  readonly operation: string | undefined;
  /** The last segment of the path that is no id, or else the operation. */
  readonly last: string;
  /** The kinds of thing that it is about. */
  readonly nouns: readonly string[];
}

const LOGIN = /\b(?:log ?[io]n|sign ?in|authenticate|authorize)\b|\b(?:sessions?|token|auth|refresh)$/;
const LOGOUT = /\b(?:log|sign) ?(?:out|off)\b/;
/** After a collection, as in POST /notes/list. Elsewhere these may name what is created. */
const LOOKS_UP = /^(?:list|filter|lookup|count|fetch|show)$/;
const UPDATES = /^(?:update|edit|patch|toggle|modify|rename)$/;
/** Its kind, its name, and its first field. */
const GRAPHQL = /^(?:(query|mutation|subscription)\b\s*(\w*)[^{]*)?\{\s*(?:\w+\s*:\s*)?(\w+)/m;

export function intentOf(request: Request): Intent {
  const { method } = request;
  const path = request.path.map(withoutParameters);
  const call = callOf(request);
  const named = path.filter((segment) => segment !== '' && !isIdSegment(segment));
  const last = call?.name ?? named.at(-1)?.replace(/\.\w+$/, '') ?? '';
  const words = wordsOf(`${last} ${call?.field ?? ''}`);
  const own = [...new Set([last, call?.field ?? ''].flatMap(nounsOf))];
  const nouns = own.length > 0 || call ? own : nounsOf(named.at(-2) ?? '');
  const says = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const phrase = wordsOf(last).join(' ');
  const override = [request.form?._method, request.headers['X-Http-Method-Override']].find(Boolean);
  const verb = method === 'POST' && typeof override === 'string' ? override.toUpperCase() : method;
  const endsInId = isIdSegment(path.at(-1) ?? '');

  const kindOf = (): Intent['kind'] => {
    if (LOGOUT.test(phrase) || (verb === 'DELETE' && LOGIN.test(phrase) && !endsInId)) return 'logout';
    if (verb === 'DELETE' || (says(DELETES) && !call?.isQuery)) return 'delete';
    if (call?.isQuery || ['GET', 'HEAD', 'OPTIONS'].includes(verb)) return 'read';
    if (verb !== 'POST') return 'change';
    if (LOGIN.test(phrase) && !endsInId) return 'login';
    if (says(CREATES)) return 'post';
    if (call ? says(READS) : /\b(?:search|query|find|get)\b/.test(phrase)) return 'read';
    if (LOOKS_UP.test(phrase) && isPlural(path.at(-2) ?? '')) return 'read';
    return call || endsInId || says(UPDATES) ? 'change' : 'post';
  };
  return { kind: kindOf(), operation: call?.name, last, nouns };
}

function callOf({ json, query }: Request): { name: string; field?: string; isQuery?: boolean } | undefined {
  const first: unknown = Array.isArray(json) ? json[0] : (json ?? query);
  if (!isRecord(first)) return undefined;
  if (typeof first.method === 'string' && ('jsonrpc' in first || 'params' in first))
    return { name: first.method };
  const given = typeof first.operationName === 'string' ? first.operationName : '';
  const match = typeof first.query === 'string' ? GRAPHQL.exec(first.query.replace(/^[ \t]+/gm, '')) : null;
  if (!match) return given ? { name: given } : undefined;
  return { name: given || match[2] || match[3]!, field: match[3]!, isQuery: match[1] !== 'mutation' };
}
