/** The system under test, as the oracle needs it. */
import { Alphabet } from '../../automata/alphabet.js';
import { isAcceptor } from '../../automata/kinds.js';
import type { Machine } from '../../automata/machine.js';
import { some } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { acceptorRunners, type Accepts } from '../../oracles/acceptor-runner.js';
import type { WorkerPool, RunnerSource } from '../../oracles/runner.js';
import type { System, SystemSource } from '../../oracles/system.js';
import { systemRunners } from '../../oracles/system-runner.js';
import { correspond } from '../value-index.js';
import type { Attachment } from './result.js';

export interface TargetOptions<I> {
  /** For a Mealy or Moore machine. With `parallel`, it must be a function that makes a copy. It is closed at the end. */
  system?: SystemSource<I, unknown> | undefined;
  /** For a DFA, in place of `system`. */
  accepts?: Accepts<I> | undefined;
  /** The system's inputs, if a model from DOT has only their text. Default: the model's. */
  inputs?: readonly I[] | undefined;
  /** How many copies of the system run tests side by side. Default: 1. */
  parallel?: number | undefined;
}

export interface Target {
  /** The system's values for the model's inputs, in the model's order. */
  readonly inputs: Alphabet<unknown>;
  readonly untestedInputs: unknown[];
  readonly runners: RunnerSource;
  readonly present?: WorkerPool['present'];
  /** Those of worker 0, whose run must be open. */
  attachments(): Promise<Attachment[]>;
}

type SystemWithAttachments<I> = System<I, unknown> & { attachments?(): Attachment[] | Promise<Attachment[]> };

export function targetOf<I>(model: Machine<unknown, unknown>, options: TargetOptions<I>): Target {
  const { system, accepts, inputs = model.inputs, parallel = 1 } = options;
  const places = correspond(inputs, model.inputs);
  const missing = model.inputs.filter((_, input) => places[input] === undefined);
  if (missing.length > 0) {
    const message = `The model has inputs that the system lacks: ${some(missing)}. The system has: ${some(inputs, 12)}.`;
    throw new StateglassError('INVALID_ALPHABET', message);
  }
  if ((isAcceptor(model) ? accepts : system) === undefined) {
    const message = isAcceptor(model)
      ? 'The model is a DFA, so it needs a system that judges whole words: accepts(word).'
      : 'The model has outputs, so it needs a system with reset() and step(input).';
    throw new StateglassError('INVALID_ARGUMENT', message);
  }
  if (parallel > 1 && !isAcceptor(model) && typeof system !== 'function') {
    throw new StateglassError(
      'INVALID_ARGUMENT',
      'To test in parallel, system must be a function: (worker) => system.',
    );
  }

  let first: SystemWithAttachments<I> | undefined;
  const copies = async (worker: number): Promise<System<I, unknown>> => {
    const copy = typeof system === 'function' ? await system(worker) : system!;
    return worker === 0 ? (first = copy) : copy;
  };
  const used = new Set(places);
  return {
    inputs: new Alphabet(places.map((place) => inputs[place!])),
    untestedInputs: inputs.filter((_, place) => !used.has(place)),
    runners: isAcceptor(model) ? acceptorRunners(accepts!, { prefixes: true }) : systemRunners(copies),
    async attachments() {
      try {
        return [...((await first?.attachments?.()) ?? [])];
      } catch {
        return []; // evidence that cannot be had must not hide the failure
      }
    },
  };
}
