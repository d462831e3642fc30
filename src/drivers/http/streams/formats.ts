/** Which responses are streams, and how their bytes become events. */
import { createParser } from 'eventsource-parser';
import { z } from 'zod';
import type { Message } from '../../../expressions/index.js';
import { Framer, MESSAGE_LIMIT, tooLarge } from '../../shared/messaging/index.js';
import { decodeText } from '../content/charset.js';
import { unknownCoding } from '../content/compression.js';
import { parameterOf, single, type ReceivedHeaders } from '../headers.js';

export const streamSchema = z
  .literal(['events', 'lines', false])
  .describe('Reads the response as server-sent events, as lines, or as no stream, whatever its type.');

export type Format = 'events' | 'lines';

const EVENTS = /^text\/event-stream\s*(;|$)/i;
const LINES =
  /^(application|text)\/([^;]*\+)?(x-)?(nd-?json|jsonl|json-?lines|json-seq|json-stream|stream\+json)\s*(;|$)/i;
/** The other statuses of success have no body, or a part of one. */
const STATUSES = new Set([200, 201, 202, 203, 207]);

/** `asked` is the request's `stream`. Nothing if the response is no stream. */
export function formatOf(
  asked: z.output<typeof streamSchema> | undefined,
  status: number,
  headers: ReceivedHeaders,
): Format | undefined {
  const format = asked ?? formatOfType(single(headers['content-type']) ?? '');
  return format && STATUSES.has(status) && unknownCoding(headers['content-encoding']) === undefined
    ? format
    : undefined;
}

function formatOfType(type: string): Format | undefined {
  if (EVENTS.test(type)) return 'events';
  return LINES.test(type) || (/^application\/json\s*;/i.test(type) && parameterOf(type, 'stream'))
    ? 'lines'
    : undefined;
}

export type Event = Message & { readonly text: string };

/** Both methods throw if an event passes the limit of a message. */
export interface Parser {
  push(chunk: Buffer): void;
  /** The stream has ended in good order. */
  end(): void;
}

export function parserOf(format: Format, headers: ReceivedHeaders, emit: (event: Event) => void): Parser {
  return format === 'events' ? eventParser(emit) : lineParser(single(headers['content-type']), emit);
}

/** As in a browser, the text is UTF-8, an id holds until the next, and an event with no blank line after it is dropped. */
function eventParser(emit: (event: Event) => void): Parser {
  const decoder = new TextDecoder();
  let lastId = '';
  let endedWithCr = false;
  const parser = createParser({
    maxBufferSize: MESSAGE_LIMIT,
    onEvent: ({ event = 'message', id = lastId, data }) =>
      emit({ text: data, fields: { event, id: (lastId = id) || null } }),
    onError({ type }) {
      if (type === 'max-buffer-size-exceeded') throw tooLarge('An event');
    },
  });
  return {
    push(chunk) {
      const decoded = decoder.decode(chunk, { stream: true });
      if (decoded === '') return;
      // The library holds a last CR back until it sees whether an LF follows, which would delay the event.
      const text = endedWithCr && decoded.startsWith('\n') ? decoded.slice(1) : decoded;
      endedWithCr = text.endsWith('\r');
      parser.feed(endedWithCr ? `${text}\n` : text);
    },
    end: () => undefined,
  };
}

/** Starts each record of `application/json-seq` (RFC 7464). */
const RECORD_SEPARATOR = 0x1e;

/** A blank line only keeps the connection alive. */
function lineParser(type: string | undefined, emit: (event: Event) => void): Parser {
  const framer = new Framer('lf');
  const emitAll = (lines: Buffer[]): void => {
    for (const line of lines) {
      const text = decodeText(line.subarray(line[0] === RECORD_SEPARATOR ? 1 : 0), type);
      if (text.trim() !== '') emit({ text });
    }
  };
  return { push: (chunk) => emitAll(framer.push(chunk)), end: () => emitAll(framer.rest()) };
}
