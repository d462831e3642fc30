/** The frames of STOMP 1.2. stompjs is not used: it misreads the escape `\\n`, and leaves header names unescaped. */
import { isUtf8 } from 'node:buffer';
import { StateglassError } from '../../errors.js';
import { badFrame, Framer, MESSAGE_LIMIT, refuseLineBreak, tooLarge } from '../shared/messaging/index.js';

export type Headers = readonly (readonly [string, string])[];

export interface Frame {
  readonly command: string;
  /** Of two headers of one name, the first counts. */
  readonly headers: Readonly<Record<string, string>>;
  /** All of them, as they came. */
  readonly pairs: Headers;
  readonly body: Buffer;
}

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\r': '\\r', '\n': '\\n', ':': '\\c' };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

/** Text where that is possible, so that a WebSocket sends a text message. Of two headers of one name, the first counts. */
export function encode(
  command: string,
  headers: Headers,
  body: string | Buffer = '',
  withLength: boolean = true,
): string | Buffer {
  if (!withLength && body.includes('\0'))
    throw new StateglassError(
      'SYSTEM_ERROR',
      'The body holds a NUL, which would end a frame that has no content-length. Send it with "contentLength: true".',
    );
  // CONNECT has no escapes, and no frame has one for NUL.
  const escape = (text: string): string =>
    refuseLineBreak(
      command === 'CONNECT' ? text : text.replace(/[\\\r\n:]/g, (plain) => ESCAPES[plain]!),
      'A header',
    );
  const length: Headers =
    withLength && body.length > 0 ? [['content-length', String(Buffer.byteLength(body))]] : [];
  const head = [command, ...[...length, ...headers].map((pair) => pair.map(escape).join(':')), '', ''].join(
    '\n',
  );
  const frame = Buffer.concat([Buffer.from(head), Buffer.from(body), Buffer.of(0)]);
  return isUtf8(frame) ? frame.toString() : frame;
}

/** Gives a function from each chunk of a stream to the frames that it completes. */
export function decoder(): (chunk: Buffer) => Frame[] {
  const framer = new Framer({ delimiter: '\0' });
  /** A frame whose `content-length` says that the NULs so far belong to its body. */
  let open: { head: Frame; body: Buffer; filled: number } | undefined;
  return (chunk) =>
    framer.push(chunk).flatMap((piece) => {
      if (open) {
        if (open.filled + piece.length > open.body.length)
          throw badFrame('STOMP', 'a body is longer than its content-length.');
        open.filled += piece.copy(open.body, open.filled);
      } else {
        const head = parse(piece);
        const length = Number(head.headers['content-length'] ?? 0);
        if (!Number.isInteger(length) || length <= head.body.length) return [head];
        if (length > MESSAGE_LIMIT) throw tooLarge('A frame');
        const body = Buffer.alloc(length);
        open = { head, body, filled: head.body.copy(body) };
      }
      if (open.filled++ < open.body.length) return [];
      const frame = { ...open.head, body: open.body };
      open = undefined;
      return [frame];
    });
}

/** Line breaks before a frame are heart-beats. */
function parse(bytes: Buffer): Frame {
  const start = Math.max(
    0,
    bytes.findIndex((byte) => byte !== 0x0a && byte !== 0x0d),
  );
  const blank = /\r?\n\r?\n/.exec(bytes.toString('latin1', start));
  if (!blank) throw badFrame('STOMP', 'a frame has no empty line after its headers.');
  const [command, ...lines] = bytes.toString('utf8', start, start + blank.index).split(/\r?\n/) as [
    string,
    ...string[],
  ];
  const unescape = (text: string): string =>
    command === 'CONNECTED' ? text : text.replace(/\\[\\rnc]/g, (escaped) => UNESCAPES[escaped]!);
  const pairs = lines.map((line) => {
    const [name, ...value] = line.split(':');
    return [unescape(name!), unescape(value.join(':'))] as const;
  });
  return {
    command,
    headers: Object.fromEntries(pairs.toReversed()),
    pairs,
    body: bytes.subarray(start + blank.index + blank[0].length),
  };
}
