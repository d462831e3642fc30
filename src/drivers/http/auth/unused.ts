/** Finds credentials that are given and cannot be used. */
import type { Query } from '../../../symbols/index.js';
import type { HttpEndpoint } from '../settings.js';
import { warnInQuery } from '../../shared/warnings.js';
import { loginIn } from './challenges.js';
import type { Auth, Login } from './schema.js';

/** Warns if a request itself gives credentials in two ways: as `auth`, in its URL, or in a header. */
export function warnOfRivals(
  query: Query,
  auth: Auth | undefined,
  inUrl: Login | undefined,
  hasHeader: boolean,
): void {
  if (inUrl && (auth || hasHeader)) {
    const rival = auth ? '"auth"' : 'an "Authorization" header';
    warnInQuery(
      query,
      `A request does not use the user and the password in its URL, because it has ${rival}.`,
    );
  }
  if (auth && auth !== 'none' && hasHeader)
    warnInQuery(
      query,
      'A request has both "auth" and an "Authorization" header. "auth" replaces the header.',
    );
}

/** A sentence for each that an endpoint has. */
export function unusedCredentials({ name, url, settings }: HttpEndpoint): string[] {
  const { auth, headers = {}, tls } = settings;
  const hasAuth = auth !== undefined && auth !== 'none';
  // A header that is one expression may give null, and leave the request to `auth`.
  const hasHeader = Object.entries(headers).some(
    ([header, value]) =>
      header.toLowerCase() === 'authorization' && value !== null && !/^\$\{.*\}$/.test(String(value)),
  );
  const hasCertificate = tls?.cert !== undefined;
  const reasons = [
    hasHeader && hasAuth && 'its "auth", because it has an "Authorization" header',
    loginIn(url) &&
      (hasHeader || auth !== undefined) &&
      `the user and the password in its URL, because it has ${hasHeader ? 'an "Authorization" header' : '"auth"'}`,
    hasCertificate && url.protocol === 'http:' && 'its "tls.cert", because its URL does not start with https',
    hasCertificate && tls.key === undefined && 'its "tls.cert", because "tls.key" is missing',
    !hasCertificate && tls?.key !== undefined && 'its "tls.key", because "tls.cert" is missing',
  ];
  return reasons.flatMap((reason) => (reason ? `The endpoint "${name}" does not use ${reason}.` : []));
}
