/** ALEX's named URLs as endpoints: one browser, and an HTTP endpoint for each URL that requests go to. */
import { literal } from '../../project/literal.js';
import type { AlexAction, Written } from './action.js';
import type { AlexEnvironment, AlexSetup } from './export.js';
import { Addresses } from './addresses.js';
import { Names, type Ledger } from './scope.js';

const BROWSER = 'browser';

export class Endpoints {
  needsBrowser = false;
  readonly #ledger: Ledger;
  readonly #environment: AlexEnvironment | undefined;
  readonly #addresses: Addresses;
  readonly #apis = new Names('', new Set([BROWSER]));
  #browserBase: string | undefined;
  #auth: Written | undefined;

  /** `override` goes in place of the URLs of `environment`, which is the one that needs no naming. */
  constructor(ledger: Ledger, environment: AlexEnvironment | undefined, override: string | undefined) {
    this.#ledger = ledger;
    this.#environment = environment;
    this.#addresses = new Addresses(ledger, environment, override);
  }

  /** The name of the endpoint that a request goes to. */
  api(action: AlexAction): string {
    this.#addresses.checkAction(action.raw('url'));
    return this.#apis.of(this.#baseOf(action));
  }

  /** What `open` gets. */
  page(action: AlexAction): string {
    const [base, path] = [this.#baseOf(action), action.text('url')];
    this.#addresses.checkAction(action.raw('url'));
    this.#takeCredentials(action.part('credentials'));
    if (base === (this.#browserBase ??= base)) return path;
    this.#ledger.notes.add(
      `The browser has one address, "${this.#browserBase}". Pages under "${base}" are opened by a whole URL, in every environment.`,
    );
    return `${literal(this.#addresses.of(base)).replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
  }

  declared(driver: AlexSetup['webDriver']): Written {
    const { width, height } = driver ?? {};
    const viewport = width && height ? { width, height } : undefined;
    return Object.fromEntries(
      this.#bases().map(([name, base]) => {
        const settings =
          name === BROWSER ? { driver: 'web', viewport, auth: this.#auth } : { followRedirects: true };
        return [name, { url: literal(this.#addresses.of(base)), ...settings }];
      }),
    );
  }

  /** The URLs that `environment` has for them. */
  moved(environment: AlexEnvironment): Written {
    return Object.fromEntries(
      this.#bases().flatMap(([name, base]) =>
        environment.urls
          .filter((url) => url.name === base)
          .map(({ url }) => [name, literal(this.#addresses.in(environment, url))]),
      ),
    );
  }

  #bases(): [endpoint: string, base: string][] {
    const apis = [...this.#apis.given].map(([base, name]): [string, string] => [name, base]);
    return this.needsBrowser ? [[BROWSER, this.#browserBase ?? this.#baseOf(undefined)], ...apis] : apis;
  }

  #baseOf(action: AlexAction | undefined): string {
    if (action?.has('baseUrl')) return action.raw('baseUrl');
    return this.#environment?.urls.find((url) => url.default)?.name ?? 'Base';
  }

  #takeCredentials(credentials: AlexAction): void {
    if (!credentials.has('name')) return;
    const [user, password] = [credentials.raw('name'), credentials.raw('password')];
    const isFixed = !/\{\{[$#]/.test(user + password);
    const auth = isFixed
      ? { user: credentials.text('name'), password: credentials.text('password') }
      : undefined;
    this.#auth ??= auth;
    this.#ledger.notes.add(
      auth && JSON.stringify(auth) === JSON.stringify(this.#auth)
        ? `The browser gives the HTTP credentials of "${user}" to every page of its origin that asks.`
        : `The HTTP credentials of "${user}" are left out: the browser has one fixed pair.`,
    );
  }
}
