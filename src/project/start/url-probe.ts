/** Asks the `ready.url` of a program. `fetch` would refuse some ports, and knows no private CA. */
import { get as getPlain } from 'node:http';
import { get as getSecure, type RequestOptions } from 'node:https';
import { rootCertificates } from 'node:tls';
import { HEADER_LIMIT } from '../../drivers/http/headers.js';
import { tlsOptions, tlsShape } from '../../drivers/shared/messaging/socket.js';
import { messageOf } from '../../errors.js';
import type { Endpoint } from '../../symbols/driver.js';
import { isMapping } from '../../symbols/schemas.js';

/** How long the first request may take, in milliseconds. After each that takes longer, the next has twice the time. */
const FIRST_PATIENCE = 2000;

export class UrlProbe {
  /** The URL as it may be shown, without a user and a password. */
  readonly address: string;
  readonly #url: URL;
  readonly #endpoints: readonly Endpoint[];
  #patience = FIRST_PATIENCE;

  constructor(url: string, endpoints: readonly Endpoint[]) {
    this.#url = new URL(url);
    this.#endpoints = endpoints;
    this.address = Object.assign(new URL(url), { username: '', password: '' }).href;
  }

  /** Nothing, if a GET gives a status below 500. `deadline` is a time of `performance.now`. */
  async whyNotReady(deadline: number, signal: AbortSignal | undefined): Promise<string | undefined> {
    const timeout = Math.max(FIRST_PATIENCE, Math.min(this.#patience, deadline - performance.now()));
    try {
      const status = await this.#get({ timeout, signal });
      if (status === undefined) this.#patience = timeout * 2;
      return status === undefined ? 'no response came' : status < 500 ? undefined : `the status is ${status}`;
    } catch (thrown) {
      signal?.throwIfAborted();
      return causeOf(thrown);
    }
  }

  /** The status, or nothing after the `timeout`. */
  #get(limits: RequestOptions): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      const headers = { accept: '*/*', 'user-agent': 'node' };
      const options = { ...limits, headers, agent: false, maxHeaderSize: HEADER_LIMIT };
      const request =
        this.#url.protocol === 'https:'
          ? getSecure(this.#url, { ...options, ...tlsFor(this.#url, this.#endpoints) })
          : getPlain(this.#url, options);
      const end = (status?: number): void => {
        resolve(status);
        request.destroy();
      };
      request.on('response', ({ statusCode }) => end(statusCode));
      request.on('timeout', end).on('error', reject);
    });
  }
}

/**
 * The `tls` of the endpoint with the host and the port of `url`. One that has only its host or only its port, as with a
 * separate port for health checks, says whom to trust, but does not lend its client certificate.
 */
function tlsFor(url: URL, endpoints: readonly Endpoint[]): RequestOptions {
  const secured = endpoints.flatMap((endpoint) => {
    const tls = isMapping(endpoint.settings) ? tlsShape.tls.safeParse(endpoint.settings.tls).data : undefined;
    return tls ? [{ ...endpoint, settings: { tls } }] : [];
  });
  const same = secured.find((endpoint) => endpoint.url.host === url.host);
  if (same) return tlsOptions(same);
  const near = secured.find((one) => one.url.hostname === url.hostname || one.url.port === url.port);
  if (!near) return {};
  const { ca, ...options } = tlsOptions({ ...near, url });
  const { rejectUnauthorized, servername, checkServerIdentity } = options;
  // A private CA is trusted beside the usual ones, for the other port may have a public certificate.
  return {
    ca: ca && [ca, ...rootCertificates],
    rejectUnauthorized,
    servername,
    ...(checkServerIdentity && { checkServerIdentity }),
  };
}

function causeOf(thrown: unknown): string {
  const { code = '' } = thrown as NodeJS.ErrnoException;
  const message = messageOf(thrown).trim();
  if (code === 'ECONNREFUSED') return 'the connection was refused';
  if (code === 'ECONNRESET') return 'the connection was closed';
  if (/wrong version number|packet length too long/.test(message)) return 'the server does not speak TLS';
  if (!/CERT|^UNABLE_TO_VERIFY/.test(code)) return message;
  return `its certificate is not trusted (${message}). The "tls" of an endpoint with that host is used, such as "tls.ca"`;
}
