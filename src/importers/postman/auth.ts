/** Postman's kinds of authentication as parts of a request. The credentials in them are hidden later, with all others. */
import type { Pair } from '../recording/exchange.js';
import type { Notes } from '../recording/notes.js';
import { tidy } from '../write.js';
import type { Auth } from './collection.js';
import type { Placeholders } from './placeholders.js';

export interface Access {
  readonly auth?: object;
  readonly headers?: readonly Pair[];
  readonly query?: readonly Pair[];
}

export function authOf(block: Auth, placeholders: Placeholders, notes: Notes): Access {
  if (!block || block.type === 'noauth') return {};
  const { type, settings } = block;
  const { template } = placeholders;
  const optional = (key: string): string | undefined =>
    settings.has(key) ? template(settings.get(key)!) : undefined;
  /** An export may lack a value, which then comes from the environment. */
  const needed = (key: string, name = key): string => optional(key) ?? template(`{{${name}}}`);
  const login = (): object => ({ user: needed('username'), password: needed('password') });

  if (type === 'basic' || type === 'digest') return { auth: { [type]: login() } };
  if (type === 'ntlm') return { auth: { ntlm: tidy({ ...login(), domain: optional('domain') }) } };
  if (type === 'bearer') return { auth: { bearer: needed('token') } };
  if (type === 'apikey') {
    const value = placeholders.credential(settings.get('value') ?? '{{api key}}', 'key');
    const pair: Pair = [template(placeholders.expand(settings.get('key') ?? 'X-Api-Key')), value];
    return settings.get('in') === 'query' ? { query: [pair] } : { headers: [pair] };
  }
  // A token is not fetched, since its issuer may be another host, which --url would not replace.
  if (type === 'oauth2') {
    if (!settings.get('accessToken')?.includes('{{'))
      notes.add(
        'OAuth 2 is set up as a bearer token from the environment. To have tokens fetched, use the "auth" oauth2.',
      );
    return { auth: { bearer: needed('accessToken', 'access token') } };
  }
  notes.add('These kinds of authentication are not carried over', type);
  return {};
}
