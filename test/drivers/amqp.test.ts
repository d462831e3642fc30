/** What RabbitMQ 3 cannot show, against rhea's server. The rest is in rabbitmq.test.ts. */
import { createServer } from 'node:net';
import rhea from 'rhea';
import { describe, expect, it } from 'vitest';
import { ask, projectOf } from '../support/projects.js';
import { useServer } from '../support/servers/sockets.js';

const service = useServer(() => {
  const container = rhea.create_container();
  container.on('disconnected', () => undefined);
  container.on('sender_open', ({ sender }) =>
    sender.set_source({ address: sender.source.address ?? 'temporary' }),
  );
  container.on('message', ({ message, connection }) => {
    if (message.body === 'leave') return connection.close({ condition: 'amqp:connection:forced' });
    const body = { asked: message.body, at: message.reply_to };
    connection.find_sender(() => true).send({ body, correlation_id: message.correlation_id });
  });
  return createServer({ noDelay: true }, (socket) => container.create_connection({}).accept(socket));
});
const load = () =>
  projectOf(`
endpoints: { e: "amqp://127.0.0.1:${service.port}" }
symbols:
  say:
    each: { word: [hello, leave] }
    steps: [{ request: { address: service, body: "\${word}" }, errorOutput: "\${status} \${condition}" }]
    output: \${body.asked} \${body.at}`);

it('takes a reply from a temporary queue, with a map as its body', async () => {
  expect(await ask(await load(), ['say_hello'])).toEqual([['hello temporary']]);
});

it('fails on a closed connection, and connects again only after a reset', async () => {
  const [first, second] = await ask(await load(), ['say_leave', 'say_hello', 'say_hello'], ['say_hello']);
  expect([...first.slice(1), ...second]).toEqual([
    ...Array(2).fill('Failed (closed amqp:connection:forced)'),
    'hello temporary',
  ]);
});

describe('64-bit integers and decimals', () => {
  const { types } = rhea;
  const bytes = (hex: string) => Buffer.from(hex, 'hex');
  const received: rhea.Message[] = [];
  const peer = useServer(() => {
    const container = rhea.create_container();
    container.on('disconnected', () => undefined);
    container.on('sender_open', ({ sender }) => {
      sender.set_source({ address: 'numbers' });
      sender.once('sendable', () =>
        sender.send({
          message_id: types.wrap_ulong(bytes('ffffffffffffffff')),
          reply_to: 'back',
          application_properties: { order: types.wrap_long(bytes('112210f47de98115')) },
          body: [
            ...['0020000000000001', '8000000000000000'].map((hex) => types.wrap_long(bytes(hex))),
            types.wrap_long(-5000000000),
            ...['3180007b', '6cb8967f', '7c000000'].map((hex) => types.Decimal32(bytes(hex))),
            types.Decimal64(bytes('b180000000003039')),
            types.Decimal128(bytes('3018000000000000ab54a98ceb1f0ad3')),
          ],
        }),
      );
    });
    container.on('message', ({ message }) => received.push(message));
    return createServer({ noDelay: true }, (socket) => container.create_connection({}).accept(socket));
  });

  it('are read with all their digits, and sent back as they came', async () => {
    const project = await projectOf(`
endpoints: { e: "amqp://127.0.0.1:${peer.port}" }
symbols:
  take:
    steps: [receive: { address: numbers, where: { headers: { order: 1234567890123456789 } } }]
    output: \${header.order} \${messageId} \${body}
  answer: [reply: { json: ["\${header.order}"], headers: { order: "\${header.order}", price: "\${body[7]}" } }]`);
    const body =
      '[9007199254740993,-9223372036854775808,-5000000000,1.23,9999999,"NaN",-123.45,0.12345678901234567891]';
    expect(await ask(project, ['take', 'answer'])).toEqual([
      [`1234567890123456789 18446744073709551615 ${body}`, 'Ok'],
    ]);
    // The peer's own rhea still gives a long as its bytes.
    expect(received).toMatchObject([
      {
        correlation_id: bytes('ffffffffffffffff'),
        application_properties: { order: bytes('112210f47de98115'), price: '0.12345678901234567891' },
        body: '[1234567890123456789]',
      },
    ]);
  });
});
