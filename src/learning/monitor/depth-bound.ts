/**
 * Ends the learning of a count that has no bound and shows in no output, such as the length of a list that says only
 * whether it is empty. Each hypothesis then counts a little further than the last, and a good tester refutes them all.
 * So once that has gone on past the counter limit, tests that reach the deepest states may still look for the end of the
 * count, but no longer measure it; and the result says so.
 */
import { accessTree } from '../../automata/access.js';
import type { Alphabet } from '../../automata/alphabet.js';
import type { Table, Word } from '../../automata/table.js';
import type { Caveat } from '../../caveat.js';
import { DEFAULT_COUNTER_LIMIT } from '../../equivalence/generator.js';
import { BOUND_IT, findPump, growthText, type Pump } from './pump.js';

/** A counter that grows by a small step in so many hypotheses has no end in sight. */
const EXTENSIONS = 2;
const SMALL_STEP = 4;
/** Only so many longer steps are taken for an end. A count that runs both ways can grow by such steps for ever. */
const LONG_STEPS = 1;
/** After a deep state, a test may take so many steps outside those: enough to see an end, too few to count down. */
const STEPS_BACK = 6;

export class DepthBound {
  readonly #inputs: Alphabet<unknown>;
  readonly #onCut: (pump: Pump) => void;
  /** The most repeats of any pump so far, and at least the counter limit. */
  #repeats: number;
  /** The pump that sets the bound, once one is past the limit; and in how many hypotheses it has grown by a small step. */
  #pump: Pump | undefined;
  #extensions = 0;
  #longSteps = 0;
  /** How many pairs of an input and an output the last hypothesis had. */
  #behaviours = 0;
  #hasCut = false;

  /** `onCut` is told of each test that is cut short. */
  constructor(inputs: Alphabet<unknown>, onCut: (pump: Pump) => void, counterLimit = DEFAULT_COUNTER_LIMIT) {
    this.#inputs = inputs;
    this.#onCut = onCut;
    this.#repeats = counterLimit;
  }

  get caveat(): Caveat | undefined {
    if (!this.#hasCut) return undefined;
    const pump = this.#pump!;
    const message =
      `${growthText(pump, this.#inputs)} No end of it showed, and the model is probably wrong past that count. ` +
      `${BOUND_IT} If it has a bound, set --counter-limit (or counterLimit) above that.`;
    return { code: 'UNBOUNDED_GROWTH', message, inputs: this.#inputs.decode(pump.word) };
  }

  /** To be called with each hypothesis. While there is a bound, it gives the function that cuts a test short at it. */
  cutterFor(table: Table): ((word: Word) => Word) | undefined {
    this.#follow(table);
    if (this.#extensions < EXTENSIONS) return undefined;
    const pump = this.#pump!;
    const isDeep = deepStates(table, pump.prefix.length + pump.repeats * pump.word.length);
    return (word) => {
      let [state, hasBeenDeep, steps] = [table.initial, false, 0];
      const end = word.findIndex((input) => {
        state = table.next[state * table.inputCount + input]!;
        hasBeenDeep ||= isDeep[state]!;
        return hasBeenDeep && !isDeep[state] && ++steps > STEPS_BACK;
      });
      if (end === -1) return word;
      this.#hasCut = true;
      this.#onCut(pump);
      return word.slice(0, end);
    };
  }

  /** Counts the small steps by which the pump grows. A new behaviour or a long step may be its end, and lifts the bound. */
  #follow(table: Table): void {
    const repeats = this.#repeats;
    const longer = findPump(table, repeats + 1);
    if (!longer && !this.#pump) return;
    const behaviours = new Set(
      table.out.map((output, i) => output * table.inputCount + (i % table.inputCount)),
    ).size;
    const isLongStep = longer && longer.repeats > repeats + SMALL_STEP && ++this.#longSteps <= LONG_STEPS;
    if (behaviours > this.#behaviours || isLongStep) {
      [this.#extensions, this.#hasCut, this.#pump] = [0, false, longer ?? this.#pump];
    } else if (longer && this.#extensions < EXTENSIONS) {
      this.#extensions++;
      this.#pump = longer;
    }
    this.#behaviours = behaviours;
    this.#repeats = longer?.repeats ?? repeats;
  }
}

/** By state, whether its shortest word has at least `depth` inputs. */
function deepStates(table: Table, depth: number): boolean[] {
  const { order, parent } = accessTree(table);
  const depths = new Int32Array(table.size);
  for (const state of order.slice(1)) depths[state] = depths[parent[state]!]! + 1;
  return Array.from(depths, (each) => each >= depth);
}
