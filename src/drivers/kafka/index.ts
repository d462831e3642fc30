/** Kafka: topics, writing, and reading by offset and time; see docs/drivers/kafka.md. */
import { z } from 'zod';
import { toText } from '../../expressions/index.js';
import { defineAction, defineDriver, text } from '../../symbols/index.js';
import {
  bodyShape,
  compileBody,
  defineReceive,
  headersShape,
  messageFields,
  showBody,
} from '../shared/messaging/index.js';
import { KafkaClient } from './client.js';
import { settings } from './cluster.js';
import { compileWhole, query, refusable, whole } from './query.js';

const textOrNull = (value: unknown): string | null => (value === null ? null : toText(value));

const send = defineAction({
  schema: z
    .strictObject({
      topic: text,
      ...bodyShape,
      ...headersShape,
      tombstone: z.boolean().optional().describe('`true` sends a null value, in place of a body.'),
      key: text.nullable().optional(),
      partition: whole.optional(),
      timestamp: whole.optional(),
    })
    .describe('Writes a record. Its partition and offset become the last message.'),
  compile(args, compiler) {
    const [topic, body] = [compiler.text(args.topic), compileBody(args, compiler)];
    const bodyKey = Object.keys(bodyShape).find((key) => Reflect.get(args, key) !== undefined);
    if (args.tombstone && bodyKey) throw compiler.mistake(`Give "tombstone" or "${bodyKey}", not both.`);
    const [key, headers] = [compiler.value(args.key ?? null), compiler.value(args.headers ?? {})];
    const partition = compileWhole('partition', args.partition, compiler);
    const timestamp = compileWhole('timestamp', args.timestamp, compiler);
    return refusable(async (query, client) => {
      const record = {
        topic: topic(query),
        value: args.tombstone ? null : body(query),
        key: textOrNull(key(query)),
        headers: Object.entries(headers(query) as object).map(
          ([name, value]) => [name, textOrNull(value)] as const,
        ),
        partition: partition(query),
        timestamp: timestamp(query) ?? Date.now(),
      };
      query.trace('sent', () =>
        `${record.topic}\n${record.value === null ? 'tombstone' : showBody(record.value)}`.trimEnd(),
      );
      query.receive(await client.write(record));
    });
  },
});

const receive = defineReceive({ topic: text.optional() }, (args, compiler) => {
  const topic = args.topic === undefined ? undefined : compiler.text(args.topic);
  return (query, client: KafkaClient) => client.tail(topic?.(query));
});

const newTopic = z.strictObject({
  topic: text,
  partitions: z.int().min(1).default(1),
  replicas: z.int().min(1).default(1),
});

const createTopic = defineAction({
  schema: z
    .union([text.transform((topic) => newTopic.parse({ topic })), newTopic])
    .describe('Makes a topic. It fails if there is one of that name.'),
  compile(args, compiler) {
    const topic = compiler.text(args.topic);
    return refusable((query, client) =>
      client.createTopic({
        topic: topic(query),
        numPartitions: args.partitions,
        replicationFactor: args.replicas,
      }),
    );
  },
});

const listTopics = defineAction({
  schema: z.strictObject({}).describe('Makes the sorted list of topics the body of the last message.'),
  compile: () => refusable(async (query, client) => query.receive({ body: await client.listTopics() })),
});

export const kafkaDriver = defineDriver({
  settings,
  secrets: ['password', 'tls.passphrase'],
  fields: [
    ...messageFields,
    'topic',
    'partition',
    'offset',
    'timestamp',
    'key',
    'keyHex',
    'size',
    'tombstone',
  ],
  actions: { send, receive, query, createTopic, listTopics },
  open: (endpoint) => KafkaClient.open(endpoint),
});
