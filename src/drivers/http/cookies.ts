import { createRequire } from 'node:module';
import type { Cookie, CookieJar } from 'tough-cookie';
import { messageOf, StateglassError } from '../../errors.js';
import { pairsOf, reread, TOKEN } from './headers.js';

const require = createRequire(import.meta.url);
const library = (): typeof import('tough-cookie') => require('tough-cookie') as typeof import('tough-cookie');

/** Browsers keep a cookie for 400 days at most. */
const LONGEST_LIFE = 400 * 24 * 3600;

/**
 * A cookie goes back byte for byte, whatever its charset. In the jar, a byte beyond ASCII is a character for private use,
 * since tough-cookie would trim 0xA0 as a space. These two convert from and to one Latin-1 character for each byte.
 */
const toJar = (bytes: string): string => bytes.replace(/[\x80-\xff]/g, (byte) => shifted(byte, 0xf700));
const fromJar = (text: string): string => text.replace(/[\uf780-\uf7ff]/g, (byte) => shifted(byte, -0xf700));
const shifted = (character: string, by: number): string => String.fromCharCode(character.charCodeAt(0) + by);
const readable = (text: string): string => reread(fromJar(text));

/** The cookies of one query. Unlike in a browser, two ports of one host do not share any. */
export class Cookies {
  readonly #jars = new Map<string, CookieJar>();

  /** Takes a `Set-Cookie` header, with one character for each byte. If the cookie is refused, this says why. */
  store(setCookie: string, url: URL): { name: string; reason: string } | undefined {
    const { Cookie, CookieJar, defaultPath } = library();
    const cookie = Cookie.parse(toJar(setCookie), { loose: true });
    if (!cookie)
      return { name: reread(setCookie.split(/[=;]/, 1)[0]!), reason: 'It has a control character' };
    if (cookie.key === '' && cookie.value === '') return undefined;
    // tough-cookie would count from the last use.
    if (typeof cookie.maxAge === 'number') {
      const life = Math.min(cookie.maxAge, LONGEST_LIFE);
      cookie.expires = new Date(life > 0 ? Date.now() + life * 1000 : 0);
      cookie.maxAge = null;
    }
    cookie.path = comparable(cookie.path ?? defaultPath(url.pathname));
    // A host with a name of one word would count as a public suffix (RFC 6265, section 5.3, step 5).
    if (cookie.domain === url.hostname && !cookie.domain.includes('.')) cookie.domain = null;

    const jar = this.#jars.get(url.port) ?? new CookieJar(undefined, { prefixSecurity: 'strict' });
    this.#jars.set(url.port, jar);
    try {
      jar.setCookieSync(cookie, url.href);
      return undefined;
    } catch (thrown) {
      const reason = messageOf(thrown)
        .replace(/^Cookie not in this host's domain.*/, 'Its Domain does not cover that host')
        .replace(/^Cookie/, 'It');
      return { name: readable(cookie.key), reason };
    }
  }

  /** By name, those that go to `url`. Of two with one name, it has the more specific. */
  valuesFor(url: URL): Record<string, string> {
    const pairs = this.#for(url).map(({ key, value }) => [readable(key), readable(value)] as const);
    return Object.fromEntries(pairs.reverse());
  }

  /** The `Cookie` header, with one character for each byte. `given` goes in place of stored cookies of the same names. */
  header(url: URL, given: Readonly<Record<string, unknown>> = {}): string {
    const own = pairsOf(given).map(([name, value]) => {
      if (TOKEN.test(name) && !value.includes(';')) return Buffer.from(`${name}=${value}`).toString('latin1');
      throw new StateglassError(
        'SYSTEM_ERROR',
        `The cookie ${JSON.stringify(name)} has a bad name, or ";" in its value.`,
      );
    });
    const stored = this.#for(url).filter(({ key }) => !Object.hasOwn(given, readable(key)));
    return [...stored.map((cookie) => fromJar(cookie.cookieString())), ...own].join('; ');
  }

  /** The most specific first. tough-cookie would decode the URL's path, and not the cookie's. */
  #for(url: URL): Cookie[] {
    const all = this.#jars.get(url.port)?.getCookiesSync(url.href, { sort: true, allPaths: true });
    if (!all) return [];
    const path = comparable(url.pathname);
    return all.filter((cookie) => library().pathMatch(path, cookie.path!));
  }
}

/** A path in the same form whether it was percent-encoded or not. An encoded `/` or `%` stays. */
function comparable(path: string): string {
  return path.replace(/%([\da-f]{2})/gi, (escape, hex: string) =>
    /2f|25/i.test(hex) ? escape.toUpperCase() : toJar(String.fromCharCode(parseInt(hex, 16))),
  );
}
