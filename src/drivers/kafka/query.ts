/** The action `query`, and what it shares with the others. */
import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { toText } from '../../expressions/index.js';
import {
  checksSchema,
  defineAction,
  duration,
  text,
  type Compiler,
  type Query,
  type Run,
} from '../../symbols/index.js';
import { collected, compileSummary, FLOOD_LIMIT } from '../shared/messaging/index.js';
import type { KafkaClient } from './client.js';
import { Refusal } from './cluster.js';

/** How far ahead `before` may lie, for the step waits until then. */
const LOOK_AHEAD = 60_000;

export const whole = z.union([z.int().min(0), z.string()]);

/** A number that may be computed. A time may also be written as in ISO 8601. */
export function compileWhole(
  key: string,
  source: number | string | undefined,
  compiler: Compiler,
): (query: Query) => number | undefined {
  if (source === undefined) return () => undefined;
  const value = compiler.value(source);
  return (query) => {
    const written = toText(value(query));
    const isTime = ['timestamp', 'after', 'before'].includes(key);
    const number = /^\d+$/.test(written)
      ? Number(written)
      : isTime && /^\d{4}-/.test(written)
        ? Date.parse(written)
        : NaN;
    if (Number.isSafeInteger(number)) return number;
    throw compiler.mistake(
      `"${key}" must be a whole number${isTime ? ' of milliseconds, or a time such as 2030-01-31T12:00Z' : ''}.`,
      source,
    );
  };
}

/** A step that fails if the cluster answers with an error code. The code becomes `${status}`. */
export const refusable =
  (run: (query: Query, client: KafkaClient) => Promise<void>): Run<KafkaClient> =>
  async (query, client) => {
    try {
      return await run(query, client);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      query.receive({ status: thrown.message, text: '' });
      return { failure: `the cluster answered ${thrown.message}` };
    }
  };

const schema = z.strictObject({
  topic: text,
  partition: whole.optional(),
  offset: whole.optional().describe('The record at this offset, in each partition.'),
  fromOffset: whole.optional().describe('The records from this offset on, in each partition.'),
  latest: whole.optional().describe('The last records of each partition: this many.'),
  after: whole.optional().describe('Records of this time or later.'),
  before: whole
    .optional()
    .describe('Records of this time or earlier. The step waits for a time that is still to come.'),
  youngerThan: duration.optional(),
  olderThan: duration.optional(),
  max: z
    .int()
    .min(1)
    .max(FLOOD_LIMIT.messages)
    .default(1000)
    .describe('The most records to keep, before `where`.'),
  where: checksSchema.optional().describe('Keeps only the records that pass these checks.'),
  as: text.optional().describe('How each record is written in `${text}`.'),
});

/** Of each group, one key may be given. */
const EXCLUSIVE = [
  ['offset', 'fromOffset', 'latest', 'after', 'youngerThan'],
  ['offset', 'fromOffset', 'latest', 'before', 'olderThan'],
] as const;

export const query = defineAction({
  schema: schema.describe("Reads records from a topic's history. Finding none passes."),
  compile(args, compiler) {
    for (const group of EXCLUSIVE) {
      const [one, other] = group.filter((key) => args[key] !== undefined);
      if (other) throw compiler.mistake(`Give "${one}" or "${other}", not both.`);
    }
    const topic = compiler.text(args.topic);
    const numbers = (['partition', 'offset', 'fromOffset', 'latest', 'after', 'before'] as const).map((key) =>
      compileWhole(key, args[key], compiler),
    );
    const [check, summary] = [compiler.checks(args.where ?? {}), compileSummary(args.as, compiler)];
    return refusable(async (query, client) => {
      const ago = (age: number | undefined): number | undefined =>
        age === undefined ? undefined : Math.round(Date.now() - age);
      const [
        partition,
        offset,
        fromOffset,
        latest,
        after = ago(args.youngerThan),
        before = ago(args.olderThan),
      ] = numbers.map((number) => number(query));
      if ((before ?? 0) > Date.now() + LOOK_AHEAD)
        throw new StateglassError(
          'LIMIT_EXCEEDED',
          `"before" lies further ahead than the limit of ${LOOK_AHEAD / 1000} s.`,
        );
      const wanted = { offset, fromOffset, latest, after, before, max: args.max };
      const records = await client.search(topic(query), partition, wanted, query.signal);
      const messages = records
        .map(({ message }) => message)
        .filter((message) => check(message, query) === undefined);
      query.receive(collected(messages, summary(messages, query)));
    });
  },
});
