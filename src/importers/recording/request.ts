/** Makes a request of the project from its parts as they were sent. */
import { EvaluationFailure, isRecord, parseJson } from '../../expressions/index.js';
import { cookiesIn, headerIn, type Pair, type Parameters, type Request } from './exchange.js';

/** Thrown for a request that cannot be carried over. The message completes "Left out, since ...". */
export class LeftOut extends Error {}

export const UPLOAD = 'they upload a file or binary data';

const LONGEST_BODY = 100_000;
const DEEPEST_BODY = 50;

/** Headers that the browser, the client or a proxy writes, and those that would make the reply depend on a cache. */
const AUTOMATIC = new RegExp(
  '^(?:host|connection|keep-alive|content-length|content-encoding|transfer-encoding|te|expect|upgrade.*|accept-(?:encoding|language|charset)|' +
    'user-agent|referer|origin|cookie|dnt|priority|purpose|pragma|cache-control|if-(?:none-match|modified-since|unmodified-since|range)|date|via|' +
    'forwarded|x-forwarded-.*|sec-.*|proxy-.*|postman-token|x-client-data|x-devtools-.*|' +
    'traceparent|tracestate|baggage|sentry-trace|x-b3-.*|x-datadog-.*|x-(?:request|correlation)-id)$',
  'i',
);
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

export type Body = Pick<Request, 'json' | 'form' | 'multipart' | 'body'>;

export interface Parts {
  readonly method: string;
  readonly path: string;
  readonly query: readonly Pair[];
  readonly headers: readonly Pair[];
  readonly auth?: object | undefined;
  readonly body: Body;
}

export function requestOf({ method, path, query, headers, auth, body }: Parts): Request {
  if (!TOKEN.test(method)) throw new LeftOut('the method is not valid');
  const cookies = headers.flatMap(([name, value]) => (/^cookie$/i.test(name) ? cookiesIn(value) : []));
  const isCacheBuster = ([name, value]: Pair): boolean =>
    /^(?:_|_?ts?|cb|nocache)$/.test(name) && /^1\d{12}$/.test(value);
  // The id of a JSON-RPC call only pairs it with its reply.
  if (isRecord(body.json) && 'jsonrpc' in body.json && 'id' in body.json) Object.assign(body.json, { id: 1 });
  return {
    method: method.toUpperCase(),
    path: path.replace(/^\//, '').split('/'),
    query: parametersOf(query.filter((pair) => !isCacheBuster(pair))),
    headers: parametersOf(headers.flatMap((header) => headerToSend(header, body))),
    cookies: Object.fromEntries(cookies.filter(([name]) => TOKEN.test(name))),
    auth,
    ...body,
  };
}

function headerToSend([written, value]: Pair, body: Body): Pair[] {
  const name = written.toLowerCase().replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  if (name === 'If-None-Match' && value === '*') return [[name, value]];
  if (!TOKEN.test(name) || AUTOMATIC.test(name)) return [];
  if (/Idempotency-Key$/.test(name)) return [[name, '${uuid()}']];
  if (name === 'Accept' && value.includes('*/*')) {
    const first = value.split(/[,;]/, 1)[0]!.trim();
    return first === '*/*' ? [] : [[name, first]];
  }
  const isImplied =
    body.json === undefined ? body.body === undefined : /^application\/json\b(?!-)/i.test(value);
  return name === 'Content-Type' && isImplied ? [] : [[name, value.replace(/\p{Cc}+/gu, ' ').trim()]];
}

export function parametersOf(pairs: readonly Pair[]): Parameters {
  const values = new Map<string, string | string[]>();
  for (const [name, value] of pairs) {
    const earlier = values.get(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else values.set(name, earlier === undefined ? value : [earlier, value]);
  }
  return Object.fromEntries(values);
}

export function checkLength(body: string): void {
  if (body.length > LONGEST_BODY)
    throw new LeftOut(`the body is longer than the limit of ${LONGEST_BODY.toLocaleString('en')} characters`);
}

/** The object or list that `text` spells, if it does, with each text and key in it as `convert` gives it. */
export function jsonOf(text: string, convert: (text: string) => string): unknown {
  const tooDeep = (): LeftOut => new LeftOut(`the body nests deeper than the limit of ${DEEPEST_BODY}`);
  const copy = (value: unknown, depth: number): unknown => {
    if (depth > DEEPEST_BODY) throw tooDeep();
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    if (!isRecord(value)) return typeof value === 'string' ? convert(value) : value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [convert(key), copy(item, depth + 1)]),
    );
  };
  try {
    return /^\s*[{[]/.test(text) ? copy(parseJson(text), 0) : undefined;
  } catch (thrown) {
    throw thrown instanceof EvaluationFailure ? tooDeep() : thrown;
  }
}

/** A body that was sent as `text`. `convert` makes a template of a text in it. */
export function bodyOf(text: string, headers: readonly Pair[], convert: (text: string) => string): Body {
  if (text === '') return {};
  checkLength(text);
  const json = jsonOf(text, convert);
  if (json !== undefined) return { json };
  if (!/x-www-form-urlencoded/i.test(headerIn(headers, 'content-type') ?? '')) return { body: convert(text) };
  return {
    form: parametersOf(
      [...new URLSearchParams(text)].map(([name, value]) => [convert(name), convert(value)]),
    ),
  };
}
