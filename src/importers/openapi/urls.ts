/** The addresses of a document's files. */
import { unescape } from 'node:querystring';
import { refuseArgument } from '../../errors.js';
import { httpUrlOf } from '../hosts.js';

/** `url` for a message, without the user, password and query, which may be secrets. */
export const nameOf = (url: URL): string => `${url.protocol}//${url.host}${url.pathname}`;

/** The same for all spellings of a file's URL. */
export const keyOf = (url: URL): string => unescape(nameOf(url)) + url.search;

export const resolveUrl = (reference: string, base: URL): URL | undefined =>
  URL.canParse(reference, base.href) ? new URL(reference, base) : undefined;

export const isLocal = (url: URL): boolean => url.protocol === 'file:';

/** `host` may have a port, and then no other port is allowed. */
export function hostTest(host: string): (url: URL) => boolean {
  const bare = host.replace(/^https?:\/\//i, '').replace(/\/.*/, '');
  const { hostname } =
    httpUrlOf(`http://${bare}`) ??
    refuseArgument('--allow-host takes a host, such as example.com or localhost:8080.');
  const port = /:(\d+)$/.exec(bare)?.[1];
  return (url) =>
    url.hostname === hostname &&
    (port === undefined || port === (url.port || (url.protocol === 'https:' ? '443' : '80')));
}
