import * as zlib from 'node:zlib';
import { messageOf } from '../../../errors.js';
import { badFrame, MESSAGE_LIMIT, tooLarge } from '../../shared/messaging/index.js';

export const COMPRESSORS = { gzip: zlib.gzipSync, deflate: zlib.deflateSync, br: zlib.brotliCompressSync };

const LIMIT = { maxOutputLength: MESSAGE_LIMIT };

const EXPANDERS = new Map<string, (bytes: Buffer) => Buffer>([
  ['gzip', (bytes) => zlib.gunzipSync(bytes, LIMIT)],
  ['x-gzip', (bytes) => zlib.gunzipSync(bytes, LIMIT)],
  // Some servers leave out the zlib header that this coding should have.
  ['deflate', (bytes) => ((bytes[0]! & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, LIMIT)],
  ['br', (bytes) => zlib.brotliDecompressSync(bytes, LIMIT)],
]);
/** Node has it from 22.15 on. */
const { zstdDecompressSync } = zlib as { zstdDecompressSync?: typeof zlib.gunzipSync };
if (zstdDecompressSync) EXPANDERS.set('zstd', (bytes) => zstdDecompressSync(bytes, LIMIT));

/** In the order in which they are undone. */
function codingsOf(header: string | string[]): string[] {
  const codings = String(header)
    .toLowerCase()
    .split(/\s*,\s*/);
  return codings.filter((coding) => coding !== 'identity' && coding !== '').reverse();
}

/** The coding at which `expand` stops, if any. */
export function unknownCoding(header: string | string[] | undefined): string | undefined {
  return header === undefined ? undefined : codingsOf(header).find((coding) => !EXPANDERS.has(coding));
}

/**
 * Undoes a `Content-Encoding`. At a coding that is not known, the bytes stay as they are. So do those of a 206 that
 * cannot be expanded: its range is a part of the encoded bytes (RFC 9110, section 14.1.2).
 */
export function expand(encoded: Buffer, header: string | string[] | undefined, status?: number): Buffer {
  if (header === undefined || encoded.length === 0) return encoded;
  let bytes = encoded;
  for (const coding of codingsOf(header)) {
    const expander = EXPANDERS.get(coding);
    if (!expander) break;
    // Node expands zstd that is cut short, with no error.
    if (status === 206 && coding === 'zstd') return encoded;
    try {
      bytes = expander(bytes);
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
        throw tooLarge('A body, once expanded,');
      if (status === 206) return encoded;
      throw badFrame(coding, `${messageOf(thrown)}.`);
    }
  }
  return bytes;
}
