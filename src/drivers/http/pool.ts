/**
 * Chooses a connection for each request to one origin.
 *
 * A server may close an idle connection just as a request is sent on it. That looks the same as a server that reads the
 * request and hangs up, so only a new connection shows which it was. Hence:
 * - A request that changes nothing (RFC 9110, section 9.2.1) uses an old connection, and is repeated if that closes.
 * - Any other request is never repeated, and gets a new connection. That is too slow for a long run, so after
 *   `FIRST_CHANGES` of them later queries use old ones. If one closes, the error has the whole query run again.
 * - Once a request has met a closed connection, each gets a new one. So neither repetition happens again.
 */
import { StateglassError } from '../../errors.js';
import { wasClosed, type Query } from '../../symbols/index.js';
import { single } from './headers.js';
import type { Socket } from './socket.js';
import type { OpenBody } from './streams/open-body.js';
import { NoResponse, transmit, type Request, type Response } from './transport.js';
import { warnInQuery } from '../shared/warnings.js';

/** PUT and DELETE may be repeated without harm, but the second response is not the first. */
export const SAFE = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE']);
export const FIRST_CHANGES = 500;

export type Transmit = (request: Request, query: Query) => Promise<Response>;

export class Pool {
  readonly #open: () => Socket;
  readonly #all = new Set<Socket>();
  readonly #idle: Socket[] = [];
  #opened = 0;
  #changes = 0;
  #reusesForChanges = false;
  #hasMetClosed = false;

  constructor(open: () => Socket) {
    this.#open = open;
  }

  /** Called between queries. A single query, as `stateglass run` has it, is thus never one to run again. */
  reset(): void {
    this.#reusesForChanges = this.#changes >= FIRST_CHANGES;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((socket) => this.#discard(socket)));
  }

  readonly transmit: Transmit = (request, query) => {
    const isSafe = SAFE.has(request.method);
    if (!isSafe) this.#changes++;
    // The steps of `finally` are not run again after an error.
    const mayReuse = isSafe || (this.#reusesForChanges && !query.incidents.isEnding);
    const old = mayReuse && !this.#hasMetClosed && this.#idle.pop();
    return old ? this.#onOld(old, request, query) : this.#on(this.#fresh(), request, query);
  };

  /** Gives `work` a new connection of its own, which is closed afterwards. */
  async onOneSocket<T>(work: (transmit: Transmit) => Promise<T>): Promise<T> {
    const socket = this.#fresh();
    let stream: Response['stream'];
    try {
      return await work(async (request, query) => {
        const response = await transmit(socket, request, query.signal);
        stream = response.stream;
        if (socket.connects() > 1)
          warnInQuery(
            query,
            `${request.url.origin} closed the connection in a handshake that needs it to stay open.`,
          );
        return response;
      });
    } finally {
      if (stream) stream.body.once('close', () => void this.#discard(socket));
      else await this.#discard(socket);
    }
  }

  async #onOld(socket: Socket, request: Request, query: Query): Promise<Response> {
    const connects = socket.connects();
    try {
      const response = await this.#on(socket, request, query);
      if (!isIdleTimeout(response) || socket.connects() !== connects) return response;
      this.#hasMetClosed = true;
    } catch (thrown) {
      if (socket.connects() !== connects) throw thrown;
      // The connection broke before the request was written.
      if (wasClosed(thrown)) return this.#on(this.#fresh(), request, query);
      if (!isUnanswered(thrown)) throw thrown;
    }
    return this.#repeat(request, query);
  }

  async #repeat(request: Request, query: Query): Promise<Response> {
    const { method, url } = request;
    const what = `${url.origin} closed a connection that had been used before, and did not answer ${method} ${url.pathname}.`;
    const next = 'From here on, each request gets a new connection.';
    if (!SAFE.has(method)) {
      const message = `${what} It may have acted on the request, so the query must start again. ${next}`;
      throw new StateglassError('SYSTEM_UNREACHABLE', message);
    }
    const socket = this.#fresh();
    try {
      return await this.#on(socket, request, query);
    } catch (thrown) {
      // The server is gone, and the request may be what ended it.
      throw socket.connects() === 0 && !query.signal.aborted ? NoResponse.closed(false) : thrown;
    } finally {
      if (socket.connects() > 0) warnInQuery(query, `${what} It was sent again. ${next}`, 'repeated request');
    }
  }

  async #on(socket: Socket, request: Request, query: Query): Promise<Response> {
    try {
      const response = await transmit(socket, request, query.signal);
      if (response.stream) this.#lend(socket, response.stream.body);
      else this.#idle.push(socket);
      return response;
    } catch (thrown) {
      this.#hasMetClosed ||= isUnanswered(thrown);
      void this.#discard(socket);
      throw thrown;
    }
  }

  /** A stream has its connection to itself. Afterwards that is used again, unless a newer one has taken its place. */
  #lend(socket: Socket, body: OpenBody): void {
    const opened = this.#opened;
    body.once('close', () => {
      if (body.leftConnectionOpen && opened === this.#opened) this.#idle.push(socket);
      else void this.#discard(socket);
    });
  }

  /** It takes the place of an idle one, for some servers serve one connection at a time. */
  #fresh(): Socket {
    const old = this.#idle.pop();
    if (old) void this.#discard(old);
    const socket = this.#open();
    this.#opened++;
    this.#all.add(socket);
    return socket;
  }

  async #discard(socket: Socket): Promise<void> {
    if (this.#all.delete(socket)) await socket.dispatcher.destroy();
  }
}

const isUnanswered = (thrown: unknown): boolean =>
  thrown instanceof NoResponse && thrown.status === 'closed' && !thrown.hadBegun;

/** Some servers say this before they close an idle connection. */
const isIdleTimeout = ({ status, headers }: Response): boolean =>
  status === 408 && single(headers.connection)?.toLowerCase() === 'close';
