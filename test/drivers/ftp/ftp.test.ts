import { once } from 'node:events';
import { chmodSync, mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useCertificate } from '../../support/certificates.js';
import { testExamples } from '../../support/doc-examples.js';
import { describeWith } from '../../support/programs.js';
import { FTP_PASSWORD, useVsftpd } from '../../support/servers/vsftpd.js';
import { driverContract } from '../contract.js';
import { fileContract } from '../file-contract.js';
import { inOrder, said } from '../steps.js';
import { collectWarnings } from '../../support/warnings.js';

const at = (server: unknown) => ({ endpoints: { server } });
const command = (line: string) => said({ command: line });

describeWith(['vsftpd', 'openssl'], 'FTP', () => {
  const certificate = useCertificate();
  const tls = () => ({
    ssl_enable: 'YES',
    allow_anon_ssl: 'YES',
    rsa_cert_file: certificate.certFile,
    rsa_private_key_file: certificate.keyFile,
  });
  const { url, home } = useVsftpd(tls);
  beforeAll(() => {
    writeFileSync(join(home(), 'big'), '');
    truncateSync(join(home(), 'big'), 17 * 2 ** 20);
    mkdirSync(join(home(), 'a b'));
  });

  driverContract('FTP', {
    project: () => ({ ...at(url()), reset: [{ delete: 'box', ignoreFailure: true }] }),
    put: [{ write: { path: 'box', body: '${value}' } }],
    take: () => [{ read: 'box' }],
    hangUp: [{ command: 'QUIT' }],
    refused: (port) => at(url(undefined, port)),
    wrongPassword: (password) => at(url(`anonymous:${password}@`)),
    badCertificate: () => at({ url: url(), tls: {} }),
    limits: { 'a large file': [{ read: 'big' }] },
  });

  fileContract('FTP', url, '550');
  fileContract('FTP with AUTH TLS', () => ({ url: url(), tls: { ca: certificate.certFile } }), '550');

  it('leaves the login to the steps if there is no user', async () => {
    const steps = [
      said({ read: 'big' }),
      command('USER anonymous'),
      command(`PASS ${FTP_PASSWORD}`),
      command('FEAT'),
    ];
    expect(await inOrder(at(url('')), [...steps, command('QUIT'), command('NOOP')])).toEqual([
      ...['Failed (530)', '331', '230', '211', '221', 'Failed (closed)'],
    ]);
  });

  it("starts in the URL's folder", async () => {
    expect(await inOrder(at(`${url()}/a b`), [said({ command: 'PWD' }, '${text}')])).toEqual([
      expect.stringContaining('/a b"'),
    ]);
  });

  it('is in the same folder after a listing, also one with a quote in its name', async () => {
    mkdirSync(join(home(), 'say "a"', 'sub'), { recursive: true });
    const pwd = said({ command: 'PWD' }, '${text}');
    const [before, ...rest] = await inOrder(at(`${url()}/say "a"`), [
      pwd,
      said({ list: 'sub' }),
      said({ list: 'no' }),
      pwd,
    ]);
    expect(rest).toEqual(['done', 'Failed (550)', before]);
  });

  it('refuses a listing before the login', async () => {
    expect(await inOrder(at(url('')), [said({ list: 'a b' }), said({ list: '.' })])).toEqual([
      'Failed (530)',
      'Failed (530)',
    ]);
  });

  describe('a server that allows no CWD, and reads only what everybody may', () => {
    const strict = useVsftpd(() => ({ cmds_denied: 'CWD', anon_world_readable_only: 'YES' }));
    it('lists by name with a warning, and fails for a folder that it may not read', async () => {
      const warnings = collectWarnings();
      for (const name of ['-x', 'private']) mkdirSync(join(strict.home(), name));
      chmodSync(join(strict.home(), 'private'), 0o700);
      writeFileSync(join(strict.home(), '-x', '.in'), '');
      const steps = [said({ list: '-x' }, '${text}'), said({ list: 'private' })];
      expect(await inOrder(at(strict.url()), steps)).toEqual(['.in', 'Failed (226)']);
      expect(warnings).toEqual([expect.stringContaining('may not use PWD and CWD')]);
    });
  });

  it.each([{ command: 'CWD ${v}' }, { read: '${v}' }, { move: { from: 'big', to: '${v}' } }])(
    'refuses a line break in %j',
    async (step) => {
      await expect(inOrder({ ...at(url()), variables: { v: 'a\r\nNOOP' } }, [[step]])).rejects.toThrow(
        /line break/,
      );
    },
  );

  describe('a server with implicit TLS and no EPSV', () => {
    const old = useVsftpd(() => ({ ...tls(), implicit_ssl: 'YES', cmds_denied: 'EPSV' }));
    it('takes a file', async () => {
      const server = { url: old.url().replace('ftp', 'ftps'), tls: { ca: certificate.certFile } };
      expect(await inOrder(at(server), [[{ write: { path: 'a' } }], said({ list: {} }, '${text}')])).toEqual([
        'Ok',
        'a',
      ]);
    });
  });

  testExamples('docs/drivers/ftp.md', { adapt: (yaml) => yaml.replaceAll('ftp://127.0.0.1', url('')) });
});

describe('a server that misbehaves', () => {
  async function greeting(then: (socket: Socket) => unknown): Promise<string> {
    const server = createServer((socket) => {
      socket.on('error', () => undefined).once('data', () => then(socket));
      socket.write('220 hello\r\n');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return `ftp://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  it('is given up after silence, so that a late reply answers no later command', async () => {
    const url = await greeting((socket) => socket.write('150 wait\r\n'));
    const outputs = await inOrder(at({ url, timeout: '100ms' }), [command('NOOP'), command('NOOP')]);
    expect(outputs).toEqual(['Failed (silence)', 'Failed (closed)']);
  });

  it.each([
    ['refuses', '550 No such file', ['Failed (550)', '200']],
    ['has begun', '150 Here', ['Failed (closed)', 'Failed (closed)']],
  ])('resets the data connection of a transfer that it %s', async (_, reply, outputs) => {
    const data = createServer();
    await once(data.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void data.close());
    const transfer = once(data, 'connection');
    const url = await greeting((socket) => {
      socket.write(`229 Passive (|||${(data.address() as AddressInfo).port}|)\r\n`);
      socket.on('data', async (line) => {
        if (!String(line).startsWith('RETR')) return void socket.write('200 Ok\r\n');
        (await transfer)[0].resetAndDestroy();
        setTimeout(() => socket.write(`${reply}\r\n`), 20);
      });
    });
    expect(await inOrder(at(url), [said({ read: 'a' }), command('NOOP')])).toEqual(outputs);
  });

  it('meets a limit with a reply that never ends', async () => {
    const url = await greeting((socket) => socket.write('200-'.padEnd(100_000, 'x')));
    await expect(inOrder(at(url), [command('NOOP')])).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});
