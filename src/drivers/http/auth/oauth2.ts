/** OAuth 2 (RFC 6749): the grants that need no browser. */
import { StateglassError } from '../../../errors.js';
import { bodyOf, type Message } from '../../../expressions/index.js';
import { isMapping, showMessage, type Query } from '../../../symbols/index.js';
import { toMessage } from '../content/incoming.js';
import { pairsOf, type HeaderMap } from '../headers.js';
import type { Request, Response } from '../transport.js';
import { basic } from './challenges.js';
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

interface Token {
  readonly access: string;
  readonly refresh: string | undefined;
  readonly usableUntil: number;
}

type Ask = (grant: Readonly<Record<string, string | undefined>>) => Promise<Token>;

/**
 * The tokens of one query. One that the system refuses is not replaced, for that would hide from the model what
 * revoked it.
 */
export class Tokens {
  readonly #current = new Map<string, Token>();
  /** What issuers gave in place of a project's refresh token, which may be good only once. These outlive a query. */
  readonly #successors = new Map<string, string>();
  /** Steps that run side by side take turns, so that they share one token. */
  #turn: Promise<unknown> = Promise.resolve();

  forget(): void {
    this.#current.clear();
  }

  get(
    client: OAuth2,
    request: Request,
    query: Query,
    exchange: (request: Request) => Promise<Response>,
  ): Promise<string> {
    const ask: Ask = async (grant) => tokenOf(await exchange(tokenRequest(client, grant, request)), query);
    const token = this.#turn.then(() => this.#obtain(client, ask));
    this.#turn = token.catch(() => undefined);
    return token;
  }

  async #obtain(client: OAuth2, ask: Ask): Promise<string> {
    const key = JSON.stringify(client);
    const { user, password, refreshToken } = client;
    const old = this.#current.get(key);
    if (old && performance.now() < old.usableUntil) return old.access;
    const refresh = old?.refresh ?? this.#successors.get(key) ?? refreshToken;
    const logIn = (): Promise<Token> =>
      ask(
        user === undefined
          ? { grant_type: 'client_credentials' }
          : { grant_type: 'password', username: user, password },
      );
    const token = await (refresh === undefined
      ? logIn()
      : ask({ grant_type: 'refresh_token', refresh_token: refresh }).then(
          (renewed) => ({ ...renewed, refresh: renewed.refresh ?? refresh }),
          (thrown: unknown) => {
            if (thrown instanceof NoToken && refreshToken === undefined) return logIn();
            throw thrown;
          },
        ));
    if (refreshToken !== undefined) this.#successors.set(key, token.refresh!);
    this.#current.set(key, token);
    return token.access;
  }
}

function tokenRequest(client: OAuth2, grant: Parameters<Ask>[0], { url, timeout }: Request): Request {
  const { clientId, clientSecret, scope } = client;
  const headers: HeaderMap = new Map([
    ['accept', 'application/json'],
    ['content-type', 'application/x-www-form-urlencoded'],
  ]);
  const inHeader = clientSecret !== undefined && client.clientAuth !== 'body';
  if (inHeader)
    headers.set('authorization', basic(encodeURIComponent(clientId), encodeURIComponent(clientSecret)));
  const identity = inHeader ? {} : { client_id: clientId, client_secret: clientSecret };
  const body = new URLSearchParams(
    pairsOf({ ...grant, scope, ...identity, ...client.parameters }),
  ).toString();
  return { method: 'POST', url: new URL(client.tokenUrl, url.origin), headers, body, timeout };
}

function tokenOf(response: Response, query: Query): Token {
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
