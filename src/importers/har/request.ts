/** The request of one entry. */
import { isUtf8 } from 'node:buffer';
import { percentDecoded } from '../../escapes.js';
import { literal } from '../../project/literal.js';
import { headerIn, type Pair, type Request } from '../recording/exchange.js';
import type { Notes } from '../recording/notes.js';
import {
  bodyOf,
  checkLength,
  LeftOut,
  parametersOf,
  requestOf,
  UPLOAD,
  type Body,
} from '../recording/request.js';
import type { Entry } from './entries.js';

/** Schemes whose header holds for one request only. */
const SIGNED = /^(Digest|NTLM|Negotiate|AWS4-HMAC-SHA256|Hawk|OAuth(?= \w+=)) /i;
const NO_BODY = 'the file lacks the body that they sent';

export function requestIn({ request }: Entry, url: URL, notes: Notes): Request {
  const { method, cookies, postData } = request;
  const others: Pair[] = [
    ['cookie', cookies.map(({ name, value }) => `${name}=${value}`).join('; ')],
    ['content-type', postData?.mimeType ?? ''],
  ];
  const headers = [
    ...request.headers,
    ...others.filter(([name, value]) => value && !headerIn(request.headers, name)),
  ];
  const basic = /^Basic +(\S+)$/i.exec(headerIn(headers, 'authorization') ?? '')?.[1];
  const login =
    basic === undefined
      ? `${percentDecoded(url.username)}:${percentDecoded(url.password)}`
      : Buffer.from(basic, 'base64').toString();
  const [, user = '', password = ''] = /^([^:]*):(.*)$/s.exec(login) ?? [];
  const auth = user || password ? { basic: literal({ user, password }) } : undefined;
  const scheme = SIGNED.exec(headerIn(headers, 'authorization') ?? '')?.[1];
  if (scheme)
    notes.add('These kinds of authentication cannot be replayed, so give the endpoint an "auth"', scheme);
  return requestOf({
    method,
    path: literal(url.pathname),
    query: literal([...url.searchParams]),
    headers: headers
      .filter(([name]) => name !== 'authorization' || !(scheme ?? (auth && basic)))
      .map(([name, value]) => [name, literal(value)]),
    auth,
    body: sentBy(request, headers),
  });
}

function sentBy({ method, postData, bodySize }: Entry['request'], headers: readonly Pair[]): Body {
  if (method === 'GET' && !postData?.text) return {};
  const type = headerIn(headers, 'content-type') ?? '';
  const { text: saved = '', params = [], encoding } = postData ?? {};
  checkLength(saved);
  const bytes = Buffer.from(saved, encoding === 'base64' ? 'base64' : 'utf8');
  const text = bytes.toString();
  if (params.some(({ fileName }) => fileName) || !isUtf8(bytes) || /[\0\uFFFD]/.test(text))
    throw new LeftOut(UPLOAD);
  const listed = params.map(({ name, value }): Pair => [name, value]);
  const isMultipart = /^multipart\/form-data/i.test(type);
  const fields = isMultipart && text ? partsOf(text) : listed;
  if (fields.length === 0 && (text === '' || isMultipart)) {
    if (Number(headerIn(headers, 'content-length') ?? bodySize) > 0 || isMultipart)
      throw new LeftOut(NO_BODY);
    return {};
  }
  if (isMultipart) return { multipart: literal(parametersOf(fields)) };
  return text ? bodyOf(text, headers, literal) : { form: literal(parametersOf(listed)) };
}

/** The fields of a multipart form. A field for a file in which none was chosen is dropped. */
function partsOf(text: string): Pair[] {
  const boundary = /^--[^\r\n]+/m.exec(text)?.[0];
  return (boundary === undefined ? [] : text.split(boundary).slice(1, -1)).flatMap((part) => {
    const [, head = '', value = ''] = /^(.*?)\r?\n\r?\n(.*?)\r?\n?$/s.exec(part) ?? [];
    if (/; *filename\*?=(?!"")/i.test(head)) throw new LeftOut(UPLOAD);
    const name = /; *name=(?:"([^"]*)"|([^;\s]+))/i.exec(head);
    return name && !/; *filename/i.test(head) ? [[name[1] ?? name[2]!, value] as const] : [];
  });
}
