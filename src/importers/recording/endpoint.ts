/** Which recorded origin is the system, and where the project finds it. */
import { refuseArgument } from '../../errors.js';
import { percentDecoded } from '../../escapes.js';
import { literal } from '../../project/literal.js';
import { httpUrlOf, type Hosts } from '../hosts.js';
import { brief } from '../brief.js';
import type { Exchange, Recording } from './exchange.js';
import type { Notes } from './notes.js';

/** The origin that a pattern of `--only` names, if one does. */
export function originOf(exchanges: readonly Exchange[], only: readonly string[] = []): string | undefined {
  const [origin, second] = new Set(only.flatMap((pattern) => httpUrlOf(pattern)?.origin ?? []));
  const origins = [...new Set(exchanges.map((exchange) => exchange.origin))];
  if (second !== undefined) refuseArgument('A project is made from one origin, and --only names several.');
  if (origin !== undefined && !origins.includes(origin))
    refuseArgument(`No request goes to ${origin}. They go to ${brief(origins)}.`);
  return origin;
}

/** The patterns of `--only` without their origins. */
export function patternsOf(only: readonly string[] = []): string[] {
  return only.map((pattern) => httpUrlOf(pattern)?.pathname ?? pattern).filter((pattern) => pattern !== '/');
}

/** `url` without its user and password. They go to the requests, where they are hidden like the recorded ones. */
export function moveLogin(
  url: string | undefined,
  exchanges: readonly Exchange[],
  notes: Notes,
): string | undefined {
  const address = httpUrlOf(url);
  if (!address || address.username + address.password === '') return url;
  const login = { user: percentDecoded(address.username), password: percentDecoded(address.password) };
  for (const { request } of exchanges) {
    if (!('Authorization' in request.headers)) request.auth ??= { basic: literal(login) };
  }
  notes.add(
    'The user and password of --url are not written. Requests that have no authentication of their own read them from the environment.',
  );
  return Object.assign(address, { username: '', password: '' }).href.replace(/\/$/, '');
}

/** The endpoint's settings. The part of the paths that moves into its URL is taken off the requests. */
export function addressOf(
  recording: Recording,
  exchanges: readonly Exchange[],
  hosts: Hosts,
  url: string | undefined,
): { url: string; driver?: string } {
  const { origin, basePath, variables, notes } = recording;
  const segmentsOf = (path = ''): string[] => path.split('/').filter(Boolean);
  const base =
    [segmentsOf(basePath), segmentsOf(httpUrlOf(url)?.pathname)].find(
      (segments) =>
        segments.length > 0 &&
        exchanges.every(({ request }) => segments.every((segment, index) => request.path[index] === segment)),
    ) ?? [];
  for (const { request } of exchanges)
    request.path = request.path.length > base.length ? request.path.slice(base.length) : [''];
  const path = base.map((segment) => `/${segment}`).join('');
  if (url !== undefined) return { url: literal(hosts.replace(path || undefined, url)) };
  if (httpUrlOf(origin)) return { url: literal(hosts.use(origin + path)) };
  notes.add(
    'The file does not say where the system is. Give --url, or set API_URL to a test system, in place of',
    origin,
  );
  return { url: variables.fromEnvironment('url', false) + path, driver: 'http' };
}
