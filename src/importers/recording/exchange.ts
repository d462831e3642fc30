/**
 * What a HAR file and a Postman collection are both read into: requests in order, each with what is known of its reply.
 * Every text of a request is a template of the project, so recorded text has passed through `literal`.
 */
import type { Notes } from './notes.js';
import type { Variables } from './variables.js';

export type Pair = readonly [name: string, value: string];
export type Parameters = Record<string, string | string[]>;

/** The keys of the action `request`, but with the path in segments. */
export interface Request {
  method: string;
  path: string[];
  query: Parameters;
  headers: Parameters;
  cookies: Parameters;
  auth?: object | undefined;
  json?: unknown;
  form?: Parameters;
  multipart?: Parameters;
  body?: string;
}

export interface Reply {
  readonly status: number;
  /** Their names are in lower case. */
  readonly headers: readonly Pair[];
  /** Empty if the body was not saved. */
  readonly text: string;
}

/** Where the action `capture` finds a value. */
export type Source = Readonly<Record<string, string>>;

export interface Exchange {
  /** The name that a person gave it, and those of the folders around it. */
  readonly title?: string | undefined;
  readonly folders?: readonly string[];
  /** An origin, or a description of one that the file leaves open. */
  readonly origin: string;
  readonly request: Request;
  readonly reply?: Reply | undefined;
  /** The variables that are set from the reply. */
  readonly captures: Map<string, Source>;
}

export interface Recording {
  readonly file: string;
  /** Completes "Imported from ...". */
  readonly kind: string;
  readonly exchanges: readonly Exchange[];
  /** The origin of the system. Requests to others are left out. */
  readonly origin: string;
  /** A start of all paths that belongs in the endpoint's URL. */
  readonly basePath?: string | undefined;
  readonly variables: Variables;
  readonly notes: Notes;
}

export interface RecordingOptions {
  /** Goes in place of the recorded origin. */
  readonly url?: string | undefined;
  /** Patterns that pick requests by path, name or folder. One that is a URL picks the origin. */
  readonly only?: readonly string[] | undefined;
}

export function headerIn(headers: readonly Pair[] | undefined, name: string): string | undefined {
  return headers?.find(([key]) => key.toLowerCase() === name)?.[1];
}

/** The cookies that `reply` sets. Some recorders join several `Set-Cookie` headers with line breaks. */
export function cookiesSetBy(reply: Reply | undefined): Pair[] {
  const lines = reply?.headers.flatMap(([name, value]) => (name === 'set-cookie' ? value.split('\n') : []));
  return (lines ?? []).flatMap((line) => cookiesIn(line).slice(0, 1));
}

export function cookiesIn(header: string): Pair[] {
  return header.split(';').flatMap((part) => {
    const cut = part.indexOf('=');
    return cut > 0 ? [[part.slice(0, cut).trim(), part.slice(cut + 1).trim()] as const] : [];
  });
}

export const isHtml = (reply: Reply | undefined): boolean =>
  /html/i.test(headerIn(reply?.headers, 'content-type') ?? '');

export const isRedirect = (reply: Reply | undefined): boolean =>
  [301, 302, 303, 307, 308].includes(reply?.status ?? 0);

/** A request whose reply is unknown is taken to succeed. */
export const succeeded = ({ reply }: Exchange): boolean => (reply?.status ?? 200) < 400;
