import { expect, test, vi } from 'vitest';
import { decodeText } from '../../src/formats/decode.js';

const TEXT = 'name: café\nprice: 5 €\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['the end mark of DOS', Buffer.from(`${TEXT}\x1a`)],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE without a mark', utf16(TEXT)],
  ['UTF-16BE without a mark', utf16(TEXT).swap16()],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test('reads Windows-1252, and says so', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  expect(decodeText(Buffer.from(TEXT.replace('€', '\x80'), 'latin1'), 'f')).toBe(TEXT);
  expect(warn.mock.calls[0][0]).toMatch(/^f is not UTF-8/);
  warn.mockRestore();
});

test.each([
  ['Windows-1251', Buffer.from('a:\n  \xef\xf0\xe8\xe2\xe5\xf2', 'latin1'), /^f:2:3: .*Save it as UTF-8/],
  ['a mix', Buffer.concat([Buffer.from('é '), Buffer.from('é', 'latin1')]), /mixes them/],
  ['cut UTF-16', utf16(`\ufeff${TEXT}`).subarray(0, -1), /damaged/],
  ['a picture', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0', 'latin1'), /not text/],
])('refuses %s', (_, bytes, message) => {
  expect(() => decodeText(bytes, 'f')).toThrow(message);
});

test('each kind of line break is one line feed, however they follow each other', () => {
  expect(decodeText(Buffer.from('é\r\r\r\n😀\r\n\r\n\n\rx\r'))).toBe('é\n\n😀\n\n\n\nx\n');
});
