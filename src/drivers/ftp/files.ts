import { once } from 'node:events';
import { Readable } from 'node:stream';
import { TLSSocket } from 'node:tls';
import type { Client } from 'basic-ftp';
import { Intake, type Files } from '../shared/hosts/index.js';
import { refuseLineBreak } from '../shared/messaging/index.js';
import { listFolder } from './listing.js';
import type { Session } from './session.js';

/** Servers drop spaces at the start of a command's argument. */
const checked = (path: string): string => refuseLineBreak(path, 'The path').replace(/^\s/, './$&');

export function filesOf(session: Session, warn: (rest: string) => void): Files {
  return {
    write: (path, content, append) =>
      session.ask((client) =>
        client[append ? 'appendFrom' : 'uploadFrom'](
          Readable.from(whenSecured(client, content)),
          checked(path),
        ),
      ),
    async read(path) {
      const intake = new Intake('The file').on('error', () => undefined); // the transfer reports it
      await session.ask((client) => client.downloadTo(intake, checked(path)));
      return intake.bytes;
    },
    list: (path) => listFolder(session, checked(path), warn),
    delete: (path, isFolder) =>
      session.ask((client) => client[isFolder ? 'removeEmptyDir' : 'remove'](checked(path))),
    move: (from, to) => session.ask((client) => client.rename(checked(from), checked(to))),
    mkdir: (path) => session.command(`MKD ${checked(path)}`),
  };
}

/** The library starts an upload while a resumed TLS handshake is under way. An empty file would end it half done. */
async function* whenSecured({ ftp }: Client, content: Buffer): AsyncGenerator<Buffer> {
  const { dataSocket } = ftp;
  if (dataSocket instanceof TLSSocket && !dataSocket.getPeerFinished())
    await once(dataSocket, 'secureConnect');
  yield content;
}
