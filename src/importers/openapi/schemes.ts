/** The security schemes of a document, and which of them an operation is best called with. */
import type { Item } from './document.js';
import type { Operation } from './operations.js';

export interface Scheme {
  readonly key: string;
  readonly item: Item;
  /** `token` is one in the header Authorization, and `key` any other that the client just repeats. */
  readonly kind: 'token' | 'key' | 'password' | 'unknown';
  /** Where a key or a token goes, as a key of `request`. */
  readonly place: 'headers' | 'query' | 'cookies';
  readonly name: string;
  /** The word before a token, such as Bearer. */
  readonly prefix: string | undefined;
  readonly scopes: readonly string[];
}

/** Headers that go with a credential, and are none themselves. */
const ADDITION = /sudo|otp\b|impersonat|2fa|mfa/i;

/** Its alternatives, each a list of schemes that are needed together. An empty one makes the others optional. */
export function requirementsOf(root: Item, { item, parameters }: Operation): Scheme[][] {
  const header = parameters.find(isAuthorization);
  if (header && root.get('components').get('securitySchemes').keys().length === 0)
    return [[schemeFor(header)]];
  const own = item.get('security');
  return (own.exists ? own : root.get('security')).items().map((one) =>
    one.keys().map((key) =>
      schemeOf(
        root,
        key,
        one
          .get(key)
          .items()
          .flatMap(({ text }) => text ?? []),
      ),
    ),
  );
}

/** The first alternative, unless it is a password or worse and a later one is a token or a key. */
export function bestOf(requirements: readonly Scheme[][]): Scheme[] {
  const usable = requirements.filter((schemes) => schemes.length > 0);
  const costs = usable.map((schemes, index) => Math.max(...schemes.map((one) => costOf(one, index === 0))));
  return usable[costs.indexOf(Math.min(...costs))] ?? [];
}

function costOf({ kind, place, key, name, item }: Scheme, isFirst: boolean): number {
  if (kind === 'unknown' || ADDITION.test(`${key} ${name}`)) return 4;
  if (/deprecated/i.test(item.get('description').text ?? '')) return 3;
  if (kind === 'password') return 2;
  return place === 'headers' || isFirst ? 0 : 1;
}

function schemeOf(root: Item, key: string, scopes: readonly string[]): Scheme {
  const item = root.get('components').get('securitySchemes').get(key);
  const [type, where, name, method] = ['type', 'in', 'name', 'scheme'].map((one) => item.get(one).text);
  const common = { key, item, scopes, place: 'headers', name: 'Authorization', prefix: undefined } as const;
  if (type === 'apiKey' && name !== undefined) {
    const place = where === 'header' ? 'headers' : where === 'query' ? 'query' : 'cookies';
    const takesPrefix = place === 'headers' && /^authorization$/i.test(name);
    const prefix = takesPrefix ? prefixIn(`${item.get('description').text ?? ''}`, key) : undefined;
    return { ...common, kind: prefix ? 'token' : 'key', place, name, prefix };
  }
  if (/^bearer$/i.test(method ?? '') || type === 'oauth2' || type === 'openIdConnect')
    return { ...common, kind: 'token', prefix: 'Bearer' };
  if (type !== 'http' || !/^[\w-]+$/.test(method ?? '')) return { ...common, kind: 'unknown' };
  if (/^(basic|digest|ntlm)$/i.test(method!))
    return { ...common, kind: 'password', prefix: method!.toLowerCase() };
  return /^(token|jwt)$/i.test(method!)
    ? { ...common, kind: 'token', prefix: method }
    : { ...common, kind: 'unknown' };
}

const isAuthorization = (parameter: Item): boolean =>
  parameter.get('in').text === 'header' &&
  parameter.get('required').value === true &&
  /^authorization$/i.test(parameter.get('name').text ?? '');

/** The scheme that a document without any means by its parameter Authorization. */
function schemeFor(item: Item): Scheme {
  const told = [item.get('description'), item.raw('example'), item.get('schema').raw('default')];
  const [name, prefix] = ['Authorization', prefixIn(told.map(({ text }) => text ?? '').join('. '), '')];
  return { key: name, item, kind: prefix ? 'token' : 'key', place: 'headers', name, prefix, scopes: [] };
}

const PREFIXES = [
  /(?:prepend|prefix|preced|start|begin)\w*\b[^.]{0,40}?["'`]([A-Za-z][\w-]*) ?["'`]/i,
  /["'`]([A-Za-z][\w-]*) ?["'`] prefix/i,
  /Authorization: *([A-Za-z][\w-]*) +\S/,
  /\b(Bearer|Token|JWT|ApiKey|Api-Key) +(?:[<{[$]|x{3}|ey[A-Z]|your[_-]|\w*\d)/i,
  /\b(Bearer)\b/i,
];

/** OpenAPI has no key for the word before a token, so documents tell it in prose. */
function prefixIn(description: string, key: string): string | undefined {
  const told = PREFIXES.map((pattern) => pattern.exec(description.slice(0, 2000))?.[1]).find(Boolean);
  return /^bearer$/i.test(told ?? '') || (!told && /bearer/i.test(key)) ? 'Bearer' : told;
}
