/** One run of one learner on one simulated machine. Inputs and outputs are the table's own numbers. */
import type { Mealy } from '../src/automata/mealy.js';
import { separatingWord } from '../src/automata/separating-word.js';
import type { Table } from '../src/automata/table.js';
import { DEFAULT_TESTER } from '../src/equivalence/built-in.js';
import { learn } from '../src/learning/learn.js';
import type { System } from '../src/oracles/system.js';
import { configure } from './configuration.js';
import { type ModeName, MODES } from './modes.js';

export interface Setup {
  mode: ModeName;
  /** As `configure` reads them. The tester is not used where counterexamples are free. */
  learner: string;
  tester: string;
  seed: number;
  /** In seconds. */
  limit: number;
}

export interface Measurement {
  states: number;
  inputCount: number;
  outcome: 'exact' | 'wrong' | 'limit';
  /** How many states the learned model has. */
  found: number;
  /** How many caveats it has. */
  caveats: number;
  resets: number;
  inputs: number;
  /** The resets and inputs that went into hunting counterexamples. */
  testing: number;
  rounds: number;
  /** CPU time and peak memory of the whole process: they say something only if the run has one to itself. */
  seconds: number;
  megabytes: number;
}

export async function measure(
  target: Table,
  { mode, learner, tester, seed, limit }: Setup,
): Promise<Measurement> {
  const teacher = new Teacher(target);
  const { free } = MODES[mode];
  const began = cpuSeconds();
  const { model, stats, stopped, caveats } = await learn<number, number>({
    inputs: Array.from({ length: target.inputCount }, (_, input) => input),
    system: simulate(target),
    ...configure(learner, free ? DEFAULT_TESTER : tester),
    ...(free && { tester: (hypothesis) => teacher.counterexample(hypothesis) }),
    seed,
    budget: { seconds: limit },
    ...(mode === 'first' && {
      patience: Infinity,
      stopWhen: (hypothesis) => !teacher.counterexample(hypothesis),
    }),
  });
  const seconds = cpuSeconds() - began - teacher.seconds;
  return {
    states: target.size,
    inputCount: target.inputCount,
    outcome: stopped === 'budget' ? 'limit' : teacher.counterexample(model) ? 'wrong' : 'exact',
    found: model.size,
    caveats: caveats.length,
    resets: stats.resets,
    inputs: stats.inputs,
    testing: stats.testing.resets + stats.testing.inputs,
    rounds: stats.rounds,
    seconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}

export function simulate({ inputCount, initial, next, out }: Table): System<number, number> {
  let state = initial;
  return {
    reset() {
      state = initial;
    },
    step(input) {
      const transition = state * inputCount + input;
      state = next[transition]!;
      return out[transition]!;
    },
  };
}

/** Knows the target, and keeps the time that it takes. */
class Teacher {
  seconds = 0;
  readonly #target: Table;
  /** The target, with outputs numbered like these. Numbering anew for each hypothesis would take most of the time. */
  #aligned: { outputs: string; table: Table } | undefined;

  constructor(target: Table) {
    this.#target = target;
  }

  counterexample({ outputs, table }: Mealy<number, number>): number[] | undefined {
    const began = cpuSeconds();
    if (this.#aligned?.outputs !== outputs.join()) {
      const numbers = new Map(outputs.map((output, number) => [output, number]));
      const out = this.#target.out.map((output) => numbers.get(output) ?? outputs.length);
      this.#aligned = { outputs: outputs.join(), table: { ...this.#target, out } };
    }
    const word = separatingWord(table, this.#aligned.table);
    this.seconds += cpuSeconds() - began;
    return word;
  }
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
