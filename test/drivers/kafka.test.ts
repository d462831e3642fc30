/** Against librdkafka's mock cluster, or against the cluster whose URL is in STATEGLASS_KAFKA. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { useCertificate } from '../support/certificates.js';
import { testExamples } from '../support/doc-examples.js';
import { describeWith } from '../support/programs.js';
import { outputsOf } from '../support/projects.js';
import { useProgram } from '../support/servers/program.js';
import { useFlooder, useTlsFront } from '../support/servers/sockets.js';
import { driverContract, yamlOf } from './contract.js';

const REAL = process.env.STATEGLASS_KAFKA;
const RUN = `stateglass-${crypto.randomUUID()}`;

function useMock(brokers: number) {
  // With a mock cluster, kcat needs `-b` but does not use it.
  const run = ['kcat', '-C', '-b', '127.0.0.1:1', '-X', `test.mock.num.brokers=${brokers}`, '-t', 'idle'];
  const kcat = useProgram([], () => ({ run, ready: /replaced with 127\S+\s/ }));
  return () => Number(/replaced with 127\.0\.0\.1:(\d+)/.exec(kcat.log)![1]);
}

const at = (url: string, settings = {}) => ({ endpoints: { e: { url, timeout: '1m', ...settings } } });

describeWith(REAL ? [] : 'kcat', 'against a cluster', () => {
  const port = REAL ? undefined : useMock(3);
  const url = () => REAL ?? `kafka://127.0.0.1:${port!()}`;
  const flooder = useFlooder(Buffer.from('7fffffff', 'hex'));
  const run = async (steps: unknown[], output = '${text}') =>
    (await outputsOf(yamlOf({ ...at(url()), symbols: { s: { steps, output } } }), 's'))[0];
  const topics = [`${RUN}-echo`];

  driverContract('Kafka', {
    project: () => at(url(), { topics }),
    put: [{ send: { topic: topics[0], body: '${value}' } }],
    take: (timeout) => [{ receive: { timeout } }],
    receive: (args) => ({ receive: args }),
    refused: (port) => at(`kafka://127.0.0.1:${port}`, { topics }),
    endlessFrame: () => at(`kafka://127.0.0.1:${flooder.port}`, { topics }),
    limits: { 'a time too far ahead': [{ query: { topic: topics[0], before: '2999-01-01' } }] },
  });
  testExamples('docs/drivers/kafka.md', {
    adapt: (yaml) => yaml.replace('kafka://127.0.0.1:9092', url()).replaceAll('payments', `${RUN}-payments`),
  });

  if (!REAL && existsSync('/proc/net/if_inet6'))
    it('reaches a broker at an IPv6 address', async () => {
      const project = at(`kafka://[::ffff:127.0.0.1]:${port!()}`);
      expect(await outputsOf(yamlOf({ ...project, symbols: { s: ['listTopics'] } }), 's')).toEqual(['Ok']);
    });

  describe('query', () => {
    const topic = `${RUN}-history`;
    const start = Date.now() - 3_600_000;
    const minute = (n: number) => start + n * 60_000;

    it('writes to the partition that is asked for, and gives the offset', async () => {
      const create = REAL ? [{ createTopic: { topic, partitions: 4 } }] : []; // the mock makes 4 by itself
      const sends = [0, 1, 2, 3, 4, 5].map((n) => ({
        send: { topic, body: `m${n}`, partition: n % 2, timestamp: minute(n) },
      }));
      expect(await run([...create, ...sends], '${partition} ${offset} ${size}')).toBe('1 2 2');
    });

    it.each([
      [{}, 'm0, m1, m2, m3, m4, m5'],
      [{ partition: 1 }, 'm1, m3, m5'],
      [{ partition: 3 }, ''],
      [{ offset: 1 }, 'm2, m3'],
      [{ offset: 9 }, ''],
      [{ fromOffset: 1, max: 3 }, 'm2, m3, m4'],
      [{ latest: 1 }, 'm4, m5'],
      [{ max: 3 }, 'm3, m4, m5'],
      [{ after: minute(3) }, 'm3, m4, m5'],
      [{ after: new Date(minute(1)).toISOString(), before: minute(4), max: 3 }, 'm1, m2, m3'],
      [{ before: minute(1) }, 'm0, m1'],
      [{ youngerThan: '10m' }, ''],
      [{ youngerThan: '2h', olderThan: '10m', max: 1 }, 'm0'],
      [{ where: { regex: '[14]' }, as: '${partition}/${offset}' }, '1/0, 0/2'],
    ])('%j', async (args, expected) => expect(await run([{ query: { topic, ...args } }])).toBe(expected));

    it('lists the topic', async () => {
      const has = (name: string) => ({ expect: `\${body} contains '${name}'` });
      const steps = ['listTopics', has(topic), { ...has(RUN), negated: true }];
      expect(JSON.parse(await run(steps))).toContain(topic);
    });

    it.each(['send', 'query'])('fails a %s to a partition that does not exist', async (action) => {
      expect(await run([{ [action]: { topic, partition: 9 }, negated: true }], '${status}')).toBe(
        'UNKNOWN_TOPIC_OR_PARTITION',
      );
    });

    it.each([
      [{ query: { topic, latest: 1, after: 5 } }, 'Give "latest" or "after", not both'],
      [{ query: { topic, after: 'yesterday' } }, '"after" must be a whole number of milliseconds'],
      [{ receive: { topic } }, `under the endpoint's "topics"`],
    ])('refuses %j', (step, message) => expect(run([step])).rejects.toThrow(message));

    // The mock cluster cannot create topics on request.
    if (REAL)
      it('fails to create it again', async () => {
        expect(await run([{ createTopic: topic, negated: true }], '${status}')).toBe('TOPIC_ALREADY_EXISTS');
      });
  });

  describe.runIf(!REAL)('with kcat as the other client', () => {
    const kcat = (args: string, input: string | Buffer = '') =>
      execFileSync('kcat', ['-b', `127.0.0.1:${port!()}`, ...args.split(' ')], {
        input,
        encoding: 'utf8',
        stdio: 'pipe',
      });

    it('reads a topic of several pages, from the middle of a batch', async () => {
      kcat(
        '-P -t pages -p 0 -X batch.num.messages=100',
        Array.from({ length: 1500 }, (_, n) => `${n} ${'x'.repeat(1500)}\n`).join(''),
      );
      const output = '${count} ${messages[0].offset} ${messages[last].offset}';
      expect(await run([{ query: { topic: 'pages', fromOffset: 150, max: 1300 } }], output)).toBe(
        '1300 150 1449',
      );
    });

    it('tells a null value, key and header from empty ones, in both directions', async () => {
      kcat('-P -t nulls -p 0 -K : -Z -H a -H b= -H c=1 -H c -H constructor=x', ':\n');
      const send = (more: object) => ({ send: { topic: 'nulls', partition: 0, ...more } });
      const as = '${tombstone} <${key}> <${text}> ${headers}';
      const steps = [
        send({ tombstone: true, key: 'k', headers: { a: null, b: '' } }),
        send({ body: '', key: '' }),
        send({ json: null, key: null }),
        { query: { topic: 'nulls', as } },
      ];
      expect((await run(steps)).split(', ')).toEqual([
        'true <null> <> {"a":null,"b":"","c":["1",null],"constructor":"x"}',
        'true <k> <> {"a":null,"b":""}',
        'false <> <> {}',
        'false <null> <null> {}',
      ]);
      expect(kcat('-C -t nulls -p 0 -o 1 -e -f %K/%S/%h;')).toBe('1/-1/a=NULL,b=;0/0/;-1/4/;');
      await expect(run([send({ tombstone: true, body: '' })])).rejects.toThrow('Give "tombstone" or "body"');
    });

    it('has the bytes of a key', async () => {
      kcat('-P -t bytes -p 0 -K :', Buffer.from('ff013a760a', 'hex'));
      expect(await run([{ query: { topic: 'bytes', as: '${keyHex}' } }])).toBe('ff01');
    });

    it("puts a key into the partition that Java's hash gives, with its headers", async () => {
      const keys = ['ada', 'bob', 'cy', 'dee'];
      kcat(
        '-P -t keyed -K : -z gzip -H by=kcat -X partitioner=murmur2',
        keys.map((key) => `${key}:${'v'.repeat(200)}\n`).join(''),
      );
      const sends = keys.map((key) => ({ send: { topic: 'keyed', key, body: 'v', headers: { by: 'us' } } }));
      const read = await run([
        ...sends,
        { query: { topic: 'keyed', as: '${header.by} ${key} ${partition}' } },
      ]);
      const by = (who: string) =>
        read
          .split(', ')
          .filter((line) => line.startsWith(who))
          .map((line) => line.slice(who.length))
          .sort();
      expect(by('us')).toHaveLength(4);
      expect(by('us')).toEqual(by('kcat'));
    });
  });
});

describeWith(['kcat', 'openssl'], 'behind TLS', () => {
  const certificate = useCertificate();
  const port = useMock(1);
  /** The mock names its own port in the metadata, so the proxy puts its own there. */
  const address = (port: number) => `127.0.0.1${String.fromCharCode(0, 0, port >> 8, port & 255)}`;
  const front = useTlsFront(certificate, port, (chunk) =>
    Buffer.from(
      chunk.toString('latin1').replaceAll(address(port()), () => address(front.port)),
      'latin1',
    ),
  );
  const run = (tls: object) =>
    outputsOf(
      yamlOf({
        ...at(`kafkas://127.0.0.1:${front.port}`, { tls, topics: ['t'] }),
        symbols: { s: [{ send: { topic: 't' } }, 'receive'] },
      }),
      's',
    );

  it('trusts the certificate that it is given, and no other', async () => {
    expect(await run({ ca: certificate.certFile })).toEqual(['Ok']);
    await expect(run({})).rejects.toThrow('certificate problem');
  });
});
