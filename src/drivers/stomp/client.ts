import { z } from 'zod';
import { dictionary, text, type Endpoint, type Failure, type Query } from '../../symbols/index.js';
import {
  Client,
  credentialsOf,
  credentialsShape,
  openStream,
  prepareStream,
  timingShape,
  tlsShape,
  warnOfReplacedLogin,
  warnOfUnusedTls,
  wrongCredentials,
} from '../shared/messaging/index.js';
import type { Headers } from './frames.js';
import { Session } from './session.js';

export const settings = z.strictObject({
  ...timingShape,
  ...tlsShape,
  ...credentialsShape,
  headers: dictionary(text).optional().describe('Sent with CONNECT, such as `host` for a virtual host.'),
  receipts: z.boolean().default(true).describe('`false` for a server that sends no receipts.'),
  contentLength: z
    .boolean()
    .default(true)
    .describe('`false` sends bodies without `content-length`, which a JMS broker delivers as text.'),
});

/** STOMP has no codes for errors, so this goes by the words that brokers use. */
const NOT_LET_IN = /access.refused|authenticat|authoriz|credentials|login|passcode|password/i;

export async function open(endpoint: Endpoint<z.output<typeof settings>>): Promise<Client<Session, Headers>> {
  warnOfReplacedLogin(endpoint);
  warnOfUnusedTls(endpoint, { stomp: 'stomps', 'stomp+ws': 'stomp+wss' });
  await prepareStream(endpoint.url);
  const { user, password } = credentialsOf(endpoint);
  const usual = {
    'accept-version': '1.1,1.2',
    'heart-beat': '0,0',
    host: '/',
    login: user,
    passcode: password,
  };

  return new Client(async (query: Query, own?: Headers): Promise<Session | Failure> => {
    const all = { ...usual, ...endpoint.resolve('headers', query), ...Object.fromEntries(own ?? []) };
    const headers = Object.entries(all).filter((pair): pair is [string, string] => pair[1] !== undefined);
    query.markSecret(all.passcode);
    const options = {
      ports: [61613, 61614],
      protocols: ['v12.stomp', 'v11.stomp'],
      signal: query.signal,
    } as const;
    const stream = await openStream(endpoint, options);
    const session = new Session(stream, endpoint);
    let isIn = false;
    try {
      query.trace('sent', 'CONNECT');
      const reply = await session.login(headers, query);
      if (!reply) return session.mailbox.failure(query);
      isIn = reply.status === 'CONNECTED';
      if (own || !isIn) query.receive(reply);
      if (isIn) return session;
      const reason = `${String(reply.headers?.message)}. ${reply.text}`.trim();
      if (!own?.length && NOT_LET_IN.test(reason)) throw wrongCredentials(endpoint, reason);
      return { failure: `the broker refused the connection: ${reason}` };
    } finally {
      if (!isIn) stream.destroy();
    }
  });
}
