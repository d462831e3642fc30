import { createRequire } from 'node:module';
import type { CookieJar } from 'tough-cookie';
import { StateglassError } from '../../errors.js';
import { pairsOf, TOKEN } from './headers.js';

const require = createRequire(import.meta.url);

/** The cookies of one query. Unlike in a browser, two ports of one host do not share any. */
export class Cookies {
  readonly #jars = new Map<string, CookieJar>();

  store(setCookie: string | string[], url: URL): void {
    const { CookieJar } = require('tough-cookie') as typeof import('tough-cookie');
    const jar = this.#jars.get(url.port) ?? new CookieJar();
    this.#jars.set(url.port, jar);
    for (const cookie of [setCookie].flat()) jar.setCookieSync(cookie, url.href, { ignoreError: true });
  }

  /** Those that go to `url`, the most specific first. */
  for(url: URL): [string, string][] {
    const cookies = this.#jars.get(url.port)?.getCookiesSync(url.href, { sort: true }) ?? [];
    return cookies.map(({ key, value }) => [key, value]);
  }

  /** The `Cookie` header. `given` goes in place of stored cookies of the same names. */
  header(url: URL, given: Readonly<Record<string, unknown>> = {}): string {
    const own = pairsOf(given);
    for (const [name, value] of own) {
      if (TOKEN.test(name) && !value.includes(';')) continue;
      throw new StateglassError(
        'SYSTEM_ERROR',
        `The cookie ${JSON.stringify(name)} has a bad name, or ";" in its value.`,
      );
    }
    const stored = this.for(url).filter(([name]) => !Object.hasOwn(given, name));
    return [...stored, ...own].map((pair) => pair.join('=')).join('; ');
  }
}
