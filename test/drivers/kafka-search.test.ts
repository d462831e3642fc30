/** Logs in which not every offset has a record. The mock cluster neither compacts nor writes markers of transactions. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Cluster } from '../../src/drivers/kafka/cluster.js';
import { Partition } from '../../src/drivers/kafka/log.js';
import { search, type Search } from '../../src/drivers/kafka/search.js';

interface Stored {
  offset: number;
  isControlRecord?: boolean;
}

/**
 * The offsets that a search finds in `log`, where a record's time is its offset. The broker sends pages of 3, throttles
 * every fourth fetch, and, as one without an index of times may, answers each look-up by time with the end.
 */
async function found(
  log: Stored[],
  end: number,
  wanted: Search,
): Promise<{ offsets: number[]; fetches: number }> {
  let fetches = 0;
  const fetch = ({ topics }) => {
    if (++fetches % 4 === 0) return { responses: [] };
    const page = log
      .filter(({ offset }) => offset >= Number(topics[0].partitions[0].fetchOffset))
      .slice(0, 3);
    const messages = page.map((one) => ({ ...one, timestamp: one.offset, key: null, value: null }));
    return { responses: [{ partitions: [{ messages }] }] };
  };
  const library = {
    findBroker: () => ({ fetch }),
    fetchTopicsOffset: ([{ fromBeginning }]) => [{ partitions: [{ offset: fromBeginning ? 0 : end }] }],
  };
  const cluster = { ask: async (work) => work(library) } as unknown as Cluster;
  const partition = new Partition(cluster, 't', { partitionId: 0, leader: 0 } as never);
  const records = await search([partition], wanted, new AbortController().signal);
  return { offsets: records.map(({ offset }) => offset), fetches };
}

it('counts records, whatever lies between them', async () => {
  const slots = fc.array(fc.constantFrom('record', 'marker', 'compacted'), { maxLength: 40, size: 'max' });
  await fc.assert(
    fc.asyncProperty(slots, fc.integer({ min: 1, max: 12 }), fc.nat(40), async (kinds, max, at) => {
      const log = kinds.flatMap((kind, offset) =>
        kind === 'compacted' ? [] : [{ offset, isControlRecord: kind === 'marker' }],
      );
      const all = log.filter((one) => !one.isControlRecord).map(({ offset }) => offset);
      const later = all.filter((offset) => offset >= at);
      const cases: [Search, number[]][] = [
        [{ max }, all.slice(-max)],
        [{ latest: max, max: 1000 }, all.slice(-max)],
        [{ latest: 0, max }, []],
        [{ fromOffset: at, max }, later.slice(0, max)],
        [{ offset: at, max }, all.filter((offset) => offset === at)],
        [{ after: at, max }, later.slice(-max)],
        [{ before: at, max }, all.filter((offset) => offset <= at).slice(0, max)],
      ];
      for (const [wanted, expected] of cases)
        expect((await found(log, kinds.length, wanted)).offsets).toEqual(expected);
    }),
  );
});

it('crosses a wide gap without reading all that lies before it', async () => {
  const log = [...Array(3000).keys(), 1e9].map((offset) => ({ offset }));
  const { offsets, fetches } = await found(log, 1e9 + 1, { max: 2 });
  expect(offsets).toEqual([2999, 1e9]);
  expect(fetches).toBeLessThan(300);
});
