/** One control connection. The library never connects again by itself. */
import { unescape } from 'node:querystring';
import type * as Ftp from 'basic-ftp';
import { z } from 'zod';
import { messageOf, StateglassError } from '../../errors.js';
import type { Message } from '../../expressions/index.js';
import { wasClosed, type Endpoint } from '../../symbols/index.js';
import { closed, Refusal, replyTimeout, replyWithin } from '../shared/hosts/index.js';
import {
  addressOf,
  connected,
  credentialsOf,
  credentialsShape,
  MESSAGE_LIMIT,
  refuseLineBreak,
  tlsOptions,
  tlsShape,
  tooLarge,
  wrongCredentials,
} from '../shared/messaging/index.js';

export const settings = z.strictObject({ ...credentialsShape, timeout: replyTimeout, ...tlsShape });

type FtpEndpoint = Endpoint<z.output<typeof settings>>;

const NOT_LOGGED_IN = 530;
const NO_EPSV = [500, 501, 502, 522, 550];
/** How vsftpd ends the empty listing of a folder that it may not read. */
const UNOPENED = /^226 .*failed to open directory.*/m;
/** How Pure-FTPd ends a listing that it has cut short. */
const TRUNCATED = /^226.Output truncated.*/m;
/** The library has no codes for these. */
const ENDED = /^(Client is closed|Server sent FIN|Server closed|Socket closed|User closed)/;

export class Session {
  hasMlsd = false;
  readonly #library: typeof Ftp;
  readonly #client: Ftp.Client;
  readonly #timeout: number;

  private constructor(library: typeof Ftp, timeout: number) {
    this.#library = library;
    this.#timeout = timeout;
    // The library's own timeout counts idle time only, which a peer that trickles never reaches.
    const client = (this.#client = new library.Client(0, { maxListingBytes: MESSAGE_LIMIT }));
    // Left alone, it answers a refusal by trying other commands, and loses the reply's code.
    const anyPassiveMode = client.prepareTransfer;
    client.prepareTransfer = (context) =>
      library.enterPassiveModeIPv6(context).catch((thrown: unknown) => {
        if (thrown instanceof library.FTPError && NO_EPSV.includes(thrown.code))
          return anyPassiveMode(context);
        throw thrown;
      });
    // ProFTPD resets the data connection of a transfer that it refuses. The library would end the session, and lose the
    // reply. A transfer that has begun still reports the reset.
    const closeWithError = client.ftp.closeWithError.bind(client.ftp);
    client.ftp.closeWithError = (error) => {
      if (!(error.message.endsWith('(data socket)') && hasEnded(error))) closeWithError(error);
    };
  }

  /** @internal */
  static async open(library: typeof Ftp, endpoint: FtpEndpoint, signal: AbortSignal): Promise<Session> {
    const session = new Session(library, endpoint.settings.timeout);
    try {
      await connected(session.#begin(endpoint), signal);
      return session;
    } catch (thrown) {
      session.close();
      if (!(thrown instanceof library.FTPError && thrown.code === 421)) throw thrown;
      const message = `The endpoint "${endpoint.name}" cannot be reached: ${thrown.message}`;
      throw new StateglassError('SYSTEM_UNREACHABLE', message, { cause: thrown });
    }
  }

  /** The final reply to `line`. One that only says "wait", with a code below 200, is passed over. */
  async command(line: string): Promise<Message> {
    const { code, message } = await this.ask(
      ({ ftp }) =>
        ftp.handle(line, (response, task) => {
          if (response instanceof Error) task.reject(response);
          else if (response.code >= 200) task.resolve(response);
        }) as Promise<Ftp.FTPResponse>,
    );
    return { status: code, text: textIn(message) };
  }

  /** The lines that one command for a listing brings. */
  listing(command: string): Promise<string[]> {
    return this.ask(async (client) => {
      let [text, replies] = ['', ''];
      // The library hands over neither the raw listing nor the replies, except to these two hooks.
      client.parseList = (raw) => ((text = raw), []);
      client.ftp.log = (line) => void (line.startsWith('< ') && (replies += line.slice(2)));
      client.availableListCommands = [command];
      await client.list().finally(() => (client.ftp.log = () => undefined));
      const unopened = UNOPENED.exec(replies);
      if (unopened) throw new Refusal(226, textIn(unopened[0]));
      const cut = TRUNCATED.exec(replies);
      if (cut)
        throw new StateglassError('LIMIT_EXCEEDED', `The server cut the listing short: ${textIn(cut[0])}`);
      return text.split(/\r?\n/).filter((line) => line.trim() !== '');
    });
  }

  /** @internal What a line of a listing names: nothing for `.` and `..`. It throws if the line has no known form. */
  parseListed(line: string): Ftp.FileInfo[] {
    return this.#library.parseList(line);
  }

  /** @internal */
  async ask<T>(work: (client: Ftp.Client) => Promise<T>): Promise<T> {
    try {
      return await replyWithin(work(this.#client), this.#timeout, () => this.close());
    } catch (thrown) {
      if (thrown instanceof this.#library.FTPError) throw new Refusal(thrown.code, textIn(thrown.message));
      const message = messageOf(thrown);
      if (hasEnded(thrown)) {
        this.close();
        throw closed();
      }
      if (message.includes('control response exceeded'))
        throw new StateglassError('LIMIT_EXCEEDED', 'A reply is larger than the limit of 64 KB.');
      throw message.includes('Maximum bytes exceeded') ? tooLarge('The listing') : thrown;
    }
  }

  close(): void {
    this.#client.close();
  }

  async #begin(endpoint: FtpEndpoint): Promise<void> {
    const client = this.#client;
    const { url } = endpoint;
    const implicit = url.protocol === 'ftps:';
    const { host, port } = addressOf(url, implicit ? 990 : 21);
    const tls = { host, ...tlsOptions(endpoint) };
    await (implicit ? client.connectImplicitTLS(host, port, tls) : client.connect(host, port));
    client.ftp.socket.setNoDelay();
    if (!implicit && endpoint.settings.tls !== undefined) await client.useTLS(tls);
    const { user, password = '' } = credentialsOf(endpoint);
    if (user === undefined) return;
    await client
      .login(refuseLineBreak(user, 'The user'), refuseLineBreak(password, 'The password'))
      .catch((thrown: unknown) => {
        const isRefused = thrown instanceof this.#library.FTPError && thrown.code === NOT_LOGGED_IN;
        throw isRefused ? wrongCredentials(endpoint, thrown.message) : thrown;
      });
    await client.useDefaultSettings();
    this.hasMlsd = client.availableListCommands.includes('MLSD');
    const folder = unescape(url.pathname.slice(1));
    if (folder !== '') await client.cd(refuseLineBreak(folder, "The URL's path"));
  }
}

const textIn = (reply: string): string => reply.replace(/^\d{3}[ -]?/gm, '');

const hasEnded = (thrown: unknown): boolean => ENDED.test(messageOf(thrown)) || wasClosed(thrown);
