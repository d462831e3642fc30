/**
 * Left alone, nodemailer skips the login if the server offers no AUTH, and sends the mail. When it is forced to log in, it
 * tries PLAIN even so. So PLAIN is ours, and gives the password only to a server that has offered to take it.
 */
import type { SMTPTransportOptions } from 'nodemailer/lib/smtp-transport';
import { credentialsOf } from '../shared/messaging/index.js';
import type { MailEndpoint } from './settings.js';

export class NoAuthOffered extends Error {}

/** @internal The options that make a transport log in, if the endpoint has a user. */
export function loginOptions(endpoint: MailEndpoint): SMTPTransportOptions {
  const { user, password } = credentialsOf(endpoint);
  if (user === undefined) return {};
  return {
    auth: { user, pass: password },
    forceAuth: true,
    customAuth: {
      async PLAIN(login) {
        if (!login.authMethods.includes('PLAIN')) throw new NoAuthOffered();
        if (!password) throw new Error('there is a user and no password.');
        const token = Buffer.from(`\0${user}\0${password}`).toString('base64');
        const { response } = await login.sendCommand(`AUTH PLAIN ${token}`);
        if (!response.startsWith('2')) throw new Error('Invalid login');
      },
    },
  };
}
