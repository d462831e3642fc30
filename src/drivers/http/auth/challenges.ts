import { unescape } from 'node:querystring';
import { unquote } from '../headers.js';
import type { Login } from './schema.js';

/** One offer in a `WWW-Authenticate` header (RFC 9110, section 11). Names are in lower case. */
export interface Challenge {
  readonly scheme: string;
  readonly parameters: Map<string, string>;
  /** The Base64 that a scheme may have in place of parameters. */
  readonly token: string | undefined;
}

/** A parameter, or else a scheme with its token. */
const PIECE = /([\w*-]+) *= *(?:"((?:[^"\\]|\\.)*)"|([^\s,"]+))|([\w-]+)(?: +([\w+/.~-]+=*)(?= *(?:,|$)))?/g;

export function challengesOf(header: string | string[] | undefined): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, name, quoted, bare, scheme, token] of String(header ?? '').matchAll(PIECE)) {
    if (scheme) challenges.push({ scheme: scheme.toLowerCase(), parameters: new Map(), token });
    else challenges.at(-1)?.parameters.set(name!.toLowerCase(), bare ?? unquote(quoted!));
  }
  return challenges;
}

/** The user and the password in `url`, if it has either. */
export function loginIn({ username, password }: URL): Login | undefined {
  return username || password ? { user: unescape(username), password: unescape(password) } : undefined;
}

export function basic(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}
