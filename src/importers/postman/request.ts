/** The request of one item of a collection. */
import { percentDecoded } from '../../escapes.js';
import { httpUrlOf } from '../hosts.js';
import { headerIn, type Pair, type Request } from '../recording/exchange.js';
import type { Notes } from '../recording/notes.js';
import {
  bodyOf,
  checkLength,
  jsonOf,
  LeftOut,
  parametersOf,
  requestOf,
  UPLOAD,
  type Body,
} from '../recording/request.js';
import { isIdName } from '../recording/words.js';
import { authOf } from './auth.js';
import type { PostmanRequest } from './collection.js';
import type { Placeholders } from './placeholders.js';
import { withoutComments } from './script.js';

const URL_PARTS = /^(?:([^/?#]*):\/\/)?(?:([^/?#]*)@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?/;
const TYPES: Readonly<Record<string, string>> = {
  json: 'application/json',
  xml: 'application/xml',
  html: 'text/html',
};
/** Marks a placeholder that stood in JSON without quotes. */
const BARE = '\uE000';

export interface Addressed {
  readonly origin: string;
  /** The path that the variable at the start of the URL holds. */
  readonly basePath: string | undefined;
  readonly request: Request;
}

export function requestIn(given: PostmanRequest, placeholders: Placeholders, notes: Notes): Addressed {
  const { url } = given;
  const { template } = placeholders;
  const written =
    url.raw.trim() ||
    `${url.protocol && `${url.protocol}://`}${url.host}${url.port && `:${url.port}`}/${url.path.replace(/^\//, '')}`;
  // A value in the host, or one with a slash, is part of the URL's structure.
  const [, start = '', rest = ''] = /^((?:[^/?#]*:\/\/)?[^/?#]*)(.*)$/s.exec(written)!;
  // A variable without a value may stand for an address that ends in a slash.
  const base = placeholders
    .expand(start)
    .replace(/^(\{\{[^{}]+\}\})(?=\w)/, '$1/')
    .replace(/\/$/, '');
  const [, protocol = 'http', userinfo, host = '', path = '', search = ''] = URL_PARTS.exec(
    base + placeholders.expand(rest, (value) => value.includes('/')),
  )!;
  if (host === '' && path === '') throw new LeftOut('they have no URL');
  const origin =
    host === '' || `${protocol}${host}`.includes('{{')
      ? host || 'the missing host'
      : httpUrlOf(`${protocol}://${host}`)?.origin;
  if (origin === undefined) throw new LeftOut('their URL is not one of HTTP');

  const segments = path.split('/').map((segment) => {
    if (!/^:\w/.test(segment)) return segment;
    const value = url.variable.find(({ key }) => key === segment.slice(1))?.value;
    return value && !/^<\w+>$/.test(value) ? value : `{{${segment.slice(1)}}}`;
  });
  const inSearch = search
    .split('&')
    .filter(Boolean)
    .map((pair) => ({ key: pair.split('=', 1)[0]!, value: pair.replace(/^[^=]*=?/, '') }));
  const query = (url.query?.length ? url.query : inSearch).map(({ key, value }): Pair => [
    template(percentDecoded(placeholders.expand(key))),
    template(percentDecoded(value.replaceAll('+', ' '))),
  ]);
  const headers = given.header.map(({ key, value }): Pair => [placeholders.expand(key), template(value)]);
  const language = TYPES[given.body?.options?.raw?.language ?? ''];
  if (language && headerIn(headers, 'content-type') === undefined) headers.push(['Content-Type', language]);
  const [, user = '', password = ''] = /^([^:]*):?(.*)$/s.exec(userinfo ?? '')!.map(percentDecoded);
  const login =
    userinfo === undefined
      ? undefined
      : { type: 'basic', settings: new Map(Object.entries({ username: user, password })) };
  const access = authOf(given.auth ?? login, placeholders, notes);
  const replaced = [
    ...(access.headers ?? []).map(([name]) => name.toLowerCase()),
    access.auth && 'authorization',
  ];
  const request = requestOf({
    method: given.method || 'GET',
    path: template(segments.join('/')),
    query: [...query.filter(([name]) => name !== ''), ...(access.query ?? [])],
    headers: [
      ...headers.filter(([name]) => !replaced.includes(name.toLowerCase())),
      ...(access.headers ?? []),
    ],
    auth: access.auth,
    body: sentBy(given, headers, placeholders),
  });
  return { origin, basePath: URL_PARTS.exec(base)![4], request };
}

function sentBy(
  { body, method }: PostmanRequest,
  headers: readonly Pair[],
  placeholders: Placeholders,
): Body {
  // Postman sends no body with these, though it keeps one that was typed.
  if (!body || body.disabled || /^(?:GET|HEAD|)$/i.test(method)) return {};
  const { template } = placeholders;
  const fields = body.mode === 'formdata' ? body.formdata : body.urlencoded;
  if (body.mode === 'file' || (body.mode === 'formdata' && fields.some(({ type }) => type === 'file')))
    throw new LeftOut(UPLOAD);
  if (body.mode === 'formdata' || body.mode === 'urlencoded') {
    const values = parametersOf(
      fields.map(({ key, value }) => [template(placeholders.expand(key)), template(value)]),
    );
    return fields.length === 0 ? {} : body.mode === 'formdata' ? { multipart: values } : { form: values };
  }
  if (body.mode !== 'graphql') {
    const json = jsonIn(body.raw, placeholders);
    return json === undefined ? bodyOf(body.raw, headers, template) : { json };
  }
  const variables = jsonIn(body.graphql?.variables ?? '', placeholders);
  return {
    json: { query: template(body.graphql?.query ?? ''), ...(variables !== undefined && { variables }) },
  };
}

/** JSON as Postman takes it: with comments, and with placeholders that stand for numbers. */
function jsonIn(text: string, placeholders: Placeholders): unknown {
  checkLength(text);
  const outsideTexts = (code: string, replace: (placeholder: string) => string): string =>
    code.replace(/"(?:[^"\\]|\\.)*"|\{\{[^{}"]+\}\}/g, (token) =>
      token.startsWith('"') ? token : replace(token),
    );
  const stated = outsideTexts(withoutComments(text), (placeholder) => placeholders.expand(placeholder));
  return jsonOf(
    outsideTexts(stated, (placeholder) => `"${BARE}${placeholder}"`),
    (value) => {
      const [, bare, name] = /^(\uE000)?\{\{([^{}]+)\}\}$/.exec(value) ?? [];
      const expression = placeholders.template(bare ? value.slice(1) : value);
      if (name === undefined || name.startsWith('$')) return expression;
      if (placeholders.isCaptured(name))
        return !bare && isIdName(name) ? `\${convertTo(${expression}, string)}` : expression;
      return bare ? `\${convertTo(${expression}, number)}` : expression;
    },
  );
}
