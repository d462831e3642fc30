/**
 * Where a user's file becomes text for a parser. Whatever an editor or a shell did to it (a byte-order mark, UTF-16,
 * CRLF, a Western code page), parsers see the same string, with `\n` for every line break.
 */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { codePageWarning, decodeBytes } from '../encoding.js';
import { StateglassError } from '../errors.js';
import { fileError } from '../file-error.js';
import { warn } from '../warn.js';
import { placeAt } from './place.js';

const MEGABYTE = 2 ** 20;
const CR = 0x0d;
const LF = 0x0a;
const SAVE_AS_UTF8 = 'Save it as UTF-8.';

/** The text of the file at `path`, which may be a pipe. A file of more than `maxBytes` is refused. */
export async function readText(path: string, maxBytes: number = 64 * MEGABYTE): Promise<string> {
  const chunks: Buffer[] = [];
  let size: number;
  try {
    size = (await stat(path)).size;
    if (size <= maxBytes) {
      size = 0; // a pipe or a device tells its size only by being read
      for await (const chunk of createReadStream(path, { highWaterMark: MEGABYTE })) {
        chunks.push(chunk as Buffer);
        if ((size += (chunk as Buffer).length) > maxBytes) break;
      }
    }
  } catch (cause) {
    throw fileError(path, 'read', cause);
  }
  if (size > maxBytes) {
    const limit = `${Number((maxBytes / MEGABYTE).toPrecision(3))} MB`;
    throw new StateglassError('LIMIT_EXCEEDED', `The file is larger than the limit of ${limit}.`, {
      place: { file: path },
    });
  }
  return decodeText(Buffer.concat(chunks), path);
}

/** The text that `bytes` stand for. `file` names them in messages. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  const { text, encoding } = decodeBytes(bytes, file);
  if (text.includes('\0')) {
    throw new StateglassError('INVALID_FILE', `The file is not text, or is in UTF-32. ${SAVE_AS_UTF8}`, {
      place: { file },
    });
  }
  if (encoding === 'windows-1252') {
    checkWestern(bytes, file);
    warn(codePageWarning(file));
  }
  return cleanText(text);
}

/** `text` with `\n` for each line break, and without byte-order marks in front or DOS's end-of-file mark behind. */
export function cleanText(text: string): string {
  if (typeof text !== 'string') {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'A model is parsed from a string. To read a file, use readModel.',
    );
  }
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return withLineFeeds(body.replace(/^\uFEFF+/, ''));
}

/** CR, CRLF and CRCRLF become LF. `replace` would keep some 40 bytes for each line, and a file may have millions. */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text;
  const bytes = Buffer.from(text);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i]!;
    if (byte === CR) i += bytes[i + 1] === LF ? 1 : bytes[i + 1] === CR && bytes[i + 2] === LF ? 2 : 0;
    bytes[length++] = byte === CR ? LF : byte;
  }
  return bytes.toString('utf8', 0, length);
}

/** Whole words beyond ASCII (Cyrillic, Greek, CJK), a byte that Windows-1252 lacks, or a character of UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|[\xe2\xef][\x80-\xbf]{2}/;

/** Windows-1252 is a guess, and is refused where it is unlikely. */
function checkWestern(bytes: Uint8Array, file: string | undefined): void {
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const odd = raw.search(NOT_WESTERN);
  if (odd === -1) return;
  throw new StateglassError(
    'INVALID_FILE',
    `The file is not UTF-8, UTF-16 or Windows-1252, or it mixes them. ${SAVE_AS_UTF8}`,
    { place: placeAt(raw, odd, file) },
  );
}
