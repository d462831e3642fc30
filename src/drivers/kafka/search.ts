/** Finds records in a topic's history. */
import { StateglassError } from '../../errors.js';
import { flood, FLOOD_LIMIT } from '../shared/messaging/index.js';
import { byTime, type KafkaRecord, type Partition } from './log.js';

/** The most records that one search reads. */
const SCAN_LIMIT = 1_000_000;

/** Times are in milliseconds since 1970, and both bounds are inclusive. */
export interface Search {
  readonly offset?: number | undefined;
  readonly fromOffset?: number | undefined;
  readonly latest?: number | undefined;
  readonly after?: number | undefined;
  readonly before?: number | undefined;
  readonly max: number;
}

/** @internal In order of time. Of more than `max`, the last are kept, but the first with `before` or `fromOffset`. */
export async function search(
  partitions: readonly Partition[],
  wanted: Search,
  signal: AbortSignal,
): Promise<KafkaRecord[]> {
  const { after = -Infinity, before = Infinity, max } = wanted;
  const keepsFirst = wanted.before !== undefined || wanted.fromOffset !== undefined;
  let [found, scanned, bytes] = [[] as KafkaRecord[], 0, 0];
  const cut = (): void => {
    found = keepsFirst ? found.sort(byTime).slice(0, max) : found.sort(byTime).slice(-max);
    bytes = found.reduce((sum, { size }) => sum + size, 0);
    if (bytes > FLOOD_LIMIT.bytes) throw flood();
  };
  for (const partition of partitions) {
    let left = wanted.fromOffset === undefined ? Infinity : max;
    for await (const record of partition.read(...(await rangeOf(partition, wanted, signal)))) {
      signal.throwIfAborted();
      if (++scanned > SCAN_LIMIT)
        throw new StateglassError(
          'LIMIT_EXCEEDED',
          `The query reads more records than the limit of ${SCAN_LIMIT}. Narrow it.`,
        );
      if (record.timestamp < after || record.timestamp > before) continue;
      if (found.push(record) >= 2 * max || (bytes += record.size) > 2 * FLOOD_LIMIT.bytes) cut();
      if (--left === 0) break;
    }
  }
  cut();
  return found;
}

/** The offsets to read. Not every offset has a record, so a number of records is never added to one. */
async function rangeOf(partition: Partition, wanted: Search, signal: AbortSignal): Promise<[number, number]> {
  const { offset, fromOffset, latest, after, before, max } = wanted;
  const [start, end] = [await partition.offsetAt('start'), await partition.offsetAt('end')];
  if (offset !== undefined) return [Math.max(start, offset), Math.min(end, offset + 1)];
  if (fromOffset !== undefined) return [Math.max(start, fromOffset), end];
  if (after === undefined) {
    const count = Math.min(latest ?? max, SCAN_LIMIT + 1);
    return [before === undefined ? await partition.startOfLast(count, start, end, signal) : start, end];
  }
  const told = await partition.offsetAt(after);
  const first = told < 0 ? end : Math.min(Math.max(told, start), end);
  // Not every server has an index of times, and one without may answer wrongly. The record before shows that.
  for await (const previous of partition.read(await partition.startOfLast(1, start, first, signal), first))
    if (previous.timestamp >= after) return [start, end];
  return [first, end];
}
