import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../programs.js';
import { useProgram } from './program.js';

/**
 * Run by root, sshd needs a folder in /run, and would hand out root's shell. So root's tests run it under the account
 * that PostgreSQL's tests use, which has a shell.
 */
const IS_ROOT = process.getuid?.() === 0;
const USER = IS_ROOT ? 'postgres' : userInfo().username;

export const PASSPHRASE = 'open-sesame';

/**
 * OpenSSH's server, with the host keys `host` and `host-ecdsa`. It lets in the keys `id` and `id-locked`, which has a
 * passphrase, and not `stranger`. `work` is a folder to write in.
 */
export function useSshd() {
  const server = useProgram(['port'], async ({ port }, folder) => {
    for (const name of ['host', 'host-ecdsa', 'id', 'id-locked', 'stranger']) {
      const [type, passphrase] = [
        name === 'host-ecdsa' ? 'ecdsa' : 'ed25519',
        name === 'id-locked' ? PASSPHRASE : '',
      ];
      execFileSync('ssh-keygen', ['-q', '-a', '1', '-t', type, '-N', passphrase, '-f', join(folder, name)]);
    }
    await mkdir(join(folder, 'work'));
    const settings = [
      `ListenAddress 127.0.0.1:${port}`,
      `HostKey ${folder}/host`,
      `HostKey ${folder}/host-ecdsa`,
      `AuthorizedKeysFile ${folder}/id.pub ${folder}/id-locked.pub`,
      `SetEnv HOME=${folder}/work`,
      'PidFile none',
      'Subsystem sftp internal-sftp',
      ...[
        'StrictModes',
        'UsePAM',
        'PasswordAuthentication',
        'KbdInteractiveAuthentication',
        'PermitUserRC',
      ].map((key) => `${key} no`),
    ];
    await writeFile(join(folder, 'config'), settings.join('\n'));
    if (IS_ROOT) execFileSync('chown', ['-R', USER, folder]);
    const as = IS_ROOT ? ['setpriv', `--reuid=${USER}`, `--regid=${USER}`, '--init-groups'] : [];
    return {
      run: [...as, findProgram('sshd')!, '-D', '-e', '-f', join(folder, 'config')],
      ready: /Server listening/,
    };
  });
  const file = (name: string) => join(server.folder, name);
  const publicKey = (name: string) => readFileSync(file(`${name}.pub`), 'utf8').trim();
  const endpoint = (more: object = {}, port = server.ports.port) => ({
    url: `ssh://${USER}@127.0.0.1:${port}${file('work')}`,
    key: file('id'),
    hostKey: publicKey('host'),
    ...more,
  });
  return { server, file, publicKey, endpoint };
}
