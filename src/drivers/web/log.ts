/** What the pages of one query wrote to the console and asked of the network. */
import type { BrowserContext, Request } from 'playwright-core';
import type { Attachment } from '../../symbols/index.js';

const MOST_ENTRIES = 2000;
const LONGEST_ENTRY = 2000;

export interface LogEntry {
  /** An `exception` is one that the page did not catch. A `failedRequest` has no answer, or a status from 400. */
  readonly kind: 'console' | 'exception' | 'request' | 'failedRequest';
  readonly text: string;
}

export class Log {
  /** The latest ones, oldest first. */
  readonly entries: LogEntry[] = [];
  onEntry: ((entry: LogEntry) => void) | undefined;

  listenTo(context: BrowserContext): void {
    const line = (request: Request, result: unknown): string =>
      `${request.method()} ${request.url()} ${String(result)}`;
    context.on('console', (message) => this.#add('console', `${message.type()}: ${message.text()}`));
    context.on('weberror', (event) => this.#add('exception', `uncaught: ${event.error().message}`));
    context.on('response', (response) =>
      this.#add(
        response.status() < 400 ? 'request' : 'failedRequest',
        line(response.request(), response.status()),
      ),
    );
    context.on('requestfailed', (request) => {
      const reason = request.failure()?.errorText;
      this.#add(reason === 'net::ERR_ABORTED' ? 'request' : 'failedRequest', line(request, reason));
    });
  }

  #add(kind: LogEntry['kind'], text: string): void {
    const entry = { kind, text: text.length > LONGEST_ENTRY ? `(${text.length} characters left out)` : text };
    if (this.entries.push(entry) > MOST_ENTRIES) this.entries.shift();
    this.onEntry?.(entry);
  }

  attachments(): Attachment[] {
    const file = (name: string, ...kinds: LogEntry['kind'][]): Attachment => ({
      name,
      mediaType: 'text/plain',
      content: this.entries.flatMap(({ kind, text }) => (kinds.includes(kind) ? [`${text}\n`] : [])).join(''),
    });
    return [file('console.log', 'console', 'exception'), file('network.log', 'request', 'failedRequest')];
  }
}
