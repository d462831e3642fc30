/** Sorts the ways in which a load can go wrong: the system's answer is a failure, and no answer at all an error. */
import { messageOf, StateglassError } from '../../errors.js';
import type { Outcome } from '../../symbols/index.js';
import type { Tab } from './tab.js';

const NO_WAY_THERE =
  /net::ERR_(CONNECTION_REFUSED|CONNECTION_TIMED_OUT|NAME_NOT_RESOLVED|ADDRESS_UNREACHABLE|INTERNET_DISCONNECTED|NETWORK_CHANGED)/;

/** The error for one of Chromium's network errors, unless that is the system's answer. */
export function unreachable(text: string, url: URL): StateglassError | undefined {
  const [code] = NO_WAY_THERE.exec(text) ?? [];
  if (code)
    return new StateglassError(
      'SYSTEM_UNREACHABLE',
      `${url.origin} cannot be reached (${code}). Is the system running?`,
    );
  const [refusal] = /net::ERR_(CERT_\w+|SSL_\w+|UNSAFE_PORT)/.exec(text) ?? [];
  if (!refusal) return undefined;
  const advice = refusal.includes('CERT') ? ' To accept any certificate, set "insecure: true".' : '';
  return new StateglassError('SYSTEM_ERROR', `The browser refuses ${url.origin} (${refusal}).${advice}`);
}

/** Carries out a navigation that has been begun, towards `url`. */
export async function navigation(tab: Tab, url: URL, begun: Promise<unknown>): Promise<Outcome> {
  tab.frame = tab.page.mainFrame();
  try {
    await begun;
    return undefined;
  } catch (thrown) {
    const message = messageOf(thrown);
    if (message.includes('interrupted by another navigation')) return undefined;
    const [code] = /net::\w+|Download is starting/.exec(message) ?? [];
    const error = code ? unreachable(code, url) : thrown;
    if (error) throw error as Error;
    await tab.settle();
    return { failure: `the page did not load (${code})` };
  }
}

export async function goTo(tab: Tab, url: URL): Promise<Outcome> {
  if (!/^https?:$/.test(url.protocol))
    throw new StateglassError(
      'INVALID_PROJECT',
      `The browser opens http and https URLs, and no ${url.protocol} ones.`,
    );
  const address = Object.assign(new URL(url), { username: '', password: '' });
  return navigation(tab, url, tab.page.goto(address.href, { waitUntil: 'commit' }));
}
