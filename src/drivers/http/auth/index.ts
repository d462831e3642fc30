/**
 * Sends a request with credentials. Digest and NTLM shake hands anew for each request: a nonce or a socket that was
 * kept would be state that no input accounts for.
 */
import { isExact, toText } from '../../../expressions/index.js';
import { showMessage } from '../../../symbols/index.js';
import { toMessage } from '../content/incoming.js';
import type { Request, Response } from '../transport.js';
import { warnInQuery } from '../../shared/warnings.js';
import { basic, challengesOf } from './challenges.js';
import { answerDigest } from './digest.js';
import { loadNtlm } from './ntlm.js';
import { noteRefusal, type Issuer, type Tokens } from './oauth2.js';
import type { Auth } from './schema.js';

type Exchange = (request: Request) => Promise<Response>;

export interface Channel extends Issuer {
  readonly tokens: Tokens;
  readonly exchange: Exchange;
  /** Gives `work` a socket of its own, which is closed afterwards. */
  onOneSocket(work: (exchange: Exchange) => Promise<Response>): Promise<Response>;
}

/** A refusal is a response like any other. */
export async function authenticate(request: Request, auth: Auth, channel: Channel): Promise<Response> {
  const { query, exchange } = channel;
  if (auth === 'none') return exchange(request);
  const { basic: plain, digest, bearer, oauth2, ntlm } = asText(auth) as typeof auth;
  const signed = (authorization: string): Request => ({
    ...request,
    headers: new Map(request.headers).set('authorization', authorization),
  });
  /** Sends the request again, if `response` has a challenge that `answer` can meet. */
  const answered = (
    response: Response,
    answer: (challenges: ReturnType<typeof challengesOf>) => string | undefined,
    send: Exchange,
  ): Response | Promise<Response> => {
    if (response.status !== 401) return response;
    const challenges = challengesOf(response.headers['www-authenticate']);
    const authorization = answer(challenges);
    if (!authorization) {
      const offered = challenges.map(({ scheme }) => scheme).join(', ') || 'none';
      const message = `The password of "${digest ? 'digest' : 'ntlm'}" is not used: a 401 from ${request.url.origin} has no challenge that it can meet. The schemes offered: ${offered}.`;
      warnInQuery(query, message);
      return response;
    }
    query.trace('received', () => showMessage(toMessage(response, {}, response.status)));
    return send(signed(authorization));
  };

  if (plain) return exchange(signed(basic(plain.user, plain.password)));
  if (oauth2) {
    const token = await channel.tokens.get(oauth2, request, channel);
    const response = await exchange(signed(`Bearer ${token.access}`));
    if (response.status === 401) noteRefusal(token, query);
    return response;
  }
  if (digest)
    return answered(await exchange(request), (offered) => answerDigest(offered, request, digest), exchange);
  if (!ntlm) return exchange(bearer ? signed(`Bearer ${bearer}`) : request);
  const { greeting, answer } = await loadNtlm(ntlm);
  return channel.onOneSocket(async (send) => answered(await send(signed(greeting)), answer, send));
}

/** An expression keeps its type, so a password may have come as a number, and a missing token as null. */
function asText(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || isExact(value)) return toText(value ?? '');
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asText(item)]));
}
