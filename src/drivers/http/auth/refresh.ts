/**
 * The refresh tokens that projects give. An issuer may replace one at each use (RFC 6749, section 6). What it gave in its
 * place belongs to no query, endpoint or worker, so all in this process share it and take turns.
 */
import { Turns } from '../../shared/turns.js';

const chains = new Map<string, RefreshChain>();
/** A run may capture a new refresh token in every query. */
const CHAIN_LIMIT = 1000;

/** A refresh token, and those that replaced it. */
export class RefreshChain {
  /** The one to use next. */
  latest: string;
  /** The access token that was issued last. */
  access: string | undefined;
  readonly turns = new Turns();

  private constructor(first: string) {
    this.latest = first;
  }

  static of(issuer: URL, clientId: string, first: string): RefreshChain {
    const key = JSON.stringify([issuer.href, clientId, first]);
    const chain = chains.get(key) ?? new RefreshChain(first);
    chains.delete(key);
    if (chains.set(key, chain).size > CHAIN_LIMIT) chains.delete(chains.keys().next().value!);
    return chain;
  }
}
