/** Mail over SMTP, as a client or as a simulated server; see docs/drivers/mail.md. */
import { defineDriver } from '../../symbols/index.js';
import {
  isClient,
  messageFields,
  receive,
  warnOfUnusedLogin,
  warnOfUnusedTlsKeys,
} from '../shared/messaging/index.js';
import { MailClient } from './client.js';
import { send } from './send.js';
import { MailServer, refuseNext } from './server.js';
import { settings } from './settings.js';

const serves = (given: Readonly<Record<string, unknown>>): boolean => !isClient(given);
const parts = ['from', 'to', 'cc', 'recipients', 'subject', 'html', 'links', 'attachments', 'rejected'];

export const mailDriver = defineDriver({
  settings,
  secrets: ['password', 'tls.passphrase'],
  fields: [...messageFields, ...parts, 'allHeaders'],
  actions: { send, receive: { ...receive, serves }, refuseNext: { ...refuseNext, serves } },
  async open(endpoint) {
    warnOfUnusedLogin(endpoint);
    warnOfUnusedTlsKeys(endpoint);
    // `serves` gives each action the one of the two that it is written for.
    return (await (endpoint.settings.listen ? MailServer : MailClient).open(endpoint)) as MailServer &
      MailClient;
  },
});
