/** The browser as an app for bots, outside any project. The driver is loaded on first use. */
import type { z } from 'zod';
import type { App } from '../../../bots/app.js';
import { StateglassError } from '../../../errors.js';
import type { WebSession } from '../session.js';
import type { settings as schema } from '../settings.js';

/** The settings of a `web` endpoint, and what bots must leave alone. */
export type BrowserAppOptions = Omit<z.input<typeof schema>, 'elements' | 'pages'> & {
  /** CSS selectors. What matches one, or lies in what does, is no legal action. */
  readonly forbid?: readonly string[] | undefined;
};

/** Opens `url` in Chromium, for `runBot`. Whoever calls this must `close` it. */
export async function browserApp(
  url: string | URL,
  options: BrowserAppOptions = {},
): Promise<App & { close(): Promise<void> }> {
  const { forbid, ...given } = options;
  const [session, { PageApp }] = await Promise.all([openSession(url, given), import('./page-app.js')]);
  const app = new PageApp(session, { signal: new AbortController().signal }, forbid);
  return Object.assign(app, { close: () => session.close() });
}

export async function openSession(url: string | URL, given: z.input<typeof schema>): Promise<WebSession> {
  if (!/^https?:\/\//i.test(String(url)) || !URL.canParse(String(url))) {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'Give the address of a page, such as http://127.0.0.1:3000.',
    );
  }
  const [{ WebSession }, { settings }, { validate }] = await Promise.all([
    import('../session.js'),
    import('../settings.js'),
    import('../../../symbols/validate.js'),
  ]);
  return WebSession.open({
    url: new URL(url),
    settings: validate(settings, given, ['options']),
    directory: '.',
  });
}
