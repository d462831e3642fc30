import { chmod, copyFile, readFile } from 'node:fs/promises';
import { readdirSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, vi } from 'vitest';
import { useCertificate } from '../certificates.js';
import { ROOT } from '../cli.js';
import { useProgram } from './program.js';

const DEBIAN = '/usr/lib/postgresql';
const version = existsSync(DEBIAN) ? readdirSync(DEBIAN).at(-1) : undefined;

/** For `describeWith`. */
export const POSTGRES = version ? join(DEBIAN, version, 'bin/postgres') : 'postgres';

/** A server with TLS. It trusts the user `postgres`, and asks any other for a password. */
export function usePostgres() {
  const certificate = useCertificate();
  const server = useProgram(['port'], async ({ port }, folder) => {
    await copyFile(certificate.keyFile, join(folder, 'key.pem'));
    await chmod(join(folder, 'key.pem'), 0o600);
    const options = [
      'ssl=on',
      'ssl_cert_file=../cert.pem',
      'ssl_key_file=../key.pem',
      `hba_file=${folder}/hba.conf`,
    ];
    return {
      run: [
        'sh',
        join(ROOT, 'examples/postgres/server.sh'),
        folder,
        port,
        ...options.map((one) => `--${one}`),
      ],
      files: {
        'cert.pem': certificate.cert,
        'hba.conf': 'host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n',
      },
      ready: /ready to accept connections/,
    };
  });
  // Killed outright, it would leave its shared memory behind.
  afterAll(async () => {
    const pidFile = join(server.folder, 'data/postmaster.pid');
    if (!existsSync(pidFile)) return;
    process.kill(parseInt(await readFile(pidFile, 'utf8')), 'SIGQUIT');
    await vi.waitUntil(() => !existsSync(pidFile), { timeout: 60_000 });
  });
  const url = (user = 'postgres', port = server.ports.port) =>
    `postgres://${user}@127.0.0.1:${port}/postgres`;
  return { url, certificate };
}
