import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import ssh2 from 'ssh2';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { knownKeys } from '../../../src/drivers/ssh/host-keys.js';
import { testExamples } from '../../support/doc-examples.js';
import { describeWith } from '../../support/programs.js';
import { PASSPHRASE, useSshd } from '../../support/servers/sshd.js';
import { driverContract } from '../contract.js';
import { fileContract } from '../file-contract.js';
import { runContract } from '../run-contract.js';
import { inOrder, said } from '../steps.js';

const at = (server: unknown) => ({ endpoints: { server } });
const hello = (server: unknown) => inOrder(at(server), [said({ run: 'echo hello' }, '${text}')]);

describeWith(['sshd', 'ssh-keygen'], 'SSH', () => {
  const { server, file, publicKey, endpoint } = useSshd();
  const fingerprint = (name: string) =>
    execFileSync('ssh-keygen', ['-lf', file(`${name}.pub`)])
      .toString()
      .split(' ')[1];

  // sshd takes passwords from the system's accounts alone, so the library's own server stands in for that.
  const withPassword = { url: '', hostKey: 'any', user: 'ann' };
  let standIn: ssh2.Server;
  beforeAll(async () => {
    standIn = new ssh2.Server({ hostKeys: [readFileSync(file('host-ecdsa'))] }, (client) => {
      client.on('error', () => undefined);
      client.on('authentication', (asked) => {
        if (asked.method === 'password' && asked.username === 'ann' && asked.password === 'right')
          asked.accept();
        else if (asked.method === 'keyboard-interactive' && asked.username === 'pam')
          asked.prompt('Password:', ([given]) => (given === 'right' ? asked.accept() : asked.reject()));
        else asked.reject();
      });
      client.on('session', (accept) =>
        accept().on('exec', (start, _, { command }) => {
          const channel = start();
          channel.write(command);
          channel.exit(0);
          channel.end();
        }),
      );
    });
    await once(standIn.listen(0, '127.0.0.1'), 'listening');
    withPassword.url = `ssh://127.0.0.1:${(standIn.address() as AddressInfo).port}`;
  });
  afterAll(() => void standIn.close());

  driverContract('a command and SFTP', {
    project: () => ({ ...at(endpoint()), reset: [{ delete: 'box', ignoreFailure: true }] }),
    put: [{ run: `sh -c 'printf %s "$1" > box' sh \${value}` }],
    take: () => [{ read: 'box' }],
    hangUp: [{ run: `sh -c 'kill $PPID'` }], // the process of sshd that serves this connection
    refused: (port) => at(endpoint({}, port)),
    wrongPassword: (password) => at({ ...withPassword, password }),
    limits: { 'endless output': [{ run: 'yes' }], 'an endless file': [{ read: '/dev/zero' }] },
  });

  fileContract('SFTP', endpoint, 'NO_SUCH_FILE');
  runContract('over SSH', endpoint);

  it('lists a folder that takes several pages', async () => {
    const make = { run: `sh -c 'mkdir many && cd many && touch $(seq 350)'` };
    expect(await inOrder(at(endpoint()), [[make], said({ list: 'many' }, '${count}')])).toEqual([
      'Ok',
      '350',
    ]);
  });

  it.each(['ann', 'pam'])('logs in with a password, as %s', async (user) => {
    const url = withPassword.url;
    expect(await hello({ url, hostKey: publicKey('host-ecdsa'), user, password: 'right' })).toEqual([
      'echo hello',
    ]);
  });

  it('logs in with a locked key, and tells what is wrong with another', async () => {
    expect(await hello(endpoint({ key: file('id-locked'), passphrase: PASSPHRASE }))).toEqual(['hello']);
    await expect(hello(endpoint({ key: file('id-locked') }))).rejects.toThrow(
      /"key" cannot be used.*passphrase/,
    );
    await expect(hello(endpoint({ key: file('id.pub') }))).rejects.toThrow(/it is a public key/);
    await expect(hello(endpoint({ key: file('stranger') }))).rejects.toThrow(/refused the credentials/);
  });

  describe('the host key', () => {
    it("may be a fingerprint, or a key that is not the server's first choice", async () => {
      for (const hostKey of [fingerprint('host'), publicKey('host-ecdsa')])
        expect(await hello(endpoint({ hostKey }))).toEqual(['hello']);
    });

    it('may come from a hashed known_hosts', async () => {
      writeFileSync(file('known'), `[127.0.0.1]:${server.ports.port} ${publicKey('host-ecdsa')}\n`);
      execFileSync('ssh-keygen', ['-H', '-f', file('known')], { stdio: 'ignore' });
      expect(await hello(endpoint({ hostKey: undefined, knownHosts: file('known') }))).toEqual(['hello']);
    });

    it('is refused if it is another, or if none is known', async () => {
      await expect(hello(endpoint({ hostKey: publicKey('stranger') }))).rejects.toThrow(
        `${fingerprint('host')}, which is not`,
      );
      await expect(hello(endpoint({ hostKey: undefined }))).rejects.toThrow(
        `${fingerprint('host')}, and none is known`,
      );
    });
  });

  testExamples('docs/drivers/ssh.md', {
    adapt: (yaml) =>
      yaml
        .replace('ssh://deploy@127.0.0.1/srv/app', endpoint().url)
        .replace('keys/deploy', file('id'))
        .replace(/SHA256:\S+/, fingerprint('host')),
  });
});

it('reads patterns, negations and revocations in known_hosts', () => {
  const file =
    '# a.test t AAAA\r\n*.test,!b.test one AAAA x\r\nA.test two AAAB\n@revoked * two AAAB\n@cert-authority * ca AAAC\n[a.test]:2 three AAAD';
  const types = (host: string, port = 22) => knownKeys(file, host, port).map(({ type }) => type);
  expect([types('a.test'), types('b.test'), types('a.test', 2)]).toEqual([['one'], [], ['three']]);
});
