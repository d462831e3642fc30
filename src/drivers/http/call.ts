/** What `request` and `soap` share: where a request goes, and what it takes from its endpoint. */
import { z } from 'zod';
import { duration, type Compiler, type Query } from '../../symbols/index.js';
import { authSchema, secretsOf, type Auth } from './auth/schema.js';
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

  return (query, client, method, content) => {
    const { endpoint } = client;
    const url = target(query, endpoint.url);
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

    let auth = ownAuth?.(query) as Auth | undefined;
    if (auth) query.markSecret(secretsOf(auth));
    else if (isOwn && !isAnonymous && !headers.has('authorization'))
      auth = endpoint.resolve('auth', query) ?? client.authInUrl;
    const timeout = args.timeout ?? endpoint.settings.timeout;
    return { method, url, headers, body, timeout, auth, cookies: cookies?.(query) as Call['cookies'] };
  };
}

/** Unlike `searchParams`, this leaves what is there as it was written. */
function append(url: URL, pairs: readonly [string, string][]): void {
  url.search = [url.search.slice(1), ...pairs.map((pair) => pair.map(encode).join('='))]
    .filter(Boolean)
    .join('&');
}

/** Through UTF-8, which mends half a surrogate pair. */
const encode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
