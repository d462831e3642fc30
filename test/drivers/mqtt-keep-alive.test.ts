/** Against a scripted broker, which can hold its answers back until it has been pinged. */
import { createServer } from 'node:net';
import { generate, parser, type Packet } from 'mqtt-packet';
import { expect, it } from 'vitest';
import { useServer } from '../support/servers/sockets.js';
import { inOrder, said } from './steps.js';

/**
 * It asks for a keep-alive of 1 s in version 5. It publishes the client's keep-alive on the first ping, and answers that
 * ping only when a second one comes. The answer to the second follows a little later, behind the message "late".
 */
const broker = useServer(() =>
  createServer({ noDelay: true }, (socket) => {
    let [protocolVersion, keepAlive, pings] = [4, 0, 0];
    const write = (packet: object) => socket.write(generate(packet as Packet, { protocolVersion }));
    const publish = (payload: string) => write({ cmd: 'publish', topic: 't', payload });
    const packets = parser().on('packet', (packet) => {
      if (packet.cmd === 'connect') {
        [protocolVersion, keepAlive] = [packet.protocolVersion!, packet.keepalive!];
        const code = keepAlive > 60 ? 2 : 0;
        write({ cmd: 'connack', returnCode: code, reasonCode: code, properties: { serverKeepAlive: 1 } });
      } else if (packet.cmd !== 'pingreq') socket.end();
      else if (++pings === 1) publish(`asked for ${keepAlive}`);
      else {
        write({ cmd: 'pingresp' });
        if (pings === 2) setTimeout(() => [publish('late'), write({ cmd: 'pingresp' })], 50);
      }
    });
    socket.on('data', (chunk: Buffer) => packets.parse(chunk));
  }),
);

const run = (settings: object, ...symbols: unknown[]) =>
  inOrder(
    { endpoints: { e: { url: `mqtt://127.0.0.1:${broker.port}`, timeout: '20s', ...settings } } },
    symbols,
  );

it.each([
  ['the broker', { version: 5 }, {}, 0],
  ['the broker, over ours', { version: 5, keepAlive: '1m' }, {}, 60],
  ['the endpoint', { keepAlive: '1s' }, {}, 1],
  ['the step', { keepAlive: '1m' }, { keepAlive: '1s' }, 1],
])(
  'pings for the keep-alive of %s, and no step takes the answer for its own',
  async (_, settings, connect, seconds) => {
    const steps = [
      [{ connect }],
      said({ receive: {} }, '${text}'),
      said({ receive: { all: true } }, '${text}'),
    ];
    expect(await run(settings, ...steps)).toEqual(['Ok', `asked for ${seconds}`, 'late']);
  },
);

it('takes the refusal of a keep-alive as an answer', async () => {
  expect(await run({ keepAlive: '2m' }, said({ connect: {} }))).toEqual(['Failed (2)']);
});

it.each([60, '1.5s', '19h'])('refuses the keep-alive %j', async (keepAlive) => {
  await expect(run({ keepAlive }, ['connect'])).rejects.toThrow('whole seconds');
});

it('refuses a password without a user', async () => {
  await expect(run({ password: 'sesame' }, ['connect'])).rejects.toThrow('has a password and no user');
});
