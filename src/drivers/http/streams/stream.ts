/**
 * One response that is a stream. It is read in two ways at once: as events for `receive`, and as one body for
 * expressions. Each way has its own limit, and passing that is an error only for a step that reads that way.
 */
import { EvaluationFailure, parseJson, type Message } from '../../../expressions/index.js';
import { showMessage, systemError, type Query } from '../../../symbols/index.js';
import { Pending } from '../../../symbols/pending.js';
import {
  Mailbox,
  MESSAGE_LIMIT,
  SILENCE,
  tooLarge,
  within,
  type Timing,
} from '../../shared/messaging/index.js';
import { warnInQuery } from '../../shared/warnings.js';
import { expandAsItComes } from '../content/compression.js';
import { toMessage, type HttpMessage } from '../content/incoming.js';
import type { OpenStream, Request, Response } from '../transport.js';
import { parserOf, type Format } from './formats.js';
import type { OpenBody } from './open-body.js';

/** How long a stream that nothing asks for is taken for a download. */
const SHORT_STREAM = 1000;

type Fields = Record<string, unknown>;
type Whole = HttpMessage & { readonly data?: unknown };

export class Stream {
  readonly mailbox: Mailbox;
  /** Settles when nothing more comes, for whatever reason. */
  readonly ended: Promise<void>;
  readonly #request: Request;
  readonly #response: Response;
  readonly #body: OpenBody;
  readonly #format: Format;
  /** The body so far, expanded; or why there is none. */
  #kept: Buffer[] | Error = [];

  constructor(request: Request, response: Response, { body, format }: OpenStream, timing: Timing) {
    this.#request = request;
    this.#response = response;
    this.#body = body;
    this.#format = format;
    this.mailbox = new Mailbox(timing);
    this.ended = this.#read();
  }

  /** The response with its body, for which it waits as long as the request's `timeout`. */
  async whole(fields: Fields, query: Query): Promise<Whole> {
    const { method, url, timeout } = this.#request;
    const isOpen = (await within(this.ended, timeout, query.signal)) === SILENCE;
    if (this.#kept instanceof Error) throw this.#kept;
    const { status, headers } = this.#response;
    const unfinished = isOpen ? { unfinished: 'timeout' } : this.#body.isCut && { unfinished: 'closed' };
    if (isOpen && headers['content-length'] === undefined) {
      const what = `The stream of ${method} ${url.pathname} did not end within ${timeout} ms, so its body is what had come by then.`;
      const advice = 'Take its events with "receive", which does not wait for the end.';
      warnInQuery(query, `${what} ${advice}`, 'endless stream');
    }
    const bytes = Buffer.concat(this.#kept);
    const read = toMessage(
      { headers: { 'content-type': headers['content-type'] }, bytes },
      { ...fields, ...unfinished },
      status,
    );
    let data: { value: unknown } | undefined;
    const get = (): unknown => (data ??= { value: this.#lastData(bytes) }).value;
    return Object.defineProperty({ ...read, headers }, 'data', { get });
  }

  /** Waits a moment for the end, on which later steps may count, unless one of this step's streams has stayed open. */
  async awaitShortEnd(step: { staysOpen: boolean }, query: Query): Promise<void> {
    const { method, url, timeout } = this.#request;
    if (
      step.staysOpen ||
      (await within(this.ended, Math.min(timeout, SHORT_STREAM), query.signal)) !== SILENCE
    )
      return;
    step.staysOpen = true;
    const what = `${method} ${url.pathname} answers with a stream that stays open, so the next step does not wait for its end.`;
    const advice = `To wait for it, add "stream: false". If it is meant to stay open, add "stream: ${this.#format}".`;
    warnInQuery(query, `${what} ${advice}`, 'unasked stream');
  }

  /** The response with a body that is `Pending` until something reads it. From then on it does not change. */
  head(fields: Fields): Message {
    let whole: Whole | undefined;
    const wait = async (query: Query): Promise<void> => {
      const message = await this.whole(fields, query);
      whole ??= message;
      query.trace('received', () => showMessage({ text: message.text }));
    };
    const arrived = (): Whole => {
      if (!whole) throw new Pending('The body of the stream', wait);
      return whole;
    };
    const uncut = (): Whole => {
      if (arrived().fields.unfinished !== 'closed') return arrived();
      throw new EvaluationFailure('The connection closed before the end of the stream.');
    };
    const later = {
      size: { get: () => uncut().fields.size, enumerable: true },
      hex: { get: () => uncut().fields.hex },
      unfinished: { get: () => arrived().fields.unfinished },
    };
    const { status, headers } = this.#response;
    return Object.defineProperties(
      { status, headers, fields: Object.defineProperties({ ...fields }, later) },
      {
        text: { get: () => uncut().text, enumerable: true },
        data: { get: () => uncut().data },
      },
    );
  }

  /** Says whether the server closed its side too, within `timeout`. */
  async close(timeout: number): Promise<boolean> {
    const [ending] = await Promise.all([within(this.ended, timeout), this.#body.hangUp(timeout)]);
    this.#body.finish(true);
    await this.ended;
    return ending !== SILENCE;
  }

  async #read(): Promise<void> {
    const { status, headers } = this.#response;
    let wantsEvents = true;
    const parser = parserOf(this.#format, headers, (event) => {
      wantsEvents &&= this.mailbox.put({ ...event, status });
    });
    const parse = (work: () => void): void => {
      try {
        if (wantsEvents) work();
      } catch (thrown) {
        wantsEvents = false;
        this.mailbox.break(thrown);
      }
    };
    let size = 0;
    try {
      for await (const chunk of expandAsItComes(this.#body, headers['content-encoding'])) {
        parse(() => parser.push(chunk));
        if ((size += chunk.length) > MESSAGE_LIMIT) this.#kept = tooLarge('The response');
        if (Array.isArray(this.#kept)) this.#kept.push(chunk);
        else if (!wantsEvents) return;
      }
      if (!this.#body.isCut) parse(() => parser.end());
      this.mailbox.close(this.#body.isCut ? { unfinished: 'closed' } : {});
    } catch (thrown) {
      this.#kept = systemError(thrown, 'A stream');
      this.mailbox.break(this.#kept);
    } finally {
      this.#body.destroy();
    }
  }

  /** The data of the last event that is JSON. A stream may end with one that is not, such as `[DONE]`. */
  #lastData(bytes: Buffer): unknown {
    const texts: string[] = [];
    const parser = parserOf(this.#format, this.#response.headers, ({ text }) => texts.push(text));
    parser.push(bytes);
    parser.end();
    const last = texts.findLast((text) => parseJson(text) !== undefined);
    return last === undefined ? undefined : parseJson(last);
  }
}
