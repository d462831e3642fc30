/** What goes over the wire, against a scripted broker. */
import { createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { decoder, encode } from '../../src/drivers/stomp/frames.js';
import { useServer } from '../support/servers/sockets.js';
import { inOrder, said } from './steps.js';
import { collectWarnings } from '../support/warnings.js';

/** It wants heart-beats, and tells of each in a message. It sends a SEND back as it came, with a repeated header added. */
const broker = useServer(() =>
  createServer({ noDelay: true }, (socket) => {
    const decode = decoder();
    socket.on('data', (chunk: Buffer) => {
      if (/^\n+$/.test(String(chunk))) socket.write(encode('MESSAGE', [], 'beat'));
      for (const { command, headers, pairs, body } of decode(chunk)) {
        if (command === 'CONNECT') socket.write(encode('CONNECTED', [['heart-beat', '0,40']]));
        if (command === 'SEND')
          socket.write(encode('MESSAGE', [...pairs, ['hop', 'new'], ['hop', 'old']], body, false));
        if (headers.receipt) socket.write(encode('RECEIPT', [['receipt-id', headers.receipt]]));
      }
    });
  }),
);

const run = (settings: object, ...symbols: unknown[]) =>
  inOrder(
    { endpoints: { e: { url: `stomp://127.0.0.1:${broker.port}`, timeout: '20s', ...settings } } },
    symbols,
  );
const send = (more: object) => [{ send: { destination: '/queue/q', ...more } }];

describe('content-length', () => {
  it.each([
    [{}, {}, '3'],
    [{}, { contentLength: false }, null],
    [{ contentLength: false }, {}, null],
    [{ contentLength: false }, { contentLength: true }, '3'],
  ])('with %j at the endpoint and %j in the step', async (settings, step, length) => {
    const check = ['receive', { expect: { text: 'až', headers: { 'content-length': length } } }];
    expect(await run(settings, send({ body: 'až', ...step }), check)).toEqual(['Ok', 'Ok']);
  });

  it.each([{ hex: '61 00' }, { body: 'a\0' }])('cannot be left out of %j', async (body) => {
    await expect(run({ contentLength: false }, send(body))).rejects.toThrow('holds a NUL');
  });
});

it('sends the heart-beats that CONNECT has offered, and no others', async () => {
  const beat = (timeout: string) => said({ receive: { timeout } }, '${text}');
  expect(await run({ headers: { 'heart-beat': '10,0' } }, beat('20s'), beat('20s'))).toEqual([
    'beat',
    'beat',
  ]);
  expect(await run({}, beat('100ms'))).toEqual(['Failed (silence)']);
});

it('keeps every value of a repeated header', async () => {
  const got = said({ receive: {} }, '${header.hop} ${allHeaders.hop} ${hex}');
  expect(await run({}, send({ body: 'a' }), got)).toEqual(['Ok', 'new ["new","old"] 61']);
});

it("warns once of a step's header that the driver replaces", async () => {
  const warnings = collectWarnings();
  const sending = send({ body: 'a', headers: { 'content-length': false } });
  await run({}, sending, sending, [{ subscribe: { destination: 'q', headers: { ack: 'client' } } }]);
  expect(warnings).toEqual([
    expect.stringContaining('"contentLength"'),
    expect.stringContaining('the key "ack"'),
  ]);
});
