import { pipeline, type Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { messageOf } from '../../../errors.js';
import { badFrame, MESSAGE_LIMIT, tooLarge } from '../../shared/messaging/index.js';

export const COMPRESSORS = { gzip: zlib.gzipSync, deflate: zlib.deflateSync, br: zlib.brotliCompressSync };

const LIMIT = { maxOutputLength: MESSAGE_LIMIT };

interface Expander {
  whole(bytes: Buffer): Buffer;
  /** For a stream that starts with `first`. If that stops early, what it had is given with no error. */
  stream(first: Buffer): Transform;
}

const TOLERANT = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
const GZIP: Expander = {
  whole: (bytes) => zlib.gunzipSync(bytes, LIMIT),
  stream: () => zlib.createGunzip(TOLERANT),
};
/** Some servers leave out the zlib header that this coding should have. */
const hasHeader = (bytes: Buffer): boolean => (bytes[0]! & 0x0f) === 8;
const DEFLATE: Expander = {
  whole: (bytes) => (hasHeader(bytes) ? zlib.inflateSync : zlib.inflateRawSync)(bytes, LIMIT),
  stream: (first) => (hasHeader(first) ? zlib.createInflate : zlib.createInflateRaw)(TOLERANT),
};
const BROTLI: Expander = {
  whole: (bytes) => zlib.brotliDecompressSync(bytes, LIMIT),
  stream: () => zlib.createBrotliDecompress({ finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH }),
};

const EXPANDERS = new Map(Object.entries({ gzip: GZIP, 'x-gzip': GZIP, deflate: DEFLATE, br: BROTLI }));
/** Node has these from 22.15 on. */
const { zstdDecompressSync, createZstdDecompress } = zlib as {
  zstdDecompressSync?: typeof zlib.gunzipSync;
  createZstdDecompress?: () => Transform;
};
if (zstdDecompressSync && createZstdDecompress)
  EXPANDERS.set('zstd', {
    whole: (bytes) => zstdDecompressSync(bytes, LIMIT),
    stream: () => createZstdDecompress(),
  });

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
      bytes = expander.whole(bytes);
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
        throw tooLarge('A body, once expanded,');
      if (status === 206) return encoded;
      throw badFrame(coding, `${messageOf(thrown)}.`);
    }
  }
  return bytes;
}

type Chunks = AsyncIterable<Buffer>;

/** Undoes a `Content-Encoding` that has no `unknownCoding`, chunk by chunk. */
export function expandAsItComes(encoded: Chunks, header: string | string[] | undefined): Chunks {
  return codingsOf(header ?? '').reduce(expandChunks, encoded);
}

async function* expandChunks(encoded: Chunks, coding: string): Chunks {
  const rest = encoded[Symbol.asyncIterator]();
  const first = await rest.next();
  if (first.done) return;
  const expander = EXPANDERS.get(coding)!.stream(first.value);
  expander.write(first.value);
  try {
    yield* pipeline({ [Symbol.asyncIterator]: () => rest }, expander, () => undefined);
  } catch (thrown) {
    // Only the expander's own errors have a number.
    throw (thrown as NodeJS.ErrnoException).errno ? badFrame(coding, `${messageOf(thrown)}.`) : thrown;
  }
}
