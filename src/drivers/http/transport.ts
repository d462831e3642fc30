/** One request and its response on the wire. It knows nothing of cookies, credentials or redirects. */
import type { Dispatcher } from 'undici';
import { StateglassError } from '../../errors.js';
import { wasClosed } from '../../symbols/index.js';
import { MESSAGE_LIMIT, tooLarge } from '../shared/messaging/index.js';
import type { Incoming } from './content/incoming.js';
import {
  fromWire,
  headersTooLarge,
  refuseControl,
  valueToWire,
  type HeaderMap,
  type ReceivedHeaders,
} from './headers.js';
import type { Socket } from './socket.js';
import type { Format } from './streams/formats.js';
import { OpenBody } from './streams/open-body.js';

export interface Request {
  readonly method: string;
  readonly url: URL;
  readonly headers: HeaderMap;
  /** A `Cookie` header beside `headers`, with one character for each byte. */
  readonly cookie?: string;
  readonly body: string | Buffer | undefined;
  readonly timeout: number;
  /** Says whether a response is a stream. Without it, none is. */
  readonly formatOf?: (status: number, headers: ReceivedHeaders) => Format | undefined;
}

export interface Response extends Incoming {
  readonly status: number;
  /** The `Set-Cookie` headers, with one character for each byte. */
  readonly setCookies: readonly string[];
  /** A stream is handed over with its headers: `bytes` is empty, and the connection is in use until `body` closes. */
  readonly stream?: OpenStream;
}

export interface OpenStream {
  readonly format: Format;
  readonly body: OpenBody;
}

/** The system gave no response. That is a failure, not an error. */
export class NoResponse extends Error {
  readonly status: 'silence' | 'closed';
  /** Whether a part of the response came. */
  readonly hadBegun: boolean;

  constructor(status: 'silence' | 'closed', reason: string, hadBegun: boolean) {
    super(reason);
    this.status = status;
    this.hadBegun = hadBegun;
  }

  static closed(hadBegun: boolean): NoResponse {
    return new NoResponse('closed', 'the system closed the connection', hadBegun);
  }
}

/** The status and the headers came, and the body did not end. That too is a failure. */
export class UnfinishedResponse extends Error {
  /** It has no bytes. */
  readonly response: Response;
  readonly why: 'timeout' | 'closed';

  constructor(response: Response, why: 'timeout' | 'closed') {
    super(
      why === 'closed'
        ? 'the response began, but the connection closed before its end'
        : 'the response began, but did not end in time (for a stream of another type, give "stream")',
    );
    this.response = response;
    this.why = why;
  }
}

const NO_BYTES = Buffer.alloc(0);

/** Uses undici's callbacks, which spares a stream and an `AbortController` per request. */
export function transmit(socket: Socket, request: Request, signal: AbortSignal): Promise<Response> {
  const { method, url, cookie, body, timeout } = request;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const options = {
      origin: url.origin,
      path: url.pathname + url.search,
      method,
      headers: headersOf(request.headers, cookie),
      body,
    };
    const chunks: Buffer[] = [];
    let [size, status, hasBegun, settled] = [0, 0, false, false];
    let headers: ReceivedHeaders;
    let controller: Dispatcher.DispatchController | undefined;
    let timer: NodeJS.Timeout | undefined;
    let open: OpenBody | undefined;

    const settle = (): void => {
      settled = true;
      clearTimeout(timer);
      signal.removeEventListener('abort', interrupt);
    };
    const responseOf = (bytes: Buffer): Response => {
      const setCookie = headers['set-cookie'];
      const setCookies = setCookie === undefined ? [] : [setCookie].flat();
      return { status, setCookies, headers: fromWire(headers), bytes };
    };
    const succeed = (response: Response): void => {
      settle();
      resolve(response);
    };
    const fail = (error: Error): void => {
      if (settled) return;
      settle();
      if (status < 200 || !(error instanceof NoResponse)) reject(error);
      else
        reject(
          new UnfinishedResponse(responseOf(NO_BYTES), error.status === 'closed' ? 'closed' : 'timeout'),
        );
      controller?.abort(error);
    };
    const interrupt = (): void => fail(signal.reason as Error);
    // On a busy machine the response may lie unread when the timer is due, so the sockets get one more turn.
    const giveUp = (): unknown =>
      setImmediate(fail, new NoResponse('silence', `no response within ${timeout} ms`, hasBegun));

    signal.addEventListener('abort', interrupt);
    socket.dispatcher.dispatch(options, {
      // The time counts from here: a connection that cannot be made is an error, and no silence of the system.
      onRequestStart(started) {
        controller = started;
        if (settled) started.abort(signal.reason as Error);
        else timer ??= setTimeout(giveUp, timeout);
      },
      onRequestUpgrade(_, statusCode, received, upgraded) {
        upgraded.destroy();
        [status, headers] = [statusCode, received];
        succeed(responseOf(NO_BYTES));
      },
      onResponseStarted() {
        hasBegun = true;
      },
      onResponseStart(_, statusCode, received) {
        status = statusCode;
        headers = received;
        const format = method !== 'HEAD' && request.formatOf?.(status, headers);
        if (!format) return;
        open = new OpenBody(socket.hangUp);
        succeed({ ...responseOf(NO_BYTES), stream: { format, body: open } });
      },
      onResponseData(_, chunk) {
        if (open) open.add(chunk);
        else if ((size += chunk.length) > MESSAGE_LIMIT) fail(tooLarge('The response'));
        else chunks.push(chunk);
      },
      onResponseEnd() {
        if (open) open.finish(false);
        else succeed(responseOf(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)));
      },
      onResponseError(_, error) {
        const wasSent = controller !== undefined;
        controller = undefined;
        const cause = explained(error, wasSent, hasBegun);
        if (open && cause instanceof NoResponse) open.finish(true);
        else if (open) open.destroy(cause);
        // These have no body, yet undici misses one if they have a Content-Length.
        else if (status === 204 || status === 304) succeed(responseOf(NO_BYTES));
        else fail(cause);
      },
    });
  });
}

/** Names and values in turn. Of a name that is there twice, a `ProxyAgent` would keep one, so a list stays a list. */
function headersOf(headers: HeaderMap, cookie: string | undefined): string[] {
  const wire: (string | string[])[] = [];
  for (const [name, values] of headers) {
    const write = (value: string): string => valueToWire(name, value);
    if (typeof values === 'string') wire.push(name, write(values));
    else if (values.length > 0) wire.push(name, values.length === 1 ? write(values[0]!) : values.map(write));
  }
  if (cookie !== undefined) wire.push('cookie', refuseControl('cookie', cookie));
  return wire as string[];
}

const UNSENDABLE = /^UND_ERR_(INVALID_ARG|NOT_SUPPORTED|REQ_CONTENT_LENGTH_MISMATCH)$/;
const NO_TLS = /^ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG)$/;

/** Tells what the system did from what undici refuses to do. */
function explained(error: NodeJS.ErrnoException, wasSent: boolean, hadBegun: boolean): Error {
  const { code = '', message } = error;
  const ours = (words: string): Error => new StateglassError('SYSTEM_ERROR', words, { cause: error });
  if (UNSENDABLE.test(code)) return ours(`This request cannot be sent: ${message.replace(/\.$/, '')}.`);
  if (NO_TLS.test(code)) return ours('The server does not speak TLS. Should its URL start with http://?');
  if (code === 'UND_ERR_HEADERS_OVERFLOW') return headersTooLarge('response');
  if (!wasSent) return error;
  if (/^bad (response|upgrade)$/.test(message))
    return ours('The server sent the status 100 or 101 unasked, and what follows that cannot be read.');
  // undici gives no code to a body in chunks that ends early.
  const isCutShort = code === 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH' || message.includes('Invalid EOF state');
  return isCutShort || wasClosed(error) ? NoResponse.closed(hadBegun) : error;
}
