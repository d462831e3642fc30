/** Text to bytes and back, in the charsets that `TextDecoder` knows. */
import { isUtf8 } from 'node:buffer';
import { StateglassError } from '../../../errors.js';
import { parameterOf } from '../headers.js';

const MULTIBYTE = /^(gb|big5|euc|shift_jis|iso-2022)/;
const XML_ENCODING = /^<\?xml[^>]*encoding=["']([\w.:-]+)["']/;
const HTML_CHARSET = /<meta\s[^>]*charset\s*=\s*["']?([\w.:-]+)/i;
/** The Encoding Standard reads these as Windows-1252, which has more characters than they do. */
const HIGHEST: readonly [RegExp, number][] = [
  [/^(us-)?ascii$/i, 0x7f],
  [/^(iso[-_]?8859-1|latin1)$/i, 0xff],
];

/** By the byte-order mark, or else the media type's charset, or else what XML or HTML declares, or else as UTF-8. */
export function decodeText(bytes: Buffer, mediaType: string | undefined): string {
  const label = markedAs(bytes) ?? parameterOf(mediaType, 'charset') ?? declaredAs(bytes, mediaType);
  const decoder = label === undefined || /^utf-8$/i.test(label) ? undefined : decoderFor(label);
  if (decoder) return decodeWhole(decoder, bytes);
  return bytes.toString('utf8', markedAs(bytes) ? 3 : 0);
}

/** The charset of `mediaType`, if `decodeText` does not know it. `binary` is what file(1) calls bytes that are no text. */
export function unknownCharset(mediaType: string | undefined): string | undefined {
  const label = parameterOf(mediaType, 'charset');
  return label && !/^(utf-8|binary)$/i.test(label) && !decoderFor(label) ? label : undefined;
}

/** Refuses a character that the charset lacks. Of those with several bytes a character, it writes UTF-8 and UTF-16. */
export function encodeText(text: string, label: string | undefined): string | Buffer {
  if (label === undefined || /^utf-?8$/i.test(label)) return text;
  const decoder = decoderFor(label);
  if (!decoder || MULTIBYTE.test(decoder.encoding)) {
    const message = `Text cannot be sent in the charset ${label}. Send a file that is in it, with "binaryFile".`;
    throw new StateglassError('SYSTEM_ERROR', message);
  }
  if (decoder.encoding.startsWith('utf-16')) {
    const bytes = Buffer.from(/e$/i.test(label) ? text : `\uFEFF${text}`, 'utf16le');
    return decoder.encoding === 'utf-16be' ? bytes.swap16() : bytes;
  }
  const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const highest = HIGHEST.find(([names]) => names.test(label))?.[1];
  const table = highest ? all.toString('latin1', 0, highest + 1) : decodeWhole(decoder, all);
  return Buffer.from(
    Array.from(text, (character) => {
      const byte = character === '\uFFFD' ? -1 : table.indexOf(character);
      if (byte >= 0) return byte;
      throw new StateglassError('SYSTEM_ERROR', `The charset ${label} has no "${character}".`);
    }),
  );
}

type Decoder = InstanceType<typeof TextDecoder>;

function decoderFor(label: string): Decoder | undefined {
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
}

/** Without `stream`, some releases of Node read Windows-1252 as Latin-1. */
function decodeWhole(decoder: Decoder, bytes: Buffer): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function markedAs(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

function declaredAs(bytes: Buffer, mediaType: string | undefined): string | undefined {
  let label = bytes[0] === 0x3c ? XML_ENCODING.exec(bytes.toString('latin1', 0, 200))?.[1] : undefined;
  if (mediaType && /^text\/html/i.test(mediaType) && !isUtf8(bytes))
    label ??= HTML_CHARSET.exec(bytes.toString('latin1', 0, 1024))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return label && !/^utf-16/i.test(label) ? label : undefined;
}
