/** Sends each mail over a connection of its own. Without a pool, nodemailer never tries again. */
import type { createTransport, SendMailOptions } from 'nodemailer';
import { StateglassError } from '../../errors.js';
import type { Message } from '../../expressions/index.js';
import { importOptional } from '../../optional.js';
import { wasClosed, type Query } from '../../symbols/index.js';
import { closed, Refusal } from '../shared/hosts/index.js';
import {
  addressOf,
  connectSocket,
  SILENCE,
  tlsOptions,
  within,
  wrongCredentials,
} from '../shared/messaging/index.js';
import { loginOptions, NoAuthOffered } from './login.js';
import { schemeOf, type MailEndpoint } from './settings.js';

/** For the library's own timers. On a busy machine they could beat ours, and make an error of silence. */
const NEVER = 2 ** 31 - 1;

interface MailError extends Error {
  readonly code?: string;
  /** The socket's code, which the library replaces with one of its own. */
  readonly originalCode?: string;
  readonly responseCode?: number;
  readonly response?: string;
}

export class MailClient {
  readonly #endpoint: MailEndpoint;
  readonly #createTransport: typeof createTransport;

  private constructor(endpoint: MailEndpoint, create: typeof createTransport) {
    this.#endpoint = endpoint;
    this.#createTransport = create;
  }

  static async open(endpoint: MailEndpoint): Promise<MailClient> {
    return new MailClient(
      endpoint,
      (await importOptional('nodemailer', () => import('nodemailer'))).createTransport,
    );
  }

  /** @internal */
  async send(mail: SendMailOptions, { signal }: Query): Promise<Message> {
    const endpoint = this.#endpoint;
    const { secure, defaultPort } = schemeOf(endpoint);
    const { timeout, tls } = endpoint.settings;
    const connection = await connectSocket(endpoint, { secure, defaultPort, signal });
    try {
      const transport = this.#createTransport({
        ...addressOf(endpoint.url, defaultPort),
        connection,
        secure,
        secured: secure,
        requireTLS: !secure && tls !== undefined,
        tls: tlsOptions(endpoint),
        ...loginOptions(endpoint),
        name: 'localhost',
        greetingTimeout: NEVER,
        socketTimeout: NEVER,
        disableFileAccess: true,
        disableUrlAccess: true,
      });
      const sent = await within(transport.sendMail(mail), timeout, signal);
      if (sent === SILENCE) throw new Refusal('silence', `no reply came within ${timeout} ms`);
      return {
        status: parseInt(sent.response),
        text: textIn(sent.response),
        fields: { rejected: sent.rejected },
      };
    } catch (thrown) {
      throw thrown instanceof Refusal || signal.aborted ? thrown : this.#sorted(thrown as MailError);
    } finally {
      connection.destroy();
    }
  }

  #sorted(error: MailError): Error {
    const { code, originalCode, responseCode, response = '' } = error;
    if (error.message.includes('response exceeds maximum'))
      return new StateglassError('LIMIT_EXCEEDED', 'A reply is larger than the limit of 1 MB.');
    if (error instanceof NoAuthOffered)
      return new StateglassError(
        'SYSTEM_ERROR',
        `The endpoint "${this.#endpoint.name}" has a user, but the server offers no AUTH with PLAIN, LOGIN or CRAM-MD5. ` +
          'No mail was sent. Leave out the user and the password, or use a port that takes a login.',
      );
    // A code below 500 says "not now", and nothing about the password.
    if (code === 'EAUTH' && (responseCode ?? 500) >= 500)
      return wrongCredentials(this.#endpoint, response || error.message);
    if (responseCode !== undefined && code !== 'ETLS') return new Refusal(responseCode, textIn(response));
    const unwrapped = Object.assign(new Error(error.message, { cause: error }), { code: originalCode });
    return code === 'ECONNECTION' || wasClosed(unwrapped) ? closed() : unwrapped;
  }
}

const textIn = (response: string): string => response.replace(/^\d{3}[ -]?/gm, '');
