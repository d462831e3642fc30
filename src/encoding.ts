/** Which encoding a user's file is in, and its text. `formats/decode.ts` adds what a file needs before it is parsed. */
import { StateglassError } from './errors.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/**
 * The text of `bytes` without its byte-order mark. Bytes that are neither UTF-16 nor UTF-8 are taken for Windows-1252.
 * Without a mark, they are UTF-16 if more than the share `zeros` of them are zero bytes on one side of a pair.
 */
export function decodeBytes(
  bytes: Uint8Array,
  file: string | undefined,
  zeros: number = 1 / 16,
): { text: string; encoding: Encoding } {
  const order = byteOrder(bytes, zeros);
  const encoding = order ?? 'utf-8';
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), encoding };
  } catch (cause) {
    if (order) {
      const message = 'The file starts as UTF-16, but is damaged or is not text.';
      throw new StateglassError('INVALID_FILE', message, { place: { file }, cause });
    }
  }
  // Without `stream`, some releases of Node decode this as Latin-1, and lose the euro sign and curly quotes.
  return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), encoding: 'windows-1252' };
}

/** Without a mark, UTF-16 shows in the zero byte that each ASCII character has on one side. */
function byteOrder(bytes: Uint8Array, zeros: number): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const lean = head.reduce((sum, byte, i) => (byte !== 0 ? sum : sum + (i % 2 === 1 ? 1 : -1)), 0);
  if (Math.abs(lean) <= head.length * zeros) return undefined;
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

/** No byte tells which code page a file is in, so the guess is never made in silence. */
export const codePageWarning = (file: string | undefined): string =>
  `${file ?? 'The file'} is not UTF-8, and was read as Windows-1252. If letters look wrong, save it as UTF-8.`;
