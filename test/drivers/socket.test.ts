import { createServer } from 'node:net';
import { TLSSocket } from 'node:tls';
import { describe, expect, it } from 'vitest';
import { learn, loadProject } from '../../src/index.js';
import { useCertificate } from '../support/certificates.js';
import { ROOT } from '../support/cli.js';
import { testExamples } from '../support/doc-examples.js';
import { describeWith } from '../support/programs.js';
import { outputsOf } from '../support/projects.js';
import { useProgram } from '../support/servers/program.js';
import { useFlooder, useServer } from '../support/servers/sockets.js';
import { driverContract, loopContract, yamlOf, type Contract } from './contract.js';

describeWith(['redis-server', 'openssl'], 'against Redis', () => {
  const certificate = useCertificate();
  const { ports } = useProgram(['tcp', 'tls'], ({ tcp, tls }) => ({
    run: [
      'redis-server',
      '--bind',
      '127.0.0.1',
      '--port',
      tcp,
      '--save',
      '',
      '--tls-port',
      tls,
      '--tls-auth-clients',
      'no',
    ].concat(['--tls-cert-file', certificate.certFile, '--tls-key-file', certificate.keyFile]),
  }));
  const flooder = useFlooder('');
  const at = (scheme: string, port: number, settings = {}) => ({
    endpoints: { redis: { url: `${scheme}://127.0.0.1:${port}`, ...settings } },
  });
  const echo: Omit<Contract, 'project'> = {
    put: [
      { send: String.raw`ECHO "${'$'}{replace('"', '\x22', ${'$'}{replace('\\', '\x5c', ${'$'}{value})})}"` },
      { receive: { where: { regex: '^\\$\\d+$' } } }, // the length; the value follows
    ],
    take: (timeout) => [{ receive: { timeout } }],
    receive: (args) => ({ receive: args }),
    lineBreaks: 'refused',
    hangUp: [{ send: 'QUIT' }, 'receive'],
  };

  driverContract('TCP', {
    ...echo,
    project: () => at('tcp', ports.tcp),
    refused: (port) => at('tcp', port),
    endlessFrame: () => at('tcp', flooder.port),
    limits: {
      'a flood': [
        { send: 'PING\r\n'.repeat(10_001) },
        { receive: { where: { text: 'never' }, timeout: '1m' } },
      ],
    },
  });

  driverContract('TLS', {
    ...echo,
    project: () => at('tls', ports.tls, { tls: { ca: certificate.certFile } }),
    refused: (port) => at('tls', port),
    badCertificate: () => at('tls', ports.tls),
  });

  it('checks the name in a certificate, unless told not to', async () => {
    const ping = (tls: object) =>
      outputsOf(
        yamlOf({ ...at('tls', ports.tls, { tls }), symbols: { s: [{ send: 'PING' }, 'receive'] } }),
        's',
      );
    await expect(ping({ ca: certificate.certFile, servername: 'other.test' })).rejects.toThrow(
      'certificate problem',
    );
    await expect(ping({ ca: 'absent.pem' })).rejects.toThrow('"tls.ca" cannot be read');
    expect(await ping({ verify: false })).toEqual(['Ok']);
  });

  it('learns examples/redis', async () => {
    const project = await loadProject(`${ROOT}examples/redis/stateglass.yaml`);
    const { model } = await learn({ ...project, stopWhen: ({ size }) => size >= 7 });
    const exec = (...word: string[]) => model.run([...word, 'EXEC']).at(-1);
    expect(model.size).toBe(7);
    expect(exec('WATCH key', 'SET key mine', 'MULTI')).toBe('*-1');
    expect(exec('WATCH key', 'MULTI', 'UNWATCH', 'rival SET key')).toBe('*-1');
    expect(exec('MULTI', 'MULTI', 'WATCH key', 'rival SET key')).toBe('*n');
    expect(exec('MULTI', 'NONSENSE')).toMatch(/^-EXECABORT/);
  });
});

describeWith('vsftpd', 'against vsftpd', () => {
  const { ports } = useProgram(['ftp'], ({ ftp }, folder) => ({
    run: ['vsftpd', `${folder}/v.conf`],
    files: {
      'v.conf': `listen=YES\nlisten_address=127.0.0.1\nlisten_port=${ftp}\nrun_as_launching_user=YES\nanonymous_enable=YES\nanon_root=${folder}\n`,
    },
  }));
  testExamples('docs/drivers/sockets.md', { adapt: (yaml) => yaml.replace(':21', `:${ports.ftp}`) });
});

describeWith('openssl', 'as a server', () => {
  const certificate = useCertificate();
  const own = () => ({
    tls: { cert: certificate.certFile, key: certificate.keyFile, ca: certificate.certFile },
  });
  loopContract('a TCP server', 'tcp', () => ({ framing: { lengthPrefix: 2 } }));
  loopContract('a TLS server that asks for a certificate', 'tls', () => ({
    ...own(),
    framing: { delimiter: '\0' },
  }));

  const upgrading = useServer(() =>
    createServer((socket) =>
      socket.once('data', () => {
        socket.write('go ahead\r\n');
        const secure = new TLSSocket(socket, {
          isServer: true,
          cert: certificate.cert,
          key: certificate.key,
        });
        secure.on('error', () => undefined).pipe(secure);
      }),
    ),
  );
  it('goes on with TLS over the same connection', async () => {
    const steps = [{ send: 'STARTTLS' }, 'receive', 'startTls', { send: 'secret' }, 'receive'];
    const project = (settings: object) =>
      yamlOf({
        endpoints: { e: { url: `tcp://127.0.0.1:${upgrading.port}`, ...settings } },
        symbols: { s: { steps, output: '${text}' } },
      });
    expect(await outputsOf(project(own()), 's')).toEqual(['secret']);
    await expect(outputsOf(project({}), 's')).rejects.toThrow('certificate problem');
  });

  it('takes connections one after the other', async () => {
    const project = `
      ports: [p]
      endpoints: { server: { url: "tcp://127.0.0.1:\${p}", listen: true }, client: "tcp://127.0.0.1:\${p}" }
      symbols:
        call: [{ connect: {}, endpoint: client }, { send: hello, endpoint: client }]
        accept: [accept]
        alone: [{ accept: { timeout: 10ms } }]
        hear: [{ receive: {}, endpoint: server, errorOutput: "\${status}" }]`.replace(/^ {6}/gm, '');
    const outputs = await outputsOf(project, 'alone', 'call', 'hear', 'call', 'hear', 'accept', 'hear');
    expect(outputs).toEqual(['Failed (1)', 'Ok', 'Ok', 'Ok', 'Failed (closed)', 'Ok', 'Ok']);
  });

  it.each([
    ['{ url: "tls://127.0.0.1:${port}", listen: true }', 'To listen with TLS'],
    ['{ url: "tcp://127.0.0.1", listen: true }', 'needs a host and a port'],
    ['{ url: "tcp://127.0.0.1:${port}", framing: lines }', 'Unknown value "lines"'],
  ])('refuses the endpoint %s', (endpoint, message) =>
    expect(outputsOf(`endpoints: { e: ${endpoint} }\nsymbols: { s: [] }`, 's')).rejects.toThrow(message),
  );
});

describe('UDP', () => {
  loopContract('UDP', 'udp', () => ({}), {
    hangUp: undefined,
    limits: { 'a large datagram': [{ send: 'x'.repeat(70_000), endpoint: 'client' }] },
  });

  it('tells a port where nobody listens', async () => {
    const project = 'endpoints: { e: "udp://127.0.0.1:${port}" }\nsymbols: { s: [{ send: a }, receive] }';
    await expect(outputsOf(project, 's')).rejects.toMatchObject({ code: 'SYSTEM_UNREACHABLE' });
  });
});
