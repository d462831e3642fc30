/** STOMP 1.1 and 1.2, over TCP, TLS or a WebSocket; see docs/drivers/stomp.md. */
import { z } from 'zod';
import { defineAction, defineDriver, text, type Action } from '../../symbols/index.js';
import {
  bodyShape,
  compileBody,
  compileHeaders,
  headersShape,
  messageFields,
  onChannel,
  receiveOnChannel,
  type Client,
  type Side,
} from '../shared/messaging/index.js';
import { open, settings } from './client.js';
import type { Headers } from './frames.js';
import type { Session } from './session.js';

const nothing = z.strictObject({});
const headersOnly = z.strictObject(headersShape);

const connect = defineAction({
  schema: headersOnly.describe('Makes a new connection in place of the present one, and sends CONNECT.'),
  compile(args, compiler) {
    const headers = compileHeaders(args.headers, compiler);
    return (query, side: Side<Session>) => (side as Client<Session, Headers>).connect(query, headers(query));
  },
});

const send = defineAction({
  schema: z
    .strictObject({
      destination: text,
      ...bodyShape,
      ...headersShape,
      contentLength: z
        .boolean()
        .optional()
        .describe("Whether to send `content-length`. By default, the endpoint's `contentLength`."),
    })
    .describe('Sends a message.'),
  compile(args, compiler) {
    const [destination, body] = [compiler.text(args.destination), compileBody(args, compiler)];
    const headers = compileHeaders(args.headers, compiler);
    const type: Headers = args.json === undefined ? [] : [['content-type', 'application/json']];
    return onChannel((query, session: Session) => {
      session.warnOfReplaced(Object.keys(args.headers ?? {}), {
        destination: 'the key "destination"',
        'content-length': 'the key "contentLength"',
      });
      const content = { body: body(query), withLength: args.contentLength };
      return session.command(
        'SEND',
        [['destination', destination(query)], ...headers(query), ...type],
        query,
        content,
      );
    });
  },
});

const subscription = z.strictObject({
  destination: text,
  id: text.optional().describe('By default, the destination.'),
  ack: z.enum(['auto', 'client', 'client-individual']).default('auto'),
  ...headersShape,
});

const subscribe = defineAction({
  schema: z
    .union([text.transform((destination) => subscription.parse({ destination })), subscription])
    .describe('Subscribes to a destination.'),
  compile(args, compiler) {
    const { destination, id = destination, ack } = args;
    const headers = compileHeaders({ ...args.headers, destination, id, ack }, compiler);
    const own = Object.fromEntries(['destination', 'id', 'ack'].map((key) => [key, `the key "${key}"`]));
    return onChannel((query, session: Session) => {
      session.warnOfReplaced(Object.keys(args.headers ?? {}), own);
      return session.command('SUBSCRIBE', headers(query), query);
    });
  },
});

const unsubscribe = defineAction({
  schema: text.describe('Ends the subscription with this id, which by default is its destination.'),
  compile(source, compiler) {
    const id = compiler.text(source);
    return onChannel((query, session: Session) => session.command('UNSUBSCRIBE', [['id', id(query)]], query));
  },
});

const acknowledgement = (command: 'ACK' | 'NACK'): Action<typeof headersOnly, Side<Session>> => ({
  schema: headersOnly.describe(`Sends ${command} for the message that was taken last.`),
  compile(args, compiler) {
    const headers = compileHeaders(args.headers, compiler);
    return onChannel((query, session: Session) => session.acknowledge(command, headers(query), query));
  },
});

const transaction = (command: 'BEGIN' | 'COMMIT' | 'ABORT'): Action<typeof nothing, Side<Session>> => ({
  schema: nothing.describe(
    `Sends ${command}. Each send, ack and nack after a begin is part of the transaction.`,
  ),
  compile: () => onChannel((query, session: Session) => session.transaction(command, query)),
});

const disconnect = defineAction({
  schema: nothing.describe('Sends DISCONNECT, and closes the connection.'),
  compile: () => onChannel((query, session: Session) => session.disconnect(query)),
});

export const stompDriver = defineDriver({
  settings,
  deferred: ['headers'],
  secrets: ['password', 'tls.passphrase', 'headers.passcode'],
  fields: [...messageFields, 'destination', 'allHeaders'],
  actions: {
    connect,
    send,
    subscribe,
    unsubscribe,
    receive: receiveOnChannel,
    ack: acknowledgement('ACK'),
    nack: acknowledgement('NACK'),
    begin: transaction('BEGIN'),
    commit: transaction('COMMIT'),
    abort: transaction('ABORT'),
    disconnect,
  },
  open,
});
