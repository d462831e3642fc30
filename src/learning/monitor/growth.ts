/**
 * Notices a system whose states grow without end. Its access words end in ever more repeats of a short word, the pump.
 * If some input has a new output after each repeat, pumping on settles the matter in one run: a bounded counter soon
 * gives an old output, and an unbounded one never does.
 */
import { accessTree, wordTo } from '../../automata/access.js';
import type { Alphabet } from '../../automata/alphabet.js';
import { NONE, stateAfter, type Table, type Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { ROOT } from '../../oracles/observation-tree.js';
import type { Oracle } from '../../oracles/oracle.js';
import type { Task } from '../../oracles/query.js';
import { outputText, wordText } from '../../oracles/voting/inconsistency.js';

const LONGEST_PUMP = 3;
/** How many repeats with different outputs make a pump worth trying. */
const WORTH_TRYING = 5;
/** How many repeats are worth a warning. */
const WORTH_TELLING = 12;
/** How many new outputs in a row end the run: the least, and the most if they come within `PUMPING_MS`. */
const ENDLESS = [300, 5000] as const;
const PUMPING_MS = 10_000;

const ADVICE =
  'Bound it: let the input do nothing past a small size, or let it reuse one id, and have outputs say "some" or "none" in place of a count or a list.';

interface Pump {
  readonly prefix: Word;
  readonly word: Word;
  readonly repeats: number;
}

export class GrowthDetector {
  readonly #oracle: Oracle;
  readonly #inputs: Alphabet<unknown>;
  readonly #onWarning: ((message: string) => void) | undefined;
  /** Whether the user has set a limit on the states, which will end the run. */
  readonly #isLimited: () => boolean;
  readonly #tried = new Set<string>();
  #hasWarned = false;
  #nextSize = WORTH_TRYING;

  constructor(
    oracle: Oracle,
    inputs: Alphabet<unknown>,
    isLimited: () => boolean,
    onWarning?: (message: string) => void,
  ) {
    this.#oracle = oracle;
    this.#inputs = inputs;
    this.#isLimited = isLimited;
    this.#onWarning = onWarning;
  }

  /** Looks at the draft whenever it has grown by a fifth, and gives the task that tries its pump, if it has one. */
  check(size: number, draft: () => Table): Task | undefined {
    if (size < this.#nextSize) return undefined;
    this.#nextSize = size * 1.2;
    const table = draft();
    const pump = findPump(table);
    if (!pump) return undefined;
    const counterInput =
      this.#tried.has(pump.word.join()) || this.#isLimited() ? NONE : findCounterInput(table, pump);
    if (counterInput !== NONE) return this.#try(pump, counterInput);
    if (pump.repeats >= WORTH_TELLING) this.#warn(pump, pump.repeats);
    return undefined;
  }

  *#try(pump: Pump, counterInput: number): Task {
    const { tree, outputs } = this.#oracle;
    this.#tried.add(pump.word.join());
    const word = pump.word.includes(counterInput) ? pump.word : [counterInput, ...pump.word];
    const seen = new Set<number>();
    const began = performance.now();
    let node = yield { from: ROOT, word: pump.prefix };
    while (seen.size < ENDLESS[performance.now() - began < PUMPING_MS ? 1 : 0]) {
      const from = node;
      node = yield { from, word };
      const output = tree.outputsTo(node, from)[word.indexOf(counterInput)]!;
      if (seen.has(output)) return;
      if (seen.add(output).size === WORTH_TELLING) this.#warn(pump, seen.size);
    }
    const shown = [...seen].slice(0, 3).map((output) => outputText(outputs.values[output]));
    throw new StateglassError(
      'SYSTEM_UNBOUNDED',
      `The states grow without end, as with a counter or a list. ${this.#describe(pump)} pumps: ${seen.size} times ` +
        `in a row, "${textOf(this.#inputs.symbols[counterInput])}" had a new output (${shown.join(', ')}, ...).\n${ADVICE}\n` +
        'If it does have a bound, or a part of the model will do, set --max-states (in the library, budget.states).',
    );
  }

  #warn(pump: Pump, repeats: number): void {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    this.#onWarning?.(
      `The states may grow without end, as with a counter or a list. ${this.#describe(pump)} has led to a new one ${repeats} times in a row. ${ADVICE}`,
    );
  }

  #describe({ prefix, word }: Pump): string {
    const inputs = this.#inputs;
    const what =
      word.length === 1 ? `input "${textOf(inputs.symbols[word[0]!])}"` : `word ${wordText(inputs, word)}`;
    return prefix.length === 0 ? `The ${what}` : `After ${wordText(inputs, prefix)}, the ${what}`;
  }
}

/** The short word with the most repeats at the end of an access word. */
function findPump(table: Table): Pump | undefined {
  const tree = accessTree(table);
  let best = { state: NONE, period: 0, repeats: WORTH_TRYING - 2 };
  for (let period = 1; period <= LONGEST_PUMP; period++) {
    /** By state, how many inputs at the end of its access word equal the one `period` before. */
    const matches = new Int32Array(table.size);
    for (const state of tree.order.slice(1)) {
      let above = state;
      for (let i = 0; i < period && above !== NONE; i++) above = tree.parent[above]!;
      if (tree.input[above] === tree.input[state]) matches[state] = matches[tree.parent[state]!]! + 1;
      const repeats = Math.floor(matches[state]! / period) + 1;
      if (repeats > best.repeats) best = { state, period, repeats };
    }
  }
  if (best.state === NONE) return undefined;
  const { state, period, repeats } = best;
  const word = wordTo(tree, state);
  return { prefix: word.slice(0, word.length - repeats * period), word: word.slice(-period), repeats };
}

/** An input that has another output after each of the first repeats, and that leaves the pump alone. */
function findCounterInput(table: Table, { prefix, word }: Pump): number {
  const { inputCount, next, out } = table;
  const states = [stateAfter(table, prefix)];
  while (states.length < WORTH_TRYING) states.push(stateAfter(table, word, states.at(-1)));
  const differs = (outputs: number[]): boolean =>
    !outputs.includes(NONE) && new Set(outputs).size === outputs.length;
  for (const [i, input] of word.entries()) {
    if (
      differs(
        states.map((state) => out[stateAfter(table, word.slice(0, i), state) * inputCount + input] ?? NONE),
      )
    )
      return input;
  }
  for (let input = 0; input < inputCount; input++) {
    const stays = next[states[1]! * inputCount + input] === states[1];
    if (stays && differs(states.map((state) => out[state * inputCount + input]!))) return input;
  }
  return NONE;
}
