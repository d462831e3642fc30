import { defineDriver } from '../../symbols/index.js';
import { HttpClient, settings } from './client.js';
import { request } from './request.js';

export const httpDriver = defineDriver({
  settings,
  deferred: ['headers'],
  fields: ['cookies'],
  actions: { request },
  open: (endpoint) => new HttpClient(endpoint),
});
