/** OAuth 2 (RFC 6749): the grants that need no browser. */
import { bodyOf } from '../../../expressions/index.js';
import { isMapping, type Query } from '../../../symbols/index.js';
import type { Request, Response } from '../transport.js';
import { abortable } from '../../shared/messaging/index.js';
import { Turns } from '../../shared/turns.js';
import { warnInQuery } from '../../shared/warnings.js';
import { RefreshChain } from './refresh.js';
import type { OAuth2 } from './schema.js';
import { NoToken, tokenOf, tokenRequest, type Grant, type Token } from './token.js';

interface HeldToken extends Token {
  /** Where it came from, if that was a project's refresh token. */
  readonly chain?: RefreshChain;
}

export interface Issuer {
  readonly query: Query;
  /** Sends a request for a token. It is given up when `asker` is aborted. */
  askIssuer(request: Request, asker: Query): Promise<Response>;
}

type Ask = (grant: Grant) => Promise<Token>;

/**
 * The tokens of one query. One that the system refuses is not replaced, for that would hide from the model what
 * revoked it.
 */
export class Tokens {
  readonly #current = new Map<string, HeldToken>();
  /** Steps that run side by side take turns, so that they share one token. */
  readonly #turns = new Turns();

  forget(): void {
    this.#current.clear();
  }

  /** Waits for a refresh that an interrupted query has left. */
  settled(): Promise<void> {
    return this.#turns.settled();
  }

  get(client: OAuth2, request: Request, issuer: Issuer): Promise<HeldToken> {
    const token = this.#turns.take(() => this.#obtain(client, request, issuer));
    return abortable(token, issuer.query.signal);
  }

  async #obtain(client: OAuth2, request: Request, issuer: Issuer): Promise<HeldToken> {
    const { query } = issuer;
    const key = JSON.stringify(client);
    const old = this.#current.get(key);
    if (old && performance.now() < old.usableUntil) return old;
    const askAs =
      (asker: Query): Ask =>
      async (grant) =>
        tokenOf(await issuer.askIssuer(tokenRequest(client, grant, request, query), asker), query);
    const { clientId, refreshToken: first } = client;
    let token: HeldToken;
    if (first === undefined) token = await logIn(client, old?.refresh, askAs(query));
    else {
      const chain = RefreshChain.of(new URL(client.tokenUrl, request.url.origin), clientId, first);
      // A refresh that has begun is not interrupted, for the next refresh token would be lost with its response.
      const ask = askAs(query.fork(new AbortController().signal));
      token = await chain.turns.take(() => refreshShared(chain, old ? undefined : first, ask, query));
    }
    query.signal.throwIfAborted();
    this.#current.set(key, token);
    return token;
  }
}

/** Says so if a 401 to `token` may be the doing of another worker or endpoint. */
export function noteRefusal({ chain, access }: HeldToken, query: Query): void {
  if (!chain || chain.access === access) return;
  const message =
    'An access token got a 401 after another worker or endpoint had used the same "refreshToken". If the issuer ' +
    'revokes access tokens at each refresh, give each its own refresh token, or use one worker.';
  warnInQuery(query, message);
}

async function logIn({ user, password }: OAuth2, refreshToken: string | undefined, ask: Ask): Promise<Token> {
  try {
    if (refreshToken !== undefined) return await refresh(refreshToken, ask);
  } catch (thrown) {
    if (!(thrown instanceof NoToken)) throw thrown;
  }
  return ask(
    user === undefined
      ? { grant_type: 'client_credentials' }
      : { grant_type: 'password', username: user, password },
  );
}

async function refresh(refreshToken: string, ask: Ask): Promise<Token> {
  const token = await ask({ grant_type: 'refresh_token', refresh_token: refreshToken });
  return { ...token, refresh: token.refresh ?? refreshToken };
}

/** `first` is tried if the latest is refused, for a reset may have put the issuer back to where it takes only that. */
async function refreshShared(
  chain: RefreshChain,
  first: string | undefined,
  ask: Ask,
  query: Query,
): Promise<HeldToken> {
  query.signal.throwIfAborted();
  query.markSecret(chain.latest);
  try {
    const token = await refresh(chain.latest, ask).catch((thrown: unknown) => {
      if (isInvalidGrant(thrown) && first !== undefined && first !== chain.latest) return refresh(first, ask);
      throw thrown;
    });
    [chain.latest, chain.access] = [token.refresh!, token.access];
    return { ...token, chain };
  } catch (thrown) {
    const message =
      'The issuer refuses a "refreshToken". If it takes each only once, an earlier run, or a worker on another thread ' +
      'or machine, may have used it up. Give each its own, or use another grant.';
    if (isInvalidGrant(thrown) && chain.access === undefined) warnInQuery(query, message);
    throw thrown;
  }
}

/** Not every issuer says `invalid_grant`, so this is any refusal that does not blame the client. */
function isInvalidGrant(thrown: unknown): boolean {
  if (!(thrown instanceof NoToken)) return false;
  const body = bodyOf(thrown.refusal);
  return !isMapping(body) || body.error !== 'invalid_client';
}
