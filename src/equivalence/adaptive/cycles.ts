/**
 * Tests that go round one short cycle again and again. A hypothesis has a cycle wherever the system counts without
 * saying so: failed logins, retries, a buffer that fills. Random tests hardly ever repeat themselves enough to see that.
 */
import type { Table, Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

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
      const cycle = cycleThrough(table, transition);
      if (!cycle) continue;
      found = true;
      const prefix = access[Math.floor(transition / table.inputCount)]!;
      const key = `${prefix.join()} ${cycle.join()} ${length}`;
      if (done.has(key)) continue;
      done.add(key);
      const total = length + tuning.longCycleAllowance * (cycle.length - 1);
      yield [...prefix, ...Array.from({ length: total }, (_, i) => cycle[i % cycle.length]!)];
    }
  }
}

/** The inputs of a shortest cycle that starts with `transition`, if one has at most three. */
export function cycleThrough({ inputCount, next }: Table, transition: number): Word | undefined {
  const source = Math.floor(transition / inputCount);
  const row = (state: number): Int32Array => next.subarray(state * inputCount, (state + 1) * inputCount);
  const first = transition % inputCount;
  const target = next[transition]!;
  if (target === source) return [first];
  if (row(target).includes(source)) return [first, row(target).indexOf(source)];
  const second = row(target).findIndex((state) => state !== target && row(state).includes(source));
  return second === -1 ? undefined : [first, second, row(row(target)[second]!).indexOf(source)];
}
