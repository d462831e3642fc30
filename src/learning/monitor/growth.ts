/**
 * Notices a system whose states grow without end. Its access words end in ever more repeats of a short word, the pump.
 * If some input has a new output after each repeat, pumping on settles the matter in one run: a bounded counter soon
 * gives an old output, and an unbounded one never does.
 */
import type { Alphabet } from '../../automata/alphabet.js';
import { NONE, stateAfter, type Table } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { DEFAULT_COUNTER_LIMIT } from '../../equivalence/generator.js';
import { StateglassError } from '../../errors.js';
import { ROOT } from '../../oracles/observation-tree.js';
import type { Oracle } from '../../oracles/oracle.js';
import type { Task } from '../../oracles/query.js';
import { outputText } from '../../oracles/voting/inconsistency.js';
import type { RunOptions } from '../options.js';
import { BOUND_IT, findPump, growthText, type Pump, pumpText } from './pump.js';

/** How many repeats with different outputs make a pump worth trying. */
const WORTH_TRYING = 5;
/** A pump within the counter limit is worth a warning after so many repeats, if the count shows or the states are many. */
const WORTH_TELLING = { repeats: 12, states: 500 };
/** How many new outputs in a row end the run: the least, and the most if they come within `PUMPING_MS`. */
const ENDLESS = [300, 5000] as const;
const PUMPING_MS = 10_000;

export class GrowthDetector {
  readonly #oracle: Oracle;
  readonly #inputs: Alphabet<unknown>;
  readonly #onWarning: ((message: string) => void) | undefined;
  /** Whether the user has set a limit on the states, which will end the run. */
  readonly #isLimited: () => boolean;
  /** More repeats than a counter within the limit has. */
  readonly #pastLimit: number;
  readonly #tried = new Set<string>();
  #hasWarned = false;
  #nextSize = WORTH_TRYING;

  constructor(
    oracle: Oracle,
    inputs: Alphabet<unknown>,
    isLimited: () => boolean,
    {
      counterLimit = DEFAULT_COUNTER_LIMIT,
      onWarning,
    }: Pick<RunOptions<unknown>, 'counterLimit' | 'onWarning'>,
  ) {
    this.#oracle = oracle;
    this.#inputs = inputs;
    this.#isLimited = isLimited;
    this.#pastLimit = counterLimit + 2;
    this.#onWarning = onWarning;
  }

  /** Looks at the draft whenever it has grown by a fifth, and gives the task that tries its pump, if it has one. */
  check(size: number, draft: () => Table): Task | undefined {
    if (size < this.#nextSize) return undefined;
    this.#nextSize = size * 1.2;
    const table = draft();
    const pump = findPump(table, WORTH_TRYING - 1);
    if (!pump) return undefined;
    const isTried = this.#tried.has(pump.word.join());
    const mayTry = !isTried && !this.#isLimited();
    const counterInput = isTried ? NONE : findCounterInput(table, pump);
    if (mayTry && counterInput !== NONE) return this.#try(pump, counterInput);
    const isSuspect = counterInput !== NONE || size >= WORTH_TELLING.states;
    if (pump.repeats >= (isSuspect ? WORTH_TELLING.repeats : this.#pastLimit)) this.warn(pump);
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
      if (seen.add(output).size === this.#pastLimit) this.warn(pump, seen.size);
    }
    const shown = [...seen].slice(0, 3).map((output) => outputText(outputs.values[output]));
    throw new StateglassError(
      'SYSTEM_UNBOUNDED',
      `The states grow without end, as with a counter or a list. ${pumpText(pump, this.#inputs)} pumps: ${seen.size} times ` +
        `in a row, "${textOf(this.#inputs.symbols[counterInput])}" had a new output (${shown.join(', ')}, ...).\n${BOUND_IT}\n` +
        'If it does have a bound, or a part of the model will do, set --max-states (in the library, budget.states).',
    );
  }

  /** Only the first call does anything. */
  warn(pump: Pump, repeats = pump.repeats): void {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    this.#onWarning?.(`${growthText({ ...pump, repeats }, this.#inputs)} ${BOUND_IT}`);
  }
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
