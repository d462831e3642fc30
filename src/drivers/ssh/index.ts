/** Commands over SSH, and files over SFTP; see docs/drivers/ssh.md. */
import { importOptional } from '../../optional.js';
import { defineDriver } from '../../symbols/index.js';
import { fileActions, run, Sessions, type FileHost, type ProgramHost } from '../shared/hosts/index.js';
import { connect, settings, warnOfUnused } from './connect.js';
import { Session } from './session.js';
import { filesOf } from './sftp.js';

export const sshDriver = defineDriver({
  settings,
  secrets: ['password', 'passphrase'],
  fields: ['hex', 'size', 'count', 'exitCode', 'stderr'],
  actions: { run, ...fileActions },
  async open(endpoint) {
    warnOfUnused(endpoint);
    const library = (await importOptional('ssh2', () => import('ssh2'))).default;
    const sessions = new Sessions(
      async ({ signal }) => new Session(await connect(library, endpoint, signal), endpoint),
    );
    const host: FileHost & ProgramHost = {
      start: (query, command) => sessions.use(query, (session) => session.start(command)),
      withFiles: (query, work) => sessions.use(query, (session) => work(filesOf(session))),
    };
    return { ...host, cleanup: () => sessions.cleanup() };
  },
});
