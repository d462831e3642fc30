/**
 * Ends the learning of a count that has no bound and shows in no output, such as the length of a list that says only
 * whether it is empty. Each hypothesis then counts a little further than the last, and a good tester refutes them all.
 * So once that has gone on past the counter limit, tests keep out of the deepest states, and the result says so.
 */
import { accessTree } from '../../automata/access.js';
import type { Alphabet } from '../../automata/alphabet.js';
import type { Table, Word } from '../../automata/table.js';
import type { Caveat } from '../../caveat.js';
import { DEFAULT_COUNTER_LIMIT } from '../../equivalence/generator.js';
import { BOUND_IT, findPump, growthText, type Pump } from './pump.js';

/** A counter with an end gets to it in one or two hypotheses. One that grows in so many has none in sight. */
const EXTENSIONS = 3;

export class DepthBound {
  readonly #inputs: Alphabet<unknown>;
  readonly #onCut: (pump: Pump) => void;
  readonly #counterLimit: number;
  /** The longest pump of each hypothesis that had a longer one than all before it, and than the limit. */
  readonly #pumps: Pump[] = [];
  #hasCut = false;

  /** `onCut` is told of each test that is cut short. */
  constructor(inputs: Alphabet<unknown>, onCut: (pump: Pump) => void, counterLimit = DEFAULT_COUNTER_LIMIT) {
    this.#inputs = inputs;
    this.#onCut = onCut;
    this.#counterLimit = counterLimit;
  }

  get caveat(): Caveat | undefined {
    if (!this.#hasCut) return undefined;
    const pump = this.#pumps.at(-1)!;
    const message =
      `${growthText(pump, this.#inputs)} Tests went no further, so the model is probably wrong past that count. ` +
      `${BOUND_IT} If it has a bound, set --counter-limit (or counterLimit) above that.`;
    return { code: 'UNBOUNDED_GROWTH', message, inputs: this.#inputs.decode(pump.word) };
  }

  /** To be called with each hypothesis. Once there is a bound, it gives the function that cuts a test short at it. */
  cutterFor(table: Table): ((word: Word) => Word) | undefined {
    const pumps = this.#pumps;
    const longer =
      pumps.length < EXTENSIONS && findPump(table, (pumps.at(-1)?.repeats ?? this.#counterLimit) + 1);
    if (longer) pumps.push(longer);
    if (pumps.length < EXTENSIONS) return undefined;

    const pump = pumps.at(-1)!;
    const maxDepth = pump.prefix.length + pump.repeats * pump.word.length;
    const { order, parent } = accessTree(table);
    const depths = new Int32Array(table.size);
    for (const state of order.slice(1)) depths[state] = depths[parent[state]!]! + 1;
    return (word) => {
      let state = table.initial;
      const end = word.findIndex(
        (input) => depths[(state = table.next[state * table.inputCount + input]!)]! >= maxDepth,
      );
      if (end === -1) return word;
      this.#hasCut = true;
      this.#onCut(pump);
      return word.slice(0, end);
    };
  }
}
