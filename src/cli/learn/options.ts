import { isComplete } from '../../equivalence/methods.js';
import { StateglassError } from '../../errors.js';
import type { ModelFormat } from '../../formats/model-file.js';
import type { Progress } from '../../learning/result.js';
import type { Budget } from '../../oracles/budget.js';
import type { BlackBox } from '../../systems/black-box.js';
import type { SystemFlags } from '../systems/flags.js';
import { exampleOf } from '../systems/word.js';
import type { WorkerFlags } from '../workers.js';

export interface LearnFlags extends SystemFlags, WorkerFlags {
  readonly output?: string[];
  readonly report?: string;
  readonly format?: ModelFormat;
  readonly kind?: 'mealy' | 'moore';
  readonly example?: string[];
  readonly counterLimit?: number;
  readonly algorithm?: string;
  readonly tester?: string[];
  readonly extraStates?: number;
  readonly patience?: number;
  readonly journal?: string;
  readonly dropChanged?: boolean;
  readonly repeats?: number;
  readonly retries?: number;
  readonly maxInputs?: number;
  readonly maxResets?: number;
  readonly maxSeconds?: number;
  readonly maxStates?: number;
}

/** Options for the library, which checks them. */
export type Options = Readonly<Record<string, unknown>> & {
  readonly budget?: Budget;
  readonly journal?: string;
  readonly onProgress?: (progress: Progress) => void;
};

/** The defaults of a project or module, with what the flags say laid over them. Examples add up. */
export function optionsOf(flags: LearnFlags, box: BlackBox): Options {
  const defaults: Options = box.defaults ?? {};
  const { kind, algorithm, seed, patience, parallel, journal, dropChanged, repeats, retries } = flags;
  if (dropChanged && (journal ?? defaults.journal) === undefined) {
    throw new StateglassError('INVALID_ARGUMENT', '--drop-changed goes with --journal.');
  }
  const examples = flags.example?.map((text) => exampleOf(text, box.inputs));
  const budget = {
    inputs: flags.maxInputs,
    resets: flags.maxResets,
    seconds: flags.maxSeconds,
    states: flags.maxStates,
  };
  return {
    ...defaults,
    ...given({ kind, algorithm, seed, patience, parallel, tester: testerOf(flags) }),
    ...given({ journal, dropChanged, repeats, retries, counterLimit: flags.counterLimit }),
    ...(examples && { examples: ([] as unknown[]).concat(defaults.examples ?? [], examples) }),
    budget: { ...defaults.budget, ...given(budget) },
  };
}

function testerOf({ tester: names, extraStates }: LearnFlags): unknown {
  if (extraStates !== undefined && !names?.some(isComplete)) {
    throw new StateglassError('INVALID_ARGUMENT', '--extra-states goes with --tester w or --tester wp.');
  }
  const testers = names?.map((name) =>
    extraStates !== undefined && isComplete(name) ? { name, extraStates } : name,
  );
  return testers?.length === 1 ? testers[0] : testers;
}

function given(values: object): object {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}
