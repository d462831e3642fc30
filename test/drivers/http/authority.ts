import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TLSSocket } from 'node:tls';
import { afterAll, beforeAll } from 'vitest';
import { routes, useServer } from './servers.js';

/**
 * A private CA, and what it signed: server.pem for 127.0.0.1, and ada.pem. eve.pem signed itself. Each has its .key,
 * and locked.key is ada's with the passphrase "open-sesame".
 */
export function useAuthority() {
  const made = { folder: '', files: {} as Record<string, string> };
  beforeAll(() => {
    const cwd = (made.folder = mkdtempSync(join(tmpdir(), 'stateglass-')));
    const openssl = (line: string) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
    const signed = ' -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1';
    for (const [name, more] of Object.entries({ ca: '', eve: '', ada: signed, server: signed })) {
      const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes';
      openssl(`req -x509 ${key} -days 2 -subj /CN=${name} -out ${name}.pem -keyout ${name}.key${more}`);
    }
    openssl('pkey -in ada.key -aes128 -passout pass:open-sesame -out locked.key');
    for (const name of readdirSync(cwd)) made.files[name] = readFileSync(join(cwd, name), 'utf8');
  });
  afterAll(() => rmSync(made.folder, { recursive: true, force: true }));
  return made;
}

/** Its /whoami gives the name in the caller's certificate. A `strict` one takes only those that the CA signed. */
export function useSecureServer({ files }: ReturnType<typeof useAuthority>, strict = true) {
  return useServer(
    {
      ...routes,
      whoami: ({ socket }, response) =>
        response.end((socket as TLSSocket).getPeerCertificate().subject?.CN ?? 'nobody'),
    },
    () =>
      createServer({
        ca: files['ca.pem'],
        cert: files['server.pem'],
        key: files['server.key'],
        requestCert: true,
        rejectUnauthorized: strict,
      }),
    'https',
  );
}
