/** MQTT 3.1.1 and 5; see docs/drivers/mqtt.md. */
import { z } from 'zod';
import { defineAction, defineDriver, text, type Compiler, type Query } from '../../symbols/index.js';
import {
  bodyShape,
  compileBody,
  compileHeaders,
  credentialsShape,
  defineReceive,
  headersShape,
  messageFields,
} from '../shared/messaging/index.js';
import { MqttClient } from './client.js';
import { keepAlive, settings, type Publication } from './login.js';

const qos = z.literal([0, 1, 2]).default(0);
const publication = z.strictObject({ topic: text, ...bodyShape, qos, retain: z.boolean().default(false) });

function compilePublication(
  args: z.output<typeof publication>,
  compiler: Compiler,
): (query: Query) => Publication {
  const [topic, body] = [compiler.text(args.topic), compileBody(args, compiler)];
  return (query) => ({ topic: topic(query), payload: body(query), qos: args.qos, retain: args.retain });
}

const connect = defineAction({
  schema: z
    .strictObject({
      clean: z.boolean().default(true).describe('`false` takes up the last session, and keeps this one.'),
      will: publication.optional().describe('What the broker publishes if the connection is lost.'),
      clientId: text.optional(),
      keepAlive,
      ...credentialsShape,
    })
    .describe('Sends CONNECT, on a new connection unless one is open.'),
  compile(args, compiler) {
    const will = args.will && compilePublication(args.will, compiler);
    const [clientId, user, password] = [args.clientId, args.user, args.password].map((source) =>
      source === undefined ? undefined : compiler.text(source),
    );
    return (query, client: MqttClient) => {
      const login = { clientId: clientId?.(query), user: user?.(query), password: password?.(query) };
      query.markSecret(login.password);
      return client.connect(
        { ...login, clean: args.clean, keepAlive: args.keepAlive, will: will?.(query) },
        query,
      );
    };
  },
});

const subscribe = defineAction({
  schema: z
    .union([text.transform((topic) => ({ topic, qos: 0 as const })), z.strictObject({ topic: text, qos })])
    .describe('Subscribes to a topic filter.'),
  compile(args, compiler) {
    const topic = compiler.text(args.topic);
    return (query, client: MqttClient) => client.subscribe(topic(query), args.qos, query);
  },
});

const unsubscribe = defineAction({
  schema: text.describe('Ends the subscription to a topic filter.'),
  compile(source, compiler) {
    const topic = compiler.text(source);
    return (query, client: MqttClient) => client.unsubscribe(topic(query), query);
  },
});

const send = defineAction({
  schema: publication
    .extend(headersShape)
    .describe('Publishes a message, and waits until the broker has it.'),
  compile(args, compiler) {
    const [message, headers] = [compilePublication(args, compiler), compileHeaders(args.headers, compiler)];
    return (query, client: MqttClient) =>
      client.publish({ ...message(query), headers: headers(query) }, query);
  },
});

const receive = defineReceive({}, () => (query, client: MqttClient) => client.mailbox(query));

const disconnect = defineAction({
  schema: z.strictObject({}).describe('Sends DISCONNECT, which discards the will.'),
  compile: () => (query, client: MqttClient) => client.end('disconnect', query),
});

const drop = defineAction({
  schema: z.strictObject({}).describe('Closes the socket with no DISCONNECT, so the will is published.'),
  compile: () => (query, client: MqttClient) => client.end('drop', query),
});

export const mqttDriver = defineDriver({
  settings,
  secrets: ['password', 'tls.passphrase'],
  fields: [...messageFields, 'topic', 'qos', 'retain', 'duplicate', 'sessionPresent', 'code'],
  actions: { connect, subscribe, unsubscribe, send, receive, disconnect, drop },
  open: (endpoint) => MqttClient.open(endpoint),
});
