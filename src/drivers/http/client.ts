import { showMessage, type Connection, type Outcome, type Query } from '../../symbols/index.js';
import { ended } from '../shared/messaging/index.js';
import { authenticate, type Channel } from './auth/index.js';
import { Tokens } from './auth/oauth2.js';
import { NoToken } from './auth/token.js';
import { unusedCredentials } from './auth/unused.js';
import { toMessage, whyUnread } from './content/incoming.js';
import { Cookies } from './cookies.js';
import { reread, showSent } from './headers.js';
import { Pool, type Transmit } from './pool.js';
import { redirected, type Call } from './redirect.js';
import type { HttpEndpoint } from './settings.js';
import { socketsOf } from './socket.js';
import { Stream } from './streams/stream.js';
import { Streams } from './streams/streams.js';
import { NoResponse, UnfinishedResponse, type OpenStream, type Request, type Response } from './transport.js';
import { warnInQuery } from '../shared/warnings.js';

const REDIRECT_LIMIT = 20;

/** Sockets are kept alive across queries; cookies, tokens and streams are not. */
export class HttpClient implements Connection {
  readonly endpoint: HttpEndpoint;
  readonly origin: string;
  readonly streams = new Streams();
  readonly #open: ReturnType<typeof socketsOf>;
  /** By origin. */
  readonly #pools = new Map<string, Pool>();
  #cookies = new Cookies();
  readonly #tokens = new Tokens();
  /** Warnings that wait for the first query. */
  readonly #unused: string[];

  constructor(endpoint: HttpEndpoint) {
    this.endpoint = endpoint;
    this.origin = endpoint.url.origin;
    this.#open = socketsOf(endpoint);
    this.#unused = unusedCredentials(endpoint);
  }

  reset(query: Query): void {
    for (const message of this.#unused.splice(0)) warnInQuery(query, message);
    this.#cookies = new Cookies();
    this.#tokens.forget();
    for (const pool of this.#pools.values()) pool.reset();
  }

  cleanup(query: Query): Promise<void> {
    return this.streams.close(undefined, query);
  }

  async close(): Promise<void> {
    await this.#tokens.settled();
    await Promise.all([...this.#pools.values()].map((pool) => pool.close()));
  }

  /** Any status passes. A response that does not come, or does not end, fails. `read` makes the last message of it. */
  async send(
    call: Call,
    follow: boolean,
    query: Query,
    read: typeof toMessage = toMessage,
  ): Promise<Outcome> {
    query.message = undefined;
    const { auth } = call;
    try {
      for (let redirects = 0; redirects <= REDIRECT_LIMIT; redirects++) {
        const response = await (call.auth
          ? authenticate(call, call.auth, this.#channel(call, query))
          : this.#exchange(call, call.cookies, query));
        if (response.stream) return await this.#openStream(call, response, response.stream, query);
        query.receive(read(response, this.#fields(call), response.status));
        const unread = whyUnread(response);
        if (unread) warnInQuery(query, `A response from ${call.url.origin} ${unread}`);
        if (response.status === 401 && auth && auth !== 'none' && !call.auth)
          warnInQuery(
            query,
            `${call.url.origin} answered 401. Credentials do not follow a redirect to another origin.`,
          );
        const next = follow ? redirected(call, response) : undefined;
        if (!next) return undefined;
        call = next;
      }
      return { failure: `more than ${REDIRECT_LIMIT} redirects` };
    } catch (thrown) {
      if (thrown instanceof NoResponse) return ended(query, thrown.status, thrown.message);
      if (thrown instanceof UnfinishedResponse) {
        const { response, why } = thrown;
        const message = toMessage(response, { ...this.#fields(call), unfinished: why }, response.status);
        query.receive(why === 'closed' ? { ...message, status: why } : message);
        return { failure: thrown.message };
      }
      if (!(thrown instanceof NoToken)) throw thrown;
      query.receive(thrown.refusal);
      return { failure: thrown.message };
    }
  }

  #fields({ url }: Call): Record<string, unknown> {
    return { url: url.href, cookies: this.#cookies.valuesFor(url) };
  }

  async #openStream(call: Call, response: Response, open: OpenStream, query: Query): Promise<Outcome> {
    const { status, headers } = response;
    const fields = this.#fields(call);
    const stream = new Stream(call, response, open, this.endpoint.settings);
    this.streams.add(stream, call.streamName);
    const hasLength = headers['content-length'] !== undefined;
    if (!hasLength && !call.awaitsEnd) {
      if (call.unasked) await stream.awaitShortEnd(call.unasked, query);
      query.message = stream.head(fields);
      return query.trace('received', () => showMessage({ status, headers, fields, text: '' }));
    }
    const message = await stream.whole(fields, query);
    const why = message.fields.unfinished;
    if (why === 'closed' || (why === 'timeout' && hasLength)) throw new UnfinishedResponse(response, why);
    return query.receive(message);
  }

  #channel({ url, cookies }: Call, query: Query): Channel {
    return {
      query,
      tokens: this.#tokens,
      exchange: (request) => this.#exchange(request, cookies, query),
      askIssuer: (request, asker) => this.#exchange(request, undefined, asker),
      onOneSocket: (work) =>
        this.#pool(url).onOneSocket((transmit) =>
          work((request) => this.#exchange(request, cookies, query, transmit)),
        ),
    };
  }

  #pool({ origin }: URL): Pool {
    if (!this.#pools.has(origin)) this.#pools.set(origin, new Pool(() => this.#open(origin)));
    return this.#pools.get(origin)!;
  }

  async #exchange(
    request: Request,
    given: Call['cookies'],
    query: Query,
    transmit: Transmit = this.#pool(request.url).transmit,
  ): Promise<Response> {
    const { method, url, headers, body } = request;
    const cookies = this.#cookies; // a refresh may outlast its query
    const cookie = headers.has('cookie') ? '' : cookies.header(url, given);
    if (given && headers.has('cookie'))
      warnInQuery(query, 'The "cookies" of a request are not sent, because it has a "Cookie" header.');
    query.trace('sent', () =>
      showSent(
        `${method} ${url.href}`,
        cookie ? new Map(headers).set('cookie', reread(cookie)) : headers,
        body,
      ),
    );
    const response = await transmit(cookie ? { ...request, cookie } : request, query);
    for (const setCookie of response.setCookies) {
      const refused = cookies.store(setCookie, url);
      if (!refused) continue;
      const { name, reason } = refused;
      const message = `The cookie "${name}" from ${url.origin} is dropped, as a browser would drop it. ${reason}.`;
      warnInQuery(query, message, reason);
    }
    return response;
  }
}
