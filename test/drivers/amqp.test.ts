/** What RabbitMQ 3 cannot show, against rhea's server. The rest is in rabbitmq.test.ts. */
import { createServer } from 'node:net';
import rhea from 'rhea';
import { expect, it } from 'vitest';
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
