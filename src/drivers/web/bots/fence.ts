import type { WebSession } from '../session.js';

/**
 * Keeps every window and frame of the session's browser on its origin, also through redirects. A document from elsewhere
 * is never asked for: it gets "204 No Content", which leaves the page as it was. So the browser must be ours alone.
 */
export async function fenceIn(
  session: WebSession,
  signal: AbortSignal,
  onBlocked: (url: URL) => void,
): Promise<void> {
  await session.prepare({ signal }, async (_, { context }) => {
    const devTools = await context.browser()!.newBrowserCDPSession();
    devTools.on('Fetch.requestPaused', ({ requestId, request }) => {
      const url = new URL(request.url);
      const isHome = url.origin === session.url.origin;
      if (!isHome) onBlocked(url);
      const answered = isHome
        ? devTools.send('Fetch.continueRequest', { requestId })
        : devTools.send('Fetch.fulfillRequest', { requestId, responseCode: 204 });
      answered.catch(() => undefined); // its window has closed
    });
    await devTools.send('Fetch.enable', { patterns: [{ resourceType: 'Document' }] });
  });
}
