import { CookieJar } from 'tough-cookie';
import { Agent, type Dispatcher } from 'undici';
import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import {
  dictionary,
  duration,
  text,
  wasClosed,
  type Connection,
  type Endpoint,
  type Outcome,
  type Query,
} from '../../symbols/index.js';

const BODY_LIMIT = 16 * 2 ** 20;

export const settings = z.strictObject({
  headers: dictionary(text).optional().describe('Sent with every request.'),
  timeout: duration.default(10_000).describe('How long a whole response may take.'),
});

export interface Request {
  readonly method: string;
  readonly url: URL;
  /** By lower-case name. */
  readonly headers: Map<string, string>;
  readonly body: string | undefined;
  readonly timeout: number;
}

/** Sockets are kept alive across queries; cookies are not. */
export class HttpClient implements Connection {
  readonly endpoint: Endpoint<z.output<typeof settings>>;
  readonly #agent = new Agent({ headersTimeout: 0, bodyTimeout: 0, maxResponseSize: BODY_LIMIT });
  #jar: CookieJar | undefined;

  constructor(endpoint: Endpoint<z.output<typeof settings>>) {
    this.endpoint = endpoint;
  }

  reset(): void {
    this.#jar = undefined;
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }

  /** Any status passes. Silence and a closed connection fail. */
  async send({ method, url, headers, body, timeout }: Request, query: Query): Promise<Outcome> {
    const cookies = this.#jar?.getCookieStringSync(url.href);
    if (cookies && !headers.has('cookie')) headers.set('cookie', cookies);
    query.trace('sent', () =>
      [`${method} ${url.href}`, ...[...headers].map((header) => header.join(': ')), body ?? '']
        .join('\n')
        .trimEnd(),
    );
    query.message = undefined;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, timeout);
    query.signal.addEventListener('abort', abort);
    try {
      const target = { origin: url.origin, path: url.pathname + url.search };
      await this.#receive(
        await this.#agent.request({ ...target, method, headers, body, signal: controller.signal }),
        url,
        query,
      );
      return undefined;
    } catch (thrown) {
      query.signal.throwIfAborted();
      if (controller.signal.aborted) return { failure: `no response within ${timeout} ms` };
      if (wasClosed(thrown)) return { failure: 'the system closed the connection' };
      if ((thrown as NodeJS.ErrnoException).code !== 'UND_ERR_RES_EXCEEDED_MAX_SIZE') throw thrown;
      throw new StateglassError(
        'LIMIT_EXCEEDED',
        `The response is larger than the limit of ${BODY_LIMIT / 2 ** 20} MB.`,
      );
    } finally {
      clearTimeout(timer);
      query.signal.removeEventListener('abort', abort);
    }
  }

  async #receive(
    { statusCode: status, headers, body }: Dispatcher.ResponseData,
    url: URL,
    query: Query,
  ): Promise<void> {
    const text = await body.text();
    for (const cookie of [headers['set-cookie'] ?? []].flat()) {
      (this.#jar ??= new CookieJar()).setCookieSync(cookie, url.href, { ignoreError: true });
    }
    const cookies = Object.fromEntries(
      (this.#jar?.getCookiesSync(url.href) ?? []).map(({ key, value }) => [key, value]),
    );
    query.receive({ status, headers, text, fields: { cookies } });
  }
}
