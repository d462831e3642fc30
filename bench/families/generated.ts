/** Generated machines. Each is the same on every run. */
import { emptyTable, type Table } from '../../src/automata/table.js';
import { Random } from '../../src/random.js';

export const FAMILIES = {
  /** Every state is reachable, and has random targets and five outputs. */
  random(size: number, inputCount: number): Table {
    const random = new Random(size);
    return connected(size, inputCount, random, () => [random.below(size), random.below(5)]);
  },

  /** A combination lock: only the whole code shows anything, and a wrong input leads back to the start. */
  lock(size: number, inputCount: number): Table {
    const random = new Random(size);
    const code = Array.from({ length: size }, () => random.below(inputCount));
    return tableOf(size, inputCount, (state, input) =>
      input !== code[state] ? [0, 0] : [(state + 1) % size, state === size - 1 ? 1 : 0],
    );
  },

  /** Like a protocol: most inputs are errors, which lead to a sink. */
  sink(size: number, inputCount: number): Table {
    const random = new Random(size);
    const sink = size - 1;
    return connected(size, inputCount, random, (state, needed) =>
      state !== sink && (needed || random.chance(0.2))
        ? [random.below(sink), 1 + random.below(2)]
        : [sink, 0],
    );
  },
};

export type Family = keyof typeof FAMILIES;

type Edge = [target: number, output: number];

function tableOf(size: number, inputCount: number, edge: (state: number, input: number) => Edge): Table {
  const table = emptyTable(size, inputCount);
  for (let i = 0; i < size * inputCount; i++)
    [table.next[i], table.out[i]] = edge(Math.floor(i / inputCount), i % inputCount);
  return table;
}

/** A random tree of transitions is `needed` to reach all states; of their edges only the outputs count. */
function connected(
  size: number,
  inputCount: number,
  random: Random,
  edge: (state: number, needed: boolean) => Edge,
): Table {
  const tree = new Map<number, number>();
  while (tree.size < size - 1) {
    const transition = random.below((tree.size + 1) * inputCount);
    if (!tree.has(transition)) tree.set(transition, tree.size + 1);
  }
  return tableOf(size, inputCount, (state, input) => {
    const child = tree.get(state * inputCount + input);
    const [target, output] = edge(state, child !== undefined);
    return [child ?? target, output];
  });
}
