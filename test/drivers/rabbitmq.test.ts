/** STOMP and AMQP 1.0 share this file, so that RabbitMQ starts once. */
import { describe, expect, it } from 'vitest';
import { useCertificate } from '../support/certificates.js';
import { testExamples } from '../support/doc-examples.js';
import { describeWith } from '../support/programs.js';
import { outputsOf } from '../support/projects.js';
import { RABBITMQ, useRabbitMq } from '../support/servers/rabbitmq.js';
import { useFlooder, useTlsFront } from '../support/servers/sockets.js';
import { driverContract, yamlOf, type Contract } from './contract.js';

const url = (scheme: string, port: number, password = 'guest') =>
  `${scheme}://guest:${password}@127.0.0.1:${port}`;

describeWith([RABBITMQ, 'epmd', 'openssl'], 'against RabbitMQ', () => {
  const certificate = useCertificate();
  const { ports } = useRabbitMq();
  const trusting = () => ({ tls: { ca: certificate.certFile } });
  const run = (steps: unknown[], output = '${text}') => {
    const endpoints = {
      stomp: { url: url('stomp', ports.stomp), timeout: '1m' },
      amqp: { url: url('amqp', ports.amqp), timeout: '1m' },
    };
    return outputsOf(yamlOf({ endpoints, symbols: { s: { steps, output } } }), 's').then(([only]) => only);
  };
  const on = (endpoint: string, ...steps: object[]) => steps.map((step) => ({ ...step, endpoint }));

  describe('STOMP', () => {
    const front = useTlsFront(certificate, () => ports.stomp);
    const flooder = useFlooder('CONNECTED\n');
    const at = (url: string, settings = {}) => ({ endpoints: { e: { url, timeout: '1m', ...settings } } });
    const subscribed = (url: string, settings = {}) => ({
      ...at(url, settings),
      reset: [{ subscribe: '/topic/echo' }],
    });
    const echo: Omit<Contract, 'project'> = {
      put: [{ send: { destination: '/topic/echo', body: '${value}' } }],
      take: (timeout) => [{ receive: { timeout } }],
      receive: (args) => ({ receive: args }),
      hangUp: [{ send: { destination: '/exchange/absent' } }],
    };

    driverContract('over TCP', {
      ...echo,
      project: () => subscribed(url('stomp', ports.stomp)),
      refused: (port) => subscribed(url('stomp', port)),
      wrongPassword: (password) => subscribed(url('stomp', ports.stomp, password)),
      badCertificate: () => subscribed(url('stomps', front.port)),
      endlessFrame: () => subscribed(url('stomp', flooder.port)),
    });
    driverContract('over a WebSocket', {
      ...echo,
      project: () => subscribed(`${url('stomp+ws', ports.web)}/ws`),
    });
    testExamples('docs/drivers/stomp.md', { adapt: (yaml) => yaml.replace(':61613', `:${ports.stomp}`) });

    it('speaks TLS, and goes on without receipts', async () => {
      const project = {
        ...subscribed(url('stomps', front.port), { ...trusting(), receipts: false }),
        symbols: { s: [{ send: { destination: '/topic/echo' } }, 'receive'] },
      };
      expect(await outputsOf(yamlOf(project), 's')).toEqual(['Ok']);
    });

    it('carries any text in a header, and any bytes in a body', async () => {
      const note = 'a:b\\n\\\nreceipt:x';
      const steps = on(
        'stomp',
        { subscribe: '/topic/t' },
        { send: { destination: '/topic/t', hex: '00 ff 00', headers: { 'x:y': note } } },
        { receive: {} },
      );
      expect(await run(steps, "${hex} ${headers['x:y']}")).toBe(`00ff00 ${note}`);
    });

    it('delivers nothing of an aborted transaction, or after unsubscribe', async () => {
      const send = (body: string) => ({ send: { destination: '/topic/t', body } });
      const steps = [
        { subscribe: '/topic/t' },
        { unsubscribe: '/topic/t' },
        send('unheard'),
        { subscribe: '/topic/t' },
      ];
      expect(
        await run(
          on('stomp', ...steps, { begin: {} }, send('aborted'), { abort: {} }, send('kept'), { receive: {} }),
        ),
      ).toBe('kept');
    });

    it('leaves in the queue what is not acknowledged', async () => {
      const destination = '/queue/acks';
      const sends = ['a', 'b'].map((body) => ({ send: { destination, body } }));
      const subscribe = { subscribe: { destination, ack: 'client-individual' } };
      const steps = [
        ...sends,
        subscribe,
        { receive: {} },
        { ack: {} },
        { receive: {} },
        { disconnect: {} },
        { connect: {} },
        subscribe,
        { receive: {} },
      ];
      expect(await run(on('stomp', ...steps))).toBe('b');
    });

    it("takes a step's wrong password as an answer", async () => {
      expect(
        await run(on('stomp', { connect: { headers: { passcode: 'guess' } }, negated: true }), '${status}'),
      ).toBe('ERROR');
    });
  });

  describe('AMQP 1.0', () => {
    const front = useTlsFront(certificate, () => ports.amqp);
    const flooder = useFlooder(Buffer.from('414d5150030100007fffffff', 'hex'));
    const address = '/queue/echo';
    const at = (url: string, settings = {}) => ({
      endpoints: { e: { url, timeout: '1m', ...settings } },
      reset: [{ purge: address }],
    });

    driverContract('a queue', {
      project: () => at(url('amqp', ports.amqp)),
      put: [{ send: { address, body: '${value}' } }],
      take: (timeout) => [{ receive: { address, timeout } }],
      receive: (args) => ({ receive: { address, ...args } }),
      refused: (port) => at(url('amqp', port)),
      wrongPassword: (password) => at(url('amqp', ports.amqp, password)),
      badCertificate: () => at(url('amqps', front.port)),
      endlessFrame: () => at(url('amqp', flooder.port)),
    });
    testExamples('docs/drivers/amqp.md', {
      defaults: () => ({ endpoints: `{ broker: "${url('amqp', ports.amqp)}" }` }),
      adapt: (yaml) => yaml.replace(':5672', `:${ports.amqp}`),
    });

    it('speaks TLS', async () => {
      expect(
        await outputsOf(yamlOf({ ...at(url('amqps', front.port), trusting()), symbols: { s: [] } }), 's'),
      ).toEqual(['Ok']);
    });

    it('gives of a topic what is sent while it is subscribed', async () => {
      const [topic, send] = ['/topic/news', (body: string) => ({ send: { address: '/topic/news', body } })];
      const steps = [
        send('early'),
        { subscribe: topic },
        send('a'),
        send('b'),
        { receive: { address: topic, all: true } },
        { unsubscribe: topic },
      ];
      expect(await run(on('amqp', ...steps))).toBe('a, b');
    });

    it('carries properties, typed headers and bytes', async () => {
      const message = {
        address: '/queue/parts',
        hex: '00ff',
        subject: 's',
        correlationId: 'c',
        headers: { n: 7 },
        ttl: '1m',
      };
      const steps = on('amqp', { send: message }, { receive: { address: '/queue/parts' } });
      expect(await run(steps, '${hex} ${subject} ${correlationId} ${headers}')).toBe('00ff s c {"n":7}');
    });

    it('takes only its own reply from a shared queue', async () => {
      const [replyTo, service] = ['/queue/replies', '/queue/service'];
      const steps = [
        ...on('amqp', { send: { address: replyTo, body: 'foreign', correlationId: 'other' } }),
        { async: on('amqp', { receive: { address: service } }, { reply: { body: 'mine' } }) },
        ...on('amqp', { request: { address: service, replyTo } }),
        { set: { first: '${text}' } },
        ...on('amqp', { receive: { address: replyTo } }),
      ];
      expect(await run(steps, '${first} ${text}')).toBe('mine foreign');
    });

    it('purges more than one batch, also of messages from another protocol', async () => {
      const fill = on('stomp', ...Array(1100).fill({ send: { destination: '/queue/full' } }));
      const steps = [
        ...on('stomp', { begin: {} }),
        ...fill,
        ...on('stomp', { commit: {} }, { send: { destination: '/queue/full' } }),
        ...on('amqp', { purge: '/amq/queue/full' }),
      ];
      expect(await run(steps, '${count}')).toBe('1101');
    });

    it.each(['send', 'receive'])('fails a %s at an address that the broker refuses', async (action) => {
      const steps = on('amqp', { [action]: { address: '/exchange/absent/x' }, negated: true });
      expect(await run(steps, '${status} ${condition}')).toBe('closed amqp:not-found');
    });
  });
});
