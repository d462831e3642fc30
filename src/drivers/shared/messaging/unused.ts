/** Warnings of credentials and TLS settings that an endpoint is given and does not use. They never quote a value. */
import type { Endpoint } from '../../../symbols/driver.js';
import { warnOfEndpoint } from '../warnings.js';
import { credentialsOf, type Credentials } from './errors.js';
import type { TlsSettings } from './socket.js';

/** For an endpoint that has no login at all. */
export function warnOfLoginInUrl(endpoint: Endpoint, reason: string): void {
  const { username, password } = endpoint.url;
  if (username !== '' || password !== '')
    warnOfEndpoint(endpoint, `does not use the user or password in its URL: ${reason}.`);
}

/** For an endpoint that takes credentials from its settings or else from its URL. */
export function warnOfReplacedLogin(endpoint: Endpoint<Credentials>): void {
  const [used, inUrl] = [credentialsOf(endpoint), credentialsOf({ ...endpoint, settings: {} })];
  for (const key of ['user', 'password'] as const) {
    if (inUrl[key] !== undefined && inUrl[key] !== used[key])
      warnOfEndpoint(endpoint, `does not use the ${key} in its URL: the setting "${key}" takes its place.`);
  }
}

/** The same, for one that logs in only if it has a user. */
export function warnOfUnusedLogin(endpoint: Endpoint<Credentials>): void {
  warnOfReplacedLogin(endpoint);
  const { user, password } = credentialsOf(endpoint);
  if (user === undefined && password)
    warnOfEndpoint(endpoint, 'does not use its password, because it has no user.');
}

/** For an endpoint whose URL alone turns TLS on. `secure` has the schemes that do, by their plain counterparts. */
export function warnOfUnusedTls(
  endpoint: Endpoint<TlsSettings>,
  secure: Readonly<Record<string, string>>,
): void {
  const scheme = endpoint.url.protocol.slice(0, -1);
  if (!Object.hasOwn(secure, scheme)) warnOfUnusedTlsKeys(endpoint);
  else if (endpoint.settings.tls !== undefined)
    warnOfEndpoint(
      endpoint,
      `does not use "tls": ${scheme}:// is not encrypted. For TLS, write ${secure[scheme]}://.`,
    );
}

/** For an endpoint that does use TLS: the keys that have no effect beside the others, or on this side. */
export function warnOfUnusedTlsKeys(endpoint: Endpoint<TlsSettings & { readonly listen?: boolean }>): void {
  const { tls = {}, listen = false } = endpoint.settings;
  const unused = (key: keyof typeof tls, reason: string): void => {
    if (tls[key] !== undefined) warnOfEndpoint(endpoint, `does not use "tls.${key}": ${reason}.`);
  };
  if (listen) unused('servername', 'it is the server');
  else if (tls.verify === false) unused('ca', '"verify: false" accepts any certificate');
  if (tls.key === undefined) unused('passphrase', 'there is no "tls.key"');
  if (listen) return; // a server that lacks one of the two is an error
  if (tls.key === undefined) unused('cert', 'there is no "tls.key"');
  if (tls.cert === undefined) unused('key', 'there is no "tls.cert"');
}
