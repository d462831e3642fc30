import { defineDriver } from '../../symbols/index.js';
import { AUTH_SECRETS } from './auth/schema.js';
import { HttpClient } from './client.js';
import { contentFields } from './content/incoming.js';
import { request } from './request.js';
import { settings } from './settings.js';
import { soap } from './soap/action.js';
import { soapFields } from './soap/read.js';

export const httpDriver = defineDriver({
  settings,
  deferred: ['headers', 'auth'],
  secrets: ['tls.passphrase', ...AUTH_SECRETS.map((path) => `auth.${path.join('.')}`)],
  fields: ['url', 'cookies', ...contentFields, ...soapFields],
  actions: { request, soap },
  open: (endpoint) => new HttpClient(endpoint),
});
