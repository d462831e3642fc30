import { setTimeout } from 'node:timers/promises';

import { StateglassError } from '../../errors.js';
import type { Message } from '../../expressions/index.js';
import { importOptional } from '../../optional.js';
import type { Connection } from '../../symbols/index.js';
import {
  credentialsOf,
  warnOfUnusedLogin,
  warnOfUnusedTls,
  warnOfEndpoint,
} from '../shared/messaging/index.js';
import { Cluster, Refusal, type KafkaEndpoint, type Library } from './cluster.js';
import { writeHeaders, type Headers } from './headers.js';
import { Partition, type KafkaRecord } from './log.js';
import { search, type Search } from './search.js';
import { Tail } from './tail.js';

export interface Written {
  readonly topic: string;
  /** Null for a tombstone. */
  readonly value: string | Buffer | null;
  readonly key: string | null;
  readonly headers: Headers;
  readonly partition: number | undefined;
  readonly timestamp: number;
}

/** Each method throws a `Refusal` if the cluster answers with an error code. */
export class KafkaClient implements Connection {
  readonly #endpoint: KafkaEndpoint;
  readonly #library: Library;
  /** By whether they may create topics. They last for one query. */
  readonly #clusters = new Map<boolean, Cluster>();
  readonly #tails = new Map<string, Tail>();

  static async open(endpoint: KafkaEndpoint): Promise<KafkaClient> {
    warnOfUnusedLogin(endpoint);
    warnOfUnusedTls(endpoint, { kafka: 'kafkas' });
    if (endpoint.settings.sasl !== 'plain' && credentialsOf(endpoint).user === undefined)
      warnOfEndpoint(endpoint, 'does not use "sasl", because it has no user.');
    return new KafkaClient(endpoint, (await importOptional('kafkajs', () => import('kafkajs'))).default);
  }

  /** @internal */
  constructor(endpoint: KafkaEndpoint, library: Library) {
    this.#endpoint = endpoint;
    this.#library = library;
  }

  async reset(): Promise<void> {
    const { settings } = this.#endpoint;
    for (const topic of settings.topics)
      this.#tails.set(topic, await Tail.open(this.#cluster(), topic, settings));
  }

  async cleanup(): Promise<void> {
    const clusters = [...this.#clusters.values()];
    this.#clusters.clear();
    await Promise.all(clusters.map((cluster) => cluster.close()));
  }

  /** With no name, the only topic. */
  tail(name: string | undefined): Tail {
    const { topics } = this.#endpoint.settings;
    const tail = this.#tails.get(name ?? (topics.length === 1 ? topics[0]! : ''));
    if (tail) return tail;
    if (name === undefined && topics.length > 1)
      throw new StateglassError('INVALID_PROJECT', 'The endpoint has several topics. Add "topic".');
    const advice = `List ${name === undefined ? 'the topic' : `"${name}"`} under the endpoint's "topics", so that it is read from the start of each query.`;
    throw new StateglassError('INVALID_PROJECT', advice);
  }

  /** With neither key nor partition it goes to partition 0, so that order is kept and runs are alike. */
  async write({ topic, partition: chosen, timestamp, ...rest }: Written): Promise<Message> {
    const message = { ...rest, headers: writeHeaders(rest.headers), timestamp: String(timestamp) };
    const partitionMetadata = await this.#cluster(true).partitions(topic);
    const partition =
      chosen ??
      (rest.key === null
        ? 0
        : this.#library.Partitioners.DefaultPartitioner()({ topic, partitionMetadata, message }));
    const leader = partitionMetadata[partition]?.leader;
    if (leader === undefined) throw new Refusal('UNKNOWN_TOPIC_OR_PARTITION');
    const { topics } = await this.#cluster(true).ask(async (cluster) => {
      const broker = await cluster.findBroker({ nodeId: String(leader) });
      const topicData = [{ topic, partitions: [{ partition, messages: [message] }] }];
      return (await broker.produce({ acks: -1, topicData })) as {
        topics: { partitions: { baseOffset: string }[] }[];
      };
    });
    const offset = Number(topics[0]!.partitions[0]!.baseOffset);
    return {
      text: '',
      fields: {
        topic,
        partition,
        offset,
        timestamp,
        key: rest.key,
        size: Buffer.byteLength(rest.value ?? ''),
        tombstone: rest.value === null,
      },
    };
  }

  async search(
    topic: string,
    partition: number | undefined,
    wanted: Search,
    signal: AbortSignal,
  ): Promise<KafkaRecord[]> {
    const wait = (wanted.before ?? 0) - Date.now();
    if (wait > 0) await setTimeout(wait, undefined, { signal });
    const partitions = (await Partition.allOf(this.#cluster(), topic)).filter(
      ({ id }) => id === (partition ?? id),
    );
    if (partitions.length === 0) throw new Refusal('UNKNOWN_TOPIC_OR_PARTITION');
    return search(partitions, wanted, signal);
  }

  listTopics(): Promise<string[]> {
    return this.#cluster().ask(async (cluster) => {
      await cluster.refreshMetadata();
      const { topicMetadata } = await (
        await cluster.findBroker({ nodeId: String(cluster.getNodeIds()[0]) })
      ).metadata([]);
      return topicMetadata.map(({ topic }) => topic).sort();
    });
  }

  async createTopic(topic: {
    topic: string;
    numPartitions: number;
    replicationFactor: number;
  }): Promise<void> {
    await this.#cluster().ask(async (cluster) => {
      await cluster.refreshMetadata();
      const broker = (await cluster.findControllerBroker()) as unknown as {
        createTopics(request: object): Promise<unknown>;
      };
      await broker.createTopics({ topics: [topic], timeout: this.#endpoint.settings.timeout });
    });
    await this.#cluster(true).partitions(topic.topic);
  }

  #cluster(createsTopics: boolean = false): Cluster {
    if (!this.#clusters.has(createsTopics))
      this.#clusters.set(createsTopics, new Cluster(this.#endpoint, this.#library, createsTopics));
    return this.#clusters.get(createsTopics)!;
  }
}
