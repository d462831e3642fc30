/** One request to an OAuth 2 issuer, and the token in its response. */
import { StateglassError } from '../../../errors.js';
import { bodyOf, type Message } from '../../../expressions/index.js';
import { isMapping, showMessage, type Query } from '../../../symbols/index.js';
import { toMessage } from '../content/incoming.js';
import { pairsOf, type HeaderMap } from '../headers.js';
import type { Request, Response } from '../transport.js';
import { warnInQuery } from '../../shared/warnings.js';
import { basic, loginIn } from './challenges.js';
import type { OAuth2 } from './schema.js';

/** A token is renewed when this share of its life has passed, so that it does not end on the way. */
const USABLE_SHARE = 0.9;

/** The issuer refused. That is a failure, not an error. */
export class NoToken extends Error {
  readonly refusal: Message;

  constructor(refusal: Message) {
    super(`no token was issued: the status is ${refusal.status}`);
    this.refusal = refusal;
  }
}

export interface Token {
  readonly access: string;
  readonly refresh: string | undefined;
  readonly usableUntil: number;
}

export type Grant = Readonly<Record<string, string | undefined>>;

export function tokenRequest(client: OAuth2, grant: Grant, request: Request, query: Query): Request {
  const { clientId, clientSecret, scope } = client;
  const headers: HeaderMap = new Map([
    ['accept', 'application/json'],
    ['content-type', 'application/x-www-form-urlencoded'],
  ]);
  const inHeader = clientSecret !== undefined && client.clientAuth !== 'body';
  if (inHeader)
    headers.set('authorization', basic(encodeURIComponent(clientId), encodeURIComponent(clientSecret)));
  const url = new URL(client.tokenUrl, request.url.origin);
  const login = loginIn(url);
  if (login) {
    query.markSecret(login.password);
    url.username = url.password = '';
    if (!inHeader) headers.set('authorization', basic(login.user, login.password));
    else
      warnInQuery(
        query,
        'The user and the password in "tokenUrl" are not used, because "clientSecret" takes their header.',
      );
  }
  const identity = inHeader ? {} : { client_id: clientId, client_secret: clientSecret };
  const body = new URLSearchParams(
    pairsOf({ ...grant, scope, ...identity, ...client.parameters }),
  ).toString();
  return { method: 'POST', url, headers, body, timeout: request.timeout };
}

export function tokenOf(response: Response, query: Query): Token {
  const message = toMessage(response, {}, response.status);
  const body = bodyOf(message);
  const {
    access_token: access,
    refresh_token: refresh,
    id_token: identity,
    expires_in: life,
  } = isMapping(body) ? body : {};
  query.markSecret([access, refresh, identity]);
  if ([400, 401, 403].includes(response.status)) throw new NoToken(message);
  query.trace('received', () => showMessage(message));
  if (typeof access !== 'string') {
    const advice = `The "tokenUrl" answered with the status ${response.status}, and no "access_token".`;
    throw new StateglassError(response.status >= 500 ? 'SYSTEM_UNREACHABLE' : 'SYSTEM_ERROR', advice);
  }
  return {
    access,
    refresh: typeof refresh === 'string' ? refresh : undefined,
    usableUntil: performance.now() + Number(life ?? Infinity) * 1000 * USABLE_SHARE,
  };
}
