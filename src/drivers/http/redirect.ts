import type { Auth } from './auth/schema.js';
import { single } from './headers.js';
import type { Request, Response } from './transport.js';

/** A request with what is added to it on the way. */
export interface Call extends Request {
  readonly auth: Auth | undefined;
  readonly cookies: Readonly<Record<string, unknown>> | undefined;
  /** If the response is a stream: its name, and whether the step waits for its end. */
  readonly streamName?: string | undefined;
  readonly awaitsEnd?: boolean;
  /** If nothing asks for a stream: what its step has seen of earlier ones. */
  readonly unasked?: { staysOpen: boolean } | undefined;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** Any other header may hold a key. */
const HARMLESS = /^(accept(-language|-encoding)?|user-agent)$/;

/** The call that `response` asks for, if it is a redirect that can be followed without giving credentials away. */
export function redirected(call: Call, { status, headers }: Response): Call | undefined {
  const location = single(headers.location);
  if (!REDIRECTS.has(status) || location === undefined || !URL.canParse(location, call.url.href))
    return undefined;
  const url = new URL(location, call.url);
  if (!/^https?:$/.test(url.protocol)) return undefined;
  const toGet = status === 303 ? call.method !== 'HEAD' : status < 303 && call.method === 'POST';
  const [method, body] = toGet ? ['GET', undefined] : [call.method, call.body];
  const kept = [...call.headers].filter(([name]) => !(toGet && name.startsWith('content-')));
  if (url.origin === call.url.origin) return { ...call, method, url, body, headers: new Map(kept) };
  if (body !== undefined) return undefined; // it may be a login form
  const harmless = new Map(kept.filter(([name]) => HARMLESS.test(name)));
  return { ...call, method, url, body, headers: harmless, auth: undefined, cookies: undefined };
}
