/** Writes a project from a HAR file: of all that a browser asked for, it keeps the requests to the system. */
import { count } from '../../count.js';
import { literal } from '../../project/literal.js';
import type { Draft } from '../../project/starter.js';
import { httpUrlOf, isLoopback } from '../hosts.js';
import {
  cookiesSetBy,
  headerIn,
  isHtml,
  isRedirect,
  succeeded,
  type Exchange,
  type RecordingOptions,
  type Reply,
} from '../recording/exchange.js';
import { givenBy } from '../recording/given.js';
import { draftOf } from '../recording/index.js';
import { intentOf } from '../recording/intent.js';
import { Notes } from '../recording/notes.js';
import { LeftOut } from '../recording/request.js';
import { Variables } from '../recording/variables.js';
import { isIdSegment, isSecretName, withoutParameters } from '../recording/words.js';
import { readEntries, replyOf, type Entry } from './entries.js';
import { requestIn } from './request.js';

const ASSET_KIND = /^(?:image|font|script|style|stylesheet|media|audio|video|manifest|texttrack|worker)$/;
const ASSET_TYPE = /^(?:image|font|audio|video)\/|css|(?:java|ecma)script|wasm|font-|manifest\+json/i;
const ASSET_PATH =
  /\.(?:[cm]?js|css|map|png|jpe?g|gif|svg|ico|webp|avif|woff2?|[ot]tf|eot|wasm|webmanifest|mp[34])$|^\/\.well-known\/appspecific\//i;
const TRACKER =
  /analytics|telemetry|metrics|tracking|doubleclick|googletagmanager|sentry|segment\.|mixpanel|amplitude|hotjar|posthog|datadog/;

export async function importHar(file: string, options: RecordingOptions = {}): Promise<Draft> {
  const { entries, creator } = await readEntries(file);
  const notes = new Notes();
  const skipped = new Map<string, number>();
  const skip = (noun: string): [] => (skipped.set(noun, (skipped.get(noun) ?? 0) + 1), []);
  const all = entries.flatMap((entry): Exchange[] => {
    const url = httpUrlOf(entry.request.url.replace(/^ws/i, 'http'));
    if (!url) return skip('non-HTTP request');
    const reply = replyOf(entry);
    const noise = noiseIn(entry, url, reply);
    if (noise) return skip(noise);
    try {
      if (reply.status === 101 || /^ws/i.test(entry.request.url)) throw new LeftOut('they open a WebSocket');
      if (
        /event-stream/.test(headerIn(reply.headers, 'content-type') ?? '') &&
        entry.request.method === 'GET'
      )
        throw new LeftOut('they open an event stream');
      return [{ origin: url.origin, request: requestIn(entry, url, notes), reply, captures: new Map() }];
    } catch (thrown) {
      if (!(thrown instanceof LeftOut)) throw thrown;
      notes.add(
        `Left out, since ${thrown.message}`,
        `${entry.request.method} ${url.pathname
          .split('/')
          .map((segment) => (isIdSegment(segment) ? '*' : withoutParameters(segment)))
          .join('/')}`,
      );
      return [];
    }
  });
  const origin = systemAmong(all);
  const own = all.filter((exchange) => exchange.origin === origin);
  const isApi =
    own.some(givesJson) &&
    !own.some(
      ({ request, reply }) =>
        request.method !== 'GET' && (isRedirect(reply) || (isHtml(reply) && reply!.status < 400)),
    );
  const exchanges = all.flatMap((exchange) =>
    isApi && exchange.origin === origin && isPlainPage(exchange) ? skip('page') : [exchange],
  );
  if (skipped.size > 0)
    notes.add(`Left out: ${[...skipped].map(([noun, amount]) => count(amount, noun)).join(', ')}.`);
  if (
    own.some(
      ({ request, reply }) =>
        request.method === 'POST' && reply!.text === '' && givesJson({ reply }) && reply!.status < 202,
    )
  )
    notes.add(
      'The file lacks the bodies of replies, so the ids and tokens in them are not carried. Save the HAR with its content.',
    );
  restoreAuthorization(own, creator, notes);
  return draftOf({ file, kind: 'a HAR file', exchanges, origin, variables: new Variables(), notes }, options);
}

/** What an entry is, if it is no part of the talk with a system. */
function noiseIn({ request, _resourceType }: Entry, url: URL, reply: Reply): string | undefined {
  const kind = _resourceType || (headerIn(request.headers, 'sec-fetch-dest') ?? '');
  const isPreflight = kind === 'preflight' || headerIn(request.headers, 'access-control-request-method');
  if (
    request.method === 'OPTIONS' &&
    (isPreflight || headerIn(reply.headers, 'access-control-allow-methods'))
  )
    return 'preflight';
  if (/^(?:ping|beacon|report|csp-?violationreport)$/.test(kind)) return 'beacon';
  const type = headerIn(reply.headers, 'content-type') ?? '';
  const isAsset =
    ASSET_KIND.test(kind) ||
    ASSET_TYPE.test(type) ||
    (ASSET_PATH.test(url.pathname) && !(/json/.test(type) && !/\.map$|^\/\./.test(url.pathname)));
  if (request.method === 'GET' && isAsset) return 'static file';
  if (reply.status < 100 && !/^ws/i.test(request.url)) return 'unanswered request';
  // The next entry repeats it, at the address that counts.
  const hasMoved =
    [301, 307, 308].includes(reply.status) && (reply.status !== 307 || request.method !== 'GET');
  return hasMoved ? 'moved request' : undefined;
}

const givesJson = ({ reply }: Pick<Exchange, 'reply'>): boolean =>
  /json/i.test(headerIn(reply?.headers, 'content-type') ?? '');

/** A page that only loads the application: it gives no cookie and no token. */
function isPlainPage({ request, reply }: Exchange): boolean {
  if (request.method !== 'GET' || !isHtml(reply) || reply!.status >= 400 || cookiesSetBy(reply).length > 0)
    return false;
  return !givenBy(reply!).some(({ name }) => isSecretName(name));
}

/** The origin with the most kinds of API request. The site of the first page counts for more than others do. */
function systemAmong(exchanges: readonly Exchange[]): string {
  const siteOf = (origin: string): string => {
    const url = new URL(origin);
    return isLoopback(url) ? 'localhost' : url.hostname.split('.').slice(-2).join('.');
  };
  const page = exchanges.find(({ reply }) => isHtml(reply))?.origin;
  const scores = new Map<string, number>();
  const seen = new Set<string>();
  for (const exchange of exchanges) {
    const { origin, request } = exchange;
    const key = `${request.method} ${origin} ${intentOf(request).last}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const worth = (givesJson(exchange) ? 1 : 0.01) + (request.method === 'GET' ? 0 : 0.5);
    const weight = TRACKER.test(origin)
      ? 0.001
      : page === undefined || siteOf(origin) === siteOf(page)
        ? 10
        : 1;
    scores.set(
      origin,
      (scores.get(origin) ?? 0) + worth * (weight === 1 && !givesJson(exchange) ? 0.001 : weight),
    );
  }
  return [...scores].sort(([, a], [, b]) => b - a)[0]?.[0] ?? '';
}

/** Chromium's "sanitized" export has no cookies and no `Authorization`, though a login's reply still has its token. */
function restoreAuthorization(exchanges: readonly Exchange[], creator: string, notes: Notes): void {
  const hasCredentials = ({ request, reply }: Exchange): boolean =>
    request.auth !== undefined ||
    'Authorization' in request.headers ||
    Object.keys(request.cookies).length + cookiesSetBy(reply).length > 0;
  if (exchanges.some(hasCredentials)) return;
  const sent = JSON.stringify(exchanges.map(({ request }) => request));
  let token: string | undefined;
  let isRestored = false;
  for (const exchange of exchanges) {
    const { request, reply } = exchange;
    if (intentOf(request).kind === 'login' && succeeded(exchange)) {
      const given = givenBy(reply!).find(({ name }) =>
        /^(?:(?:access|auth)_?)?token$|^jwt$/i.test(name),
      )?.value;
      token = given === undefined || sent.includes(given) ? undefined : given;
    } else if (token !== undefined && reply!.status !== 401) {
      request.headers.Authorization = `Bearer ${literal(token)}`;
      isRestored = true;
    }
  }
  if (isRestored)
    notes.add(
      'The file has no Authorization headers, as after a sanitized export. The token of the login is sent as "Bearer", which is a guess.',
    );
  else if (creator === 'WebInspector')
    notes.add(
      'The file has no cookies and no Authorization headers. If the system needs some, export the HAR with sensitive data, or give the endpoint an "auth".',
    );
}
