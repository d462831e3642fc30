/** FTP and FTPS: single commands, and transfers; see docs/drivers/ftp.md. */
import { importOptional } from '../../optional.js';
import { defineAction, defineDriver, text } from '../../symbols/index.js';
import { answered, fileActions, Sessions, type FileHost } from '../shared/hosts/index.js';
import {
  credentialsOf,
  refuseLineBreak,
  warnOfUnusedLogin,
  warnOfUnusedTlsKeys,
  warnOfEndpoint,
} from '../shared/messaging/index.js';
import { filesOf } from './files.js';
import { Session, settings } from './session.js';

interface FtpHost extends FileHost {
  readonly sessions: Sessions<Session>;
}

const command = defineAction({
  schema: text.describe(
    'Sends one FTP command. The reply becomes the last message, and its code the status.',
  ),
  compile(source, compiler) {
    const written = compiler.text(source);
    return (query, { sessions }: FtpHost) => {
      const line = refuseLineBreak(written(query), 'The command');
      query.trace('sent', line.replace(/^(PASS) .*/i, '$1 ***'));
      return answered(
        query,
        sessions.inTurn(query, (session) => session.command(line)),
      );
    };
  },
});

export const ftpDriver = defineDriver({
  settings,
  secrets: ['password', 'tls.passphrase'],
  fields: ['hex', 'size', 'count'],
  actions: { command, ...fileActions },
  async open(endpoint) {
    warnOfUnusedLogin(endpoint);
    warnOfUnusedTlsKeys(endpoint);
    if (credentialsOf(endpoint).user === undefined && endpoint.url.pathname.length > 1)
      warnOfEndpoint(
        endpoint,
        'does not go to the folder in its URL, because it has no user. Send CWD after your login.',
      );
    const library = await importOptional('basic-ftp', () => import('basic-ftp'));
    const sessions = new Sessions(({ signal }) => Session.open(library, endpoint, signal));
    const host: FtpHost = {
      sessions,
      withFiles: (query, work) =>
        sessions.inTurn(query, (session) => work(filesOf(session, (rest) => warnOfEndpoint(endpoint, rest)))),
    };
    return { ...host, cleanup: () => sessions.cleanup() };
  },
});
