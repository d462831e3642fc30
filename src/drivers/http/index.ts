import { defineDriver } from '../../symbols/index.js';
import { AUTH_SECRETS } from './auth/schema.js';
import { HttpClient } from './client.js';
import { contentFields } from './content/incoming.js';
import { request } from './request.js';
import { settings } from './settings.js';
import { soap } from './soap/action.js';
import { soapFields } from './soap/read.js';
import { disconnect, receive } from './streams/actions.js';

export const httpDriver = defineDriver({
  settings,
  deferred: ['headers', 'auth'],
  secrets: ['tls.passphrase', ...AUTH_SECRETS.map((path) => `auth.${path.join('.')}`)],
  fields: ['url', 'cookies', 'unfinished', ...contentFields, ...soapFields],
  actions: { request, soap, receive, disconnect },
  open: (endpoint) => new HttpClient(endpoint),
});
