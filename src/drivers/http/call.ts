/** What `request` and `soap` share: where a request goes, and what it takes from its endpoint. */
import { z } from 'zod';
import { duration, type Compiler, type Query } from '../../symbols/index.js';
import { loginIn } from './auth/challenges.js';
import { authSchema, secretsOf, type Auth, type Login } from './auth/schema.js';
import { warnOfRivals } from './auth/unused.js';
import type { HttpClient } from './client.js';
import { compileOutgoing, framingShape } from './content/outgoing.js';
import type { MakeContent } from './content/simple.js';
import { pairsOf, parameters, removes, setHeaders, type HeaderMap } from './headers.js';
import type { Call } from './redirect.js';

export const callShape = {
  path: z.string().default('').describe("Goes after the endpoint's URL. Values in it are percent-encoded."),
  query: parameters.optional().describe('The parameters of the URL. A list repeats the name.'),
  ...framingShape,
  cookies: parameters.optional().describe('Cookies for this request, beside those that the system has set.'),
  auth: authSchema.optional(),
  timeout: duration.optional().describe("By default, the endpoint's `timeout`."),
};

export function compileCall(
  args: z.output<z.ZodObject<typeof callShape>>,
  compiler: Compiler,
): (query: Query, client: HttpClient, method: string, content: MakeContent | undefined) => Call {
  const target = compiler.url(args.path);
  const outgoing = compileOutgoing(args, compiler);
  const [search, cookies, ownAuth] = [args.query, args.cookies, args.auth].map(
    (part) => part && compiler.value(part),
  );
  for (const secret of args.auth ? secretsOf(args.auth) : [])
    compiler.context.credentials.push(compiler.value(secret));
  const isAnonymous = removes(args.headers, 'authorization');
  const writesHeader = Object.keys(args.headers ?? {}).some((name) => /^authorization$/i.test(name));

  return (query, client, method, content) => {
    const { endpoint } = client;
    const url = target(query, endpoint.url);
    const login = takeLogin(url, endpoint.url, query);
    const isOwn = url.origin === client.origin;
    const given = search?.(query) ?? {};
    if (search) append(url, pairsOf(given));
    if (isOwn && endpoint.url.search)
      append(
        url,
        [...endpoint.url.searchParams].filter(
          ([name]) => !url.searchParams.has(name) && !Object.hasOwn(given, name),
        ),
      );
    const headers: HeaderMap = new Map();
    if (isOwn) setHeaders(headers, endpoint.resolve('headers', query));
    const body = outgoing(query, headers, content);

    const hasHeader = headers.has('authorization');
    let auth = ownAuth?.(query) as Auth | undefined;
    warnOfRivals(query, auth, login, writesHeader && hasHeader);
    if (auth) query.markSecret(secretsOf(auth));
    else if (login && !isAnonymous && !(writesHeader && hasHeader)) auth = { basic: login };
    else if (isOwn && !isAnonymous && !hasHeader)
      auth = endpoint.resolve('auth', query) ?? authIn(endpoint.url);
    const timeout = args.timeout ?? endpoint.settings.timeout;
    return { method, url, headers, body, timeout, auth, cookies: cookies?.(query) as Call['cookies'] };
  };
}

/** Takes the user and the password out of `url`. A link has those of `base`, which are not the request's own. */
function takeLogin(url: URL, base: URL, query: Query): Login | undefined {
  const login = loginIn(url);
  if (!login) return undefined;
  const isInherited =
    url.origin === base.origin && url.username === base.username && url.password === base.password;
  query.markSecret(login.password);
  url.username = url.password = '';
  return isInherited ? undefined : login;
}

function authIn(url: URL): Auth | undefined {
  const login = loginIn(url);
  return login && { basic: login };
}

/** Unlike `searchParams`, this leaves what is there as it was written. */
function append(url: URL, pairs: readonly [string, string][]): void {
  url.search = [url.search.slice(1), ...pairs.map((pair) => pair.map(encode).join('='))]
    .filter(Boolean)
    .join('&');
}

/** Through UTF-8, which mends half a surrogate pair. */
const encode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
