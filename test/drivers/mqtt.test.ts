import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { Aedes } from 'aedes';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { learn, loadProject } from '../../src/index.js';
import { useCertificate } from '../support/certificates.js';
import { ROOT } from '../support/cli.js';
import { testExamples } from '../support/doc-examples.js';
import { describeWith } from '../support/programs.js';
import { ask, outputsOf, projectOf } from '../support/projects.js';
import { useProgram } from '../support/servers/program.js';
import { useFlooder, useServer } from '../support/servers/sockets.js';
import { driverContract, yamlOf, type Contract } from './contract.js';

const at = (url: string, settings = {}) => ({
  endpoints: { e: { url, ...settings } },
  reset: ['connect', { subscribe: { topic: 'echo', qos: 2 } }],
});
const echo = (qos: number): Omit<Contract, 'project'> => ({
  put: [{ send: { topic: 'echo', body: '${value}', qos, retain: true } }],
  take: (timeout) => [{ receive: { timeout } }],
  receive: (args) => ({ receive: args }),
  hangUp: ['connect'], // a second CONNECT
});

describeWith(['mosquitto', 'mosquitto_passwd', 'openssl'], 'against Mosquitto', () => {
  const certificate = useCertificate();
  const { ports } = useProgram(['tcp', 'tls'], ({ tcp, tls }, folder) => {
    execFileSync('mosquitto_passwd', ['-b', '-c', `${folder}/passwords`, 'ada', 'sesame']);
    chmodSync(`${folder}/passwords`, 0o600);
    const lines = [
      `user ${userInfo().username}\nallow_anonymous true\npassword_file passwords\nset_tcp_nodelay true\nlog_type error`,
      `listener ${tcp} 127.0.0.1`,
      `listener ${tls} 127.0.0.1\ncertfile ${certificate.certFile}\nkeyfile ${certificate.keyFile}`,
    ];
    return { run: ['mosquitto', '-c', 'm.conf'], files: { 'm.conf': lines.join('\n') } };
  });
  const flooder = useFlooder(Buffer.from('30ffffff7f', 'hex'));
  const url = () => `mqtt://127.0.0.1:${ports.tcp}`;

  driverContract('MQTT 3.1.1', {
    ...echo(0),
    project: () => at(url(), { user: 'ada', password: 'sesame' }),
    refused: (port) => at(`mqtt://127.0.0.1:${port}`),
    wrongPassword: (password) => at(`mqtt://ada:${password}@127.0.0.1:${ports.tcp}`),
    badCertificate: () => at(`mqtts://127.0.0.1:${ports.tls}`),
    endlessFrame: () => at(`mqtt://127.0.0.1:${flooder.port}`),
  });
  driverContract('MQTT 5 over TLS', {
    ...echo(2),
    project: () => at(`mqtts://127.0.0.1:${ports.tls}`, { version: 5, tls: { ca: certificate.certFile } }),
    wrongPassword: (password) => at(url(), { version: 5, user: 'ada', password }),
  });
  testExamples('docs/drivers/mqtt.md', { adapt: (yaml) => yaml.replaceAll(':1883', `:${ports.tcp}`) });

  it.each(['3.1.1', '5'])('keeps a session in %s, but not beyond the query', async (version) => {
    const symbols = {
      resume: { steps: [{ connect: { clean: false }, endpoint: 'a' }], output: '${sessionPresent}' },
      leave: [
        { subscribe: { topic: 'news', qos: 1 }, endpoint: 'a' },
        { disconnect: {}, endpoint: 'a' },
      ],
      tell: [
        { connect: {}, endpoint: 'b' },
        { send: { topic: 'news', body: 'missed', qos: 1 }, endpoint: 'b' },
      ],
      look: { steps: [{ receive: { timeout: 0 }, endpoint: 'a' }], output: '${text} at ${qos}' },
    };
    const project = await projectOf(yamlOf({ endpoints: { a: { url: url(), version }, b: url() }, symbols }));
    expect(
      await ask(project, ['resume', 'leave', 'tell', 'resume', 'look'], ['tell', 'resume', 'look']),
    ).toEqual([
      ['false', 'Ok', 'Ok', 'true', 'missed at 1'],
      ['Ok', 'false', 'Failed (1)'],
    ]);
  });

  const run = (steps: unknown[], settings = {}, output = '${status}') =>
    outputsOf(yamlOf({ ...at(url(), settings), symbols: { s: { steps, output } } }), 's');

  it('carries headers as user properties, in version 5 alone', async () => {
    const steps = [{ send: { topic: 'echo', hex: 'ff', headers: { unit: 'lux' } } }, 'receive'];
    expect(await run(steps, { version: 5 }, '${hex} ${header.unit}')).toEqual(['ff lux']);
    await expect(run(steps)).rejects.toThrow('need "version: 5"');
  });

  it("takes a step's wrong password, and a topic that the broker will not have, as answers", async () => {
    expect(await run(['disconnect', { connect: { user: 'ada', password: 'guess' }, negated: true }])).toEqual(
      ['5'],
    );
    expect(await run([{ send: { topic: 'a/#' }, negated: true }])).toEqual(['closed']);
  });

  it('learns examples/mqtt', async () => {
    const { model } = await learn({
      ...(await loadProject(`${ROOT}examples/mqtt/stateglass.yaml`)),
      stopWhen: ({ size }) => size >= 18,
    });
    const watched = (...word: string[]) =>
      model.run(['watcherConnect', 'subscribe', 'deviceConnect', ...word]).at(-1);
    expect(model.size).toBe(18);
    expect([watched('deviceDrop'), watched('deviceDisconnect'), watched('deviceDrop', 'subscribe')]).toEqual([
      'ok: offline',
      'ok',
      'ok: offline (retained)',
    ]);
  });

  it('finds the differences from Aedes that the docs show', async () => {
    const last = async (environment?: string) => {
      const project = await loadProject(`${ROOT}examples/mqtt/stateglass.yaml`, { environment });
      return (await ask(project, ['watcherConnect', 'subscribe', 'deviceConnect', 'deviceConnect']))[0].at(
        -1,
      );
    };
    expect([await last(), await last('aedes')]).toEqual(['closed', 'closed: offline']);
  });
});

describe('against Aedes', () => {
  let broker;
  beforeAll(async () => void (broker = await Aedes.createBroker()));
  afterAll(() => broker.close());
  const tcp = useServer(() => createServer({ noDelay: true }, broker.handle));
  const web = useServer(() => {
    const server = createHttpServer();
    new WebSocketServer({ server }).on('connection', (socket) =>
      broker.handle(createWebSocketStream(socket)),
    );
    return server;
  });
  driverContract('MQTT', { ...echo(1), project: () => at(`mqtt://127.0.0.1:${tcp.port}`) });

  it.each([
    ['the query ends', [], 'theirs'],
    ['it disconnects', ['disconnect'], 'theirs'],
    ['it drops the connection', ['drop'], 'Failed (3)'],
    ['it drops the connection and comes back', ['drop', 'connect', 'disconnect'], 'Failed (3)'],
  ])('clears the topic of a retained will only if that was published: %s', async (topic, ending, left) => {
    await new Promise((done) => broker.publish({ topic, payload: 'theirs', qos: 0, retain: true }, done));
    const symbols = {
      visit: [{ connect: { will: { topic, body: 'ours', retain: true } } }, ...ending],
      look: { steps: ['connect', { subscribe: topic }, { receive: { timeout: 0 } }], output: '${text}' },
    };
    const endpoints = { e: { url: `mqtt://127.0.0.1:${tcp.port}`, pings: 5 } };
    expect(await ask(await projectOf(yamlOf({ endpoints, symbols })), ['visit'], ['look'])).toEqual([
      ['Ok'],
      [left],
    ]);
  });

  driverContract('MQTT over a WebSocket', {
    ...echo(1),
    project: () => at(`mqtt+ws://127.0.0.1:${web.port}/mqtt`),
  });
});
