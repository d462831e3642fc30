/**
 * A browser context with its windows: all that a site can leave traces in.
 *
 * A new context costs a new renderer process. So where a query has stayed on one origin, the context is wiped and used
 * again: the page is replaced by an empty one of that origin, which can reach its session storage.
 */
import type { Browser, BrowserContext, Page } from 'playwright-core';
import { watchDocument } from './in-page/watch.js';
import type { Settings } from './settings.js';
import { Tab } from './tab.js';

const EMPTY_PATH = '/.stateglass-empty-page';

/** Whether this is the page on which a query begins. */
export function isEmptyPage(url: string): boolean {
  return url === 'about:blank' || url.endsWith(EMPTY_PATH);
}

export class Profile {
  readonly context: BrowserContext;
  readonly main: Tab;
  /** Whether something was done that `wipe` cannot undo. */
  spoiled = false;
  #current: Tab;
  readonly #settings: Settings;
  readonly #tabs = new Map<Page, Promise<Tab>>();
  readonly #origins = new Set<string>();
  /** Windows that pages have asked for, less those that have come. */
  #promised = 0;

  static async open(browser: Browser, url: URL, settings: Settings): Promise<Profile> {
    const { viewport, locale, insecure, settle } = settings;
    const [user, password] = [url.username, url.password].map(decodeURIComponent) as [string, string];
    const auth = settings.auth ?? (user ? { user, password } : undefined);
    const httpCredentials = auth && { username: auth.user, password: auth.password, origin: url.origin };
    const context = await browser.newContext({
      viewport,
      locale,
      httpCredentials,
      ignoreHTTPSErrors: insecure,
    });
    context.setDefaultTimeout(0); // the session keeps the time
    await context.addInitScript(watchDocument, settle);
    const main = await Tab.of(await context.newPage(), settle.ignore);
    main.devTools.on('Fetch.requestPaused', ({ requestId }) => {
      const responseHeaders = [{ name: 'content-type', value: 'text/html' }];
      const body = btoa('<link rel="icon" href="data:,">');
      main.devTools
        .send('Fetch.fulfillRequest', { requestId, responseCode: 200, responseHeaders, body })
        .catch(() => undefined);
    });
    await main.devTools.send('Fetch.enable', { patterns: [{ urlPattern: `*${EMPTY_PATH}` }] });
    return new Profile(context, main, settings);
  }

  private constructor(context: BrowserContext, main: Tab, settings: Settings) {
    this.context = context;
    this.main = this.#current = main;
    this.#settings = settings;
    this.#tabs.set(main.page, Promise.resolve(this.#countPopups(main)));
    const spoil = (): void => void (this.spoiled = true);
    context.on('page', spoil).on('serviceworker', spoil);
    context.on('page', () => (this.#promised = Math.max(0, this.#promised - 1)));
    main.page.on('close', spoil).on('crash', spoil);
    main.page.on('framenavigated', (frame) => {
      if (/^https?:/.test(frame.url())) this.#origins.add(new URL(frame.url()).origin);
      else if (frame === main.page.mainFrame()) spoil();
    });
  }

  /** The window that steps act on. When that closes, it is the main one again. */
  get current(): Tab {
    return this.#current.page.isClosed() ? this.main : this.#current;
  }

  get awaitsWindow(): boolean {
    return this.#promised > 0;
  }

  async switchTo(page: Page): Promise<void> {
    if (!this.#tabs.has(page))
      this.#tabs.set(
        page,
        Tab.of(page, this.#settings.settle.ignore).then((tab) => this.#countPopups(tab)),
      );
    this.#current = await this.#tabs.get(page)!;
    await page.bringToFront();
  }

  /** Whether it is now as good as new. If not, it must be closed. */
  async wipe(): Promise<boolean> {
    const [origin] = this.#origins;
    const { page, devTools } = this.main;
    if (this.spoiled || origin === undefined || this.#origins.size > 1) return false;
    await page.goto(origin + EMPTY_PATH);
    await Promise.all([
      page.evaluate('sessionStorage.clear(), localStorage.clear(), (window.name = "")'),
      devTools.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' }),
      devTools.send('Network.clearBrowserCache'),
      devTools.send('Page.resetNavigationHistory'),
      this.context.clearCookies(),
      this.main.moveTo({ x: 0, y: 0 }),
    ]);
    this.main.frame = page.mainFrame();
    return !this.spoiled;
  }

  #countPopups(tab: Tab): Tab {
    tab.devTools.on('Page.windowOpen', () => {
      this.#promised++;
      this.spoiled = true;
    });
    return tab;
  }
}
