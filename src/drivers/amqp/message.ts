/** Messages between our shape and rhea's. */
import type * as Rhea from 'rhea';
import { z } from 'zod';
import type { Message } from '../../expressions/index.js';
import { duration, isMapping, text, type Compiler, type Query } from '../../symbols/index.js';
import { bodyShape, compileBody, headersShape, messageOfBytes } from '../shared/messaging/index.js';
import { encodeExactly } from './numbers.js';

/** The properties that hold text, by our names and by rhea's. */
const PROPERTIES = {
  messageId: 'message_id',
  correlationId: 'correlation_id',
  replyTo: 'reply_to',
  subject: 'subject',
  contentType: 'content_type',
} as const;

export const PROPERTY_NAMES = Object.keys(PROPERTIES) as (keyof typeof PROPERTIES)[];

export const contentSchema = z.strictObject({
  ...bodyShape,
  ...headersShape,
  messageId: text.optional(),
  correlationId: text.optional(),
  replyTo: text.optional(),
  subject: text.optional(),
  contentType: text.optional(),
  durable: z.boolean().optional(),
  priority: z.int().min(0).max(255).optional(),
  ttl: duration.optional().describe('How long the message may wait in a queue.'),
});

/** A message in rhea's terms, but for its body. */
export interface Outgoing extends Readonly<Record<string, unknown>> {
  readonly body: string | Buffer;
}

/** Headers are application properties, and keep their types. */
export function compileContent(
  args: z.output<typeof contentSchema>,
  compiler: Compiler,
): (query: Query) => Outgoing {
  const [body, headers] = [compileBody(args, compiler), compiler.value(args.headers)];
  const written = { contentType: args.json === undefined ? undefined : 'application/json', ...args };
  const properties = PROPERTY_NAMES.flatMap((name) => {
    const source = written[name];
    return source === undefined ? [] : [[PROPERTIES[name], compiler.text(source)] as const];
  });
  const { durable, priority, ttl } = args;
  return (query) => ({
    ...Object.fromEntries(properties.map(([name, value]) => [name, value(query)])),
    ...{ durable, priority, ttl },
    application_properties: headers(query),
    body: body(query),
  });
}

/** @internal Text goes as a value, which JMS knows as a TextMessage. */
export function encode(
  outgoing: Outgoing,
  { message, types }: Pick<Rhea.Container, 'message' | 'types'>,
): Rhea.Message {
  const { body, application_properties: headers, correlation_id: id } = outgoing;
  return {
    ...outgoing,
    application_properties: encodeExactly(headers, types),
    correlation_id: encodeExactly(id, types, true),
    body: typeof body === 'string' ? body : (message.data_section(body) as unknown),
  } as Rhea.Message;
}

/** The code of a `data` section, which JMS knows as a BytesMessage. */
const DATA = 0x75;

/** @internal */
export function incoming(message: Rhea.Message, address: string): Message {
  const properties = PROPERTY_NAMES.map((name) => {
    const value = message[PROPERTIES[name]];
    return [name, Buffer.isBuffer(value) ? value.toString('hex') : value] as const;
  });
  const rest = {
    headers: message.application_properties ?? {},
    fields: { address, ...Object.fromEntries(properties) },
  };
  const body: unknown = message.body ?? '';
  const isSection = isMapping(body) && typeof body.collect_sections === 'function';
  if (isSection && body.typecode === DATA)
    return messageOfBytes(Buffer.concat([body.content as Buffer].flat()), rest);
  if (typeof body === 'string' || Buffer.isBuffer(body)) return messageOfBytes(Buffer.from(body), rest);
  return { ...rest, body: isSection ? body.content : body };
}
