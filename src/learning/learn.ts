import type { Alphabet } from '../automata/alphabet.js';
import { canonical } from '../automata/canonical.js';
import { Mealy } from '../automata/mealy.js';
import { Moore } from '../automata/moore.js';
import { toMooreTable } from '../automata/moore-mealy.js';
import { NONE, type Table } from '../automata/table.js';
import { StateglassError } from '../errors.js';
import { oneOf } from '../oracles/check-options.js';
import type { SystemSource } from '../oracles/system.js';
import { masked, systemRunners } from '../oracles/system-runner.js';
import { type FiniteOptions, finiteKind } from './finite.js';
import { runLoop, type ModelKind } from './loop.js';
import type { Learned } from './result.js';

export interface LearnOptions<I, O, M = Mealy<I, O>> extends FiniteOptions<I, M> {
  /** With `parallel`, it must be a function, so that each worker has a copy of its own. */
  system: SystemSource<I, O>;
  /** Hides secrets. With a journal, it is applied to each output that is text. A project has one. */
  mask?: ((text: string) => string) | undefined;
}

/**
 * Experiments on a system until it has a Mealy machine that the tester cannot fault. The system is closed at the end.
 * Rejects with a `LearningError`, which holds the best model so far, if the system breaks or contradicts itself.
 */
export function learn<I, O>(
  options: LearnOptions<I, O> & { kind?: 'mealy' | undefined },
): Promise<Learned<Mealy<I, O>, I>>;
/**
 * Learns a Moore machine: each state shows the output that led to it. A reset has no output, so the initial state
 * shows one that leads back to it, or `undefined` if none does.
 */
export function learn<I, O>(
  options: LearnOptions<I, O, Moore<I, O | undefined>> & { kind: 'moore' },
): Promise<Learned<Moore<I, O | undefined>, I>>;
export async function learn<I, O>(
  options: (LearnOptions<I, O> | LearnOptions<I, O, Moore<I, O | undefined>>) & { kind?: string | undefined },
): Promise<Learned<Transducer<I>, I>> {
  const shared = options as LearnOptions<I, O, Transducer<I>>;
  return runLoop(transducerKind(shared), shared);
}

/** @internal */
export type Transducer<I> = Mealy<I, unknown> | Moore<I, unknown>;

/** @internal How the loop learns a system with outputs. */
export function transducerKind<I, O>(
  options: LearnOptions<I, O, Transducer<I>> & { kind?: string | undefined },
): ModelKind<Table, Transducer<I>> {
  const { system, parallel = 1, journal, mask } = options;
  const kind = oneOf('kind of model', options.kind ?? 'mealy', ['mealy', 'moore']);
  if (parallel > 1 && typeof system !== 'function') {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'With parallel, system must be a function that makes a copy for each worker: (worker) => system.',
    );
  }
  const finite = finiteKind(options, true);
  const publishAs = { mealy: mealyOf, moore: mooreOf }[kind];
  return {
    ...finite,
    of: 'system',
    runners: journal !== undefined && mask ? systemRunners(masked(system, mask)) : systemRunners(system),
    asTable: (table) => table,
    publish(draft, oracle, final) {
      const { table, outputs } = final
        ? withOwnOutputs(canonical(draft), oracle.outputs.values)
        : { table: draft, outputs: [...oracle.outputs.values] };
      return publishAs(finite.inputs, outputs, table);
    },
  };
}

function mealyOf<I>(inputs: Alphabet<I>, outputs: unknown[], table: Table): Mealy<I, unknown> {
  return new Mealy(inputs, outputs, table);
}

function mooreOf<I>(inputs: Alphabet<I>, outputs: unknown[], table: Table): Moore<I, unknown> {
  const unseen = !table.next.includes(table.initial);
  if (unseen && !outputs.includes(undefined)) outputs.push(undefined);
  return new Moore(
    inputs,
    outputs,
    toMooreTable(canonical(table), unseen ? outputs.indexOf(undefined) : undefined),
  );
}

/** Leaves out the outputs that were outvoted, and numbers the others in an order that the run has no say in. */
function withOwnOutputs(table: Table, values: readonly unknown[]): { table: Table; outputs: unknown[] } {
  const used = [...new Set(table.out)].filter((output) => output !== NONE);
  const numbers = new Map(used.map((output, number) => [output, number]));
  const out = table.out.map((output) => numbers.get(output) ?? NONE);
  return { table: { ...table, out }, outputs: used.map((output) => values[output]) };
}
