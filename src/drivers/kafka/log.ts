/** Reads the partitions of a topic by offset. */
import { isUtf8 } from 'node:buffer';
import type * as KafkaJs from 'kafkajs';
import { StateglassError } from '../../errors.js';
import type { Message } from '../../expressions/index.js';
import { messageOfBytes } from '../shared/messaging/index.js';
import type { Cluster } from './cluster.js';
import { readHeaders } from './headers.js';

/** What one fetch asks for. A broker sends a larger batch whole. */
const PAGE = 2 ** 20;
/** A broker that throttles a client answers a fetch with no partition at all. The library waits before the next one. */
const THROTTLED_FETCHES = 10;

export interface KafkaRecord {
  readonly partition: number;
  readonly offset: number;
  readonly timestamp: number;
  readonly size: number;
  readonly message: Message;
}

export const byTime = (a: KafkaRecord, b: KafkaRecord): number =>
  a.timestamp - b.timestamp || a.partition - b.partition || a.offset - b.offset;

interface Fetched {
  readonly offset: string;
  readonly timestamp?: string;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly headers?: Record<string, unknown>;
  readonly isControlRecord?: boolean;
  readonly batchContext?: { readonly firstOffset: string; readonly lastOffsetDelta: number };
}

/** @internal */
export class Partition {
  readonly id: number;
  readonly #cluster: Cluster;
  readonly #topic: string;
  readonly #leader: string;

  static async allOf(cluster: Cluster, topic: string): Promise<Partition[]> {
    return (await cluster.partitions(topic)).map((metadata) => new Partition(cluster, topic, metadata));
  }

  constructor(cluster: Cluster, topic: string, { partitionId, leader }: KafkaJs.PartitionMetadata) {
    this.id = partitionId;
    this.#cluster = cluster;
    this.#topic = topic;
    this.#leader = String(leader);
  }

  /** The first offset, the one after the last, or the first at or after a time (negative if there is none). */
  offsetAt(where: 'start' | 'end' | number): Promise<number> {
    const from = typeof where === 'number' ? { fromTimestamp: where } : { fromBeginning: where === 'start' };
    return this.#cluster.ask(async (cluster) => {
      const [found] = await cluster.fetchTopicsOffset([
        { topic: this.#topic, partitions: [{ partition: this.id }], ...from },
      ]);
      return Number(found!.partitions[0]!.offset);
    });
  }

  /** The records from `start` up to but without `end`. */
  async *read(start: number, end: number): AsyncGenerator<KafkaRecord> {
    for await (const fetched of this.#scan(start, end)) yield this.#record(fetched);
  }

  /**
   * The offset from which `count` records lie before `end`, or `start` if there are fewer. Markers of transactions and
   * compaction leave offsets without a record, so this counts backwards, in spans that grow while they hold too few.
   */
  async startOfLast(count: number, start: number, end: number, signal: AbortSignal): Promise<number> {
    let [missing, span, until] = [count, count, end];
    while (missing > 0) {
      if (until - start <= missing) return start;
      const from = Math.max(start, until - span);
      const records = this.#scan(from, until);
      let found = 0;
      while (found <= missing && !(await records.next()).done) found++;
      signal.throwIfAborted();
      if (found > missing) span = Math.max(missing, Math.floor((until - from) / 2));
      else [missing, span, until] = [missing - found, 2 * span, from];
    }
    return until;
  }

  async *#scan(start: number, end: number): AsyncGenerator<Fetched> {
    for (let next = start; next < end;) {
      const from = next++; // compaction can leave a page with nothing at or after it
      for (const fetched of await this.#fetch(from)) {
        const offset = Number(fetched.offset);
        if (offset >= end) return;
        // A batch keeps its range of offsets when compaction removes its last records.
        const { firstOffset = offset, lastOffsetDelta = 0 } = fetched.batchContext ?? {};
        next = Math.max(next, offset + 1, Number(firstOffset) + lastOffsetDelta + 1);
        if (offset >= from && !fetched.isControlRecord) yield fetched;
      }
    }
  }

  #fetch(offset: number): Promise<Fetched[]> {
    const partitions = [{ partition: this.id, fetchOffset: String(offset), maxBytes: PAGE }];
    return this.#cluster.ask(async (cluster) => {
      const broker = await cluster.findBroker({ nodeId: this.#leader });
      for (let tries = 0; tries < THROTTLED_FETCHES; tries++) {
        const { responses } = (await broker.fetch({
          isolationLevel: 0,
          maxWaitTime: 0,
          topics: [{ topic: this.#topic, partitions }],
        })) as {
          responses: { partitions: { messages: Fetched[] }[] }[];
        };
        const answer = responses[0]?.partitions[0];
        if (answer) return answer.messages;
      }
      throw new StateglassError(
        'SYSTEM_UNREACHABLE',
        `The cluster left "${this.#topic}" out of ${THROTTLED_FETCHES} answers in a row. Is this client past its quota?`,
      );
    });
  }

  #record({ key, value, headers = {}, ...fetched }: Fetched): KafkaRecord {
    const place = {
      partition: this.id,
      offset: Number(fetched.offset),
      timestamp: Number(fetched.timestamp ?? -1),
    };
    const fields = { topic: this.#topic, ...place, key: key?.toString() ?? null, tombstone: value === null };
    const bytes = Buffer.from(value ?? ''); // a copy, or each record would keep its whole page alive
    const message = messageOfBytes(bytes, { headers: readHeaders(headers), fields });
    // As with `hex`, a trace shows it only for bytes that are no text.
    const keyHex = { value: key?.toString('hex') ?? null, enumerable: key !== null && !isUtf8(key) };
    Object.defineProperty(message.fields, 'keyHex', keyHex);
    return { ...place, size: bytes.length, message };
  }
}
