/** The frames alone. The driver meets its broker in rabbitmq.test.ts. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decoder, encode } from '../../src/drivers/stomp/frames.js';

it('reads what it writes, however the stream is cut', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'n', 'c', '\\', ':', '\n', '\r', ' ', 'ž') });
  const body = fc.uint8Array({ max: 13 }).map((bytes) => Buffer.from(bytes));
  fc.assert(
    fc.property(fc.array(fc.tuple(text, text, body)), fc.integer({ min: 1, max: 40 }), (sent, size) => {
      const stream = Buffer.concat(
        sent.flatMap(([name, value, body]) => [
          Buffer.from(encode('MESSAGE', [[name, value]], body)),
          Buffer.from('\n'),
        ]),
      );
      const [decode, read] = [decoder(), []];
      for (let at = 0; at < stream.length; at += size) read.push(...decode(stream.subarray(at, at + size)));
      expect(read).toEqual(
        sent.map(([name, value, body]) => ({
          command: 'MESSAGE',
          headers: expect.objectContaining({ [name]: value }),
          pairs: expect.arrayContaining([[name, value]]),
          body,
        })),
      );
    }),
  );
});

it('reads CRLF, a body with no length, and the first of two headers', () => {
  const [frame] = decoder()(Buffer.from('\r\nMESSAGE\r\na:1\r\na:2\r\n__proto__:x\r\n\r\nhi\n\n\0'));
  expect([Object.entries(frame.headers).sort(), String(frame.body)]).toEqual([
    [
      ['__proto__', 'x'],
      ['a', '1'],
    ],
    'hi\n\n',
  ]);
});

it.each([
  ['HTTP/1.1 400\0', 'no empty line'],
  ['MESSAGE\ncontent-length:2\n\n\0abc\0', 'longer than its content-length'],
  ['MESSAGE\ncontent-length:99999999\n\n\0', 'limit of 16 MB'],
])('refuses %j', (stream, message) => expect(() => decoder()(Buffer.from(stream))).toThrow(message));

it('lets no line break into CONNECT, which has no escapes', () => {
  expect(() => encode('CONNECT', [['login', 'a\npasscode:b']])).toThrow('line break');
});
