/** STOMP 1.2 frames. stompjs cuts the stream; its escaping is not used, for it misreads `\\n` and leaves names bare. */
import { isUtf8 } from 'node:buffer';
import type { Parser } from '@stomp/stompjs';
import { MESSAGE_LIMIT, refuseLineBreak, tooLarge } from '../../symbols/messaging/index.js';

export type Headers = readonly (readonly [string, string])[];

export interface Frame {
  readonly command: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\r': '\\r', '\n': '\\n', ':': '\\c' };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

/** Text where that is possible, so that a WebSocket sends a text message. Of two headers of one name, the first counts. */
export function encode(command: string, headers: Headers, body: string | Buffer = ''): string | Buffer {
  // CONNECT has no escapes, and no frame has one for NUL.
  const escape = (text: string): string =>
    refuseLineBreak(
      command === 'CONNECT' ? text : text.replace(/[\\\r\n:]/g, (plain) => ESCAPES[plain]!),
      'A header',
    );
  const length: Headers = body.length > 0 ? [['content-length', String(Buffer.byteLength(body))]] : [];
  const head = [command, ...[...length, ...headers].map((pair) => pair.map(escape).join(':')), '', ''].join(
    '\n',
  );
  const frame = Buffer.concat([Buffer.from(head), Buffer.from(body), Buffer.of(0)]);
  return isUtf8(frame) ? frame.toString() : frame;
}

/** @internal Gives a function from each chunk of a stream to the frames that it completes. */
export function decoder(StompParser: typeof Parser): (chunk: Buffer) => Frame[] {
  const frames: Frame[] = [];
  let pending = 0;
  const parser = new StompParser(
    ({ command = '', headers, binaryBody }) => {
      const unescape = (text: string): string =>
        command === 'CONNECTED' ? text : text.replace(/\\[\\rnc]/g, (escaped) => UNESCAPES[escaped]!);
      const pairs = headers.map(([name, value]) => [unescape(name), unescape(value)] as const);
      frames.push({
        command,
        headers: Object.fromEntries(pairs.reverse()),
        body: Buffer.from(binaryBody ?? []),
      });
      pending = 0;
    },
    () => undefined,
  );
  return (chunk) => {
    if ((pending += chunk.length) > MESSAGE_LIMIT) throw tooLarge('A frame');
    parser.parseChunk(new Uint8Array(chunk).buffer);
    return frames.splice(0);
  };
}
