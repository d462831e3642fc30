/**
 * Tests that go round one short cycle again and again. A hypothesis has a cycle wherever the system counts without
 * saying so: failed logins, retries, a buffer that fills. Random tests hardly ever repeat themselves enough to see that.
 */
import { sourceOf, type Table, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

/** The most states that the search for one cycle visits. */
const MAX_SEARCH = 200;

/**
 * A cycle through each transition, the likeliest faults tending to come first, in ever longer passes. `done` holds the
 * tests of earlier hypotheses, which are left out. It never ends unless there is no short cycle.
 */
export function* cycleTests(
  { table, access, faults }: Analysis,
  random: Random,
  done: Set<string>,
  tuning: TesterTuning,
): Generator<Word, undefined> {
  const keys = faults.faultWeight.map(
    (weight, t) => (random.float() + tuning.cycleOrderOffset) * weight * faults.propagation[t]!,
  );
  const order = Array.from(keys.keys()).sort((a, b) => keys[b]! - keys[a]!);
  for (let length = tuning.firstCycleTestLength, found = true; found; length *= tuning.cycleTestGrowth) {
    found = false;
    for (const transition of order) {
      const cycle = cycleThrough(table, transition, tuning.maxCycleLength);
      if (!cycle) continue;
      found = true;
      const prefix = access[sourceOf(table, transition)]!;
      const key = `${prefix.join()} ${cycle.join()} ${length}`;
      if (done.has(key)) continue;
      done.add(key);
      const total = length + tuning.longCycleAllowance * (cycle.length - 1);
      yield [...prefix, ...Array.from({ length: total }, (_, i) => cycle[i % cycle.length]!)];
    }
  }
}

/** The inputs of a shortest cycle that starts with `transition`, if one has at most `maxLength`. */
export function cycleThrough(table: Table, transition: number, maxLength: number): Word | undefined {
  const { inputCount, next } = table;
  const source = sourceOf(table, transition);
  const words = new Map<number, Word>([[next[transition]!, [transition % inputCount]]]);
  for (const [state, word] of words) {
    if (words.has(source) || word.length === maxLength) break;
    for (let input = 0; input < inputCount; input++) {
      const target = next[state * inputCount + input]!;
      const isOfUse = target === source || (word.length + 1 < maxLength && words.size < MAX_SEARCH);
      if (isOfUse && !words.has(target)) words.set(target, [...word, input]);
    }
  }
  return words.get(source);
}
