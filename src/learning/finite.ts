/** What Mealy machines, Moore machines and DFAs share: all are learned as Mealy tables, and converted when shown. */
import { Alphabet } from '../automata/alphabet.js';
import { behaviourOf } from '../automata/behaviour.js';
import { checkKind, FINITE } from '../automata/check-kind.js';
import { isAcceptor } from '../automata/kinds.js';
import type { Machine } from '../automata/machine.js';
import { Mealy } from '../automata/mealy.js';
import { findSeparatingWord } from '../automata/operations.js';
import type { Table } from '../automata/table.js';
import type { TesterTuning } from '../equivalence/adaptive/tuning.js';
import { builtInTester, DEFAULT_TESTER } from '../equivalence/built-in.js';
import type { Hints } from '../equivalence/generator.js';
import type { MethodChoice } from '../equivalence/methods.js';
import { isTestSource, sourceTester, type TestSource } from '../equivalence/test-source.js';
import { checkAgainst } from '../equivalence/tester.js';
import { StateglassError } from '../errors.js';
import { oneOf } from '../oracles/check-options.js';
import type { LearnerTuning } from './adaptive/tuning.js';
import { type Algorithm, ALGORITHMS, DEFAULT_ALGORITHM } from './algorithms.js';
import { encodeExamples, type ExampleOptions } from './examples.js';
import type { Learner } from './learner.js';
import type { ModelKind } from './loop.js';
import type { RunOptions } from './options.js';
import { acceptorPatience, systemPatience } from './patience.js';
import { resolveTester, type TesterOption } from './tester-option.js';

export interface FiniteOptions<I, M> extends RunOptions<M>, ExampleOptions<I> {
  /** Values of any kind; they are compared by their contents. */
  inputs: readonly I[];
  /** Default: `'adaptive'`, which needs the fewest queries. */
  algorithm?: Algorithm | undefined;
  /** What searches for counterexamples. Default: `'adaptive'`. */
  tester?: TesterOption<I, M, MethodChoice | TestSource<I, M>> | undefined;
  /** @internal Other numbers for the default learner and tester, for the benchmark to try. */
  adaptiveTuning?: { learner: LearnerTuning; tester: TesterTuning } | undefined;
}

export function finiteKind<I, M extends Machine<I, unknown>>(
  options: FiniteOptions<I, M>,
  canExtendRun: boolean,
): Omit<ModelKind<Table, M>, 'runners' | 'publish'> & { inputs: Alphabet<I> } {
  if (!Array.isArray(options.inputs)) {
    throw new StateglassError('INVALID_ALPHABET', "inputs must be an array, such as ['coin', 'push'].");
  }
  const inputs = new Alphabet<I>(options.inputs as I[]);
  const algorithm = oneOf(
    'algorithm',
    options.algorithm ?? DEFAULT_ALGORITHM,
    Object.keys(ALGORITHMS) as Algorithm[],
  );
  let learner: Learner | undefined;
  const tuning = options.adaptiveTuning;
  const { counterLimit, patience } = options;
  const examples = encodeExamples(options, inputs).filter((word) => word.length > 0);
  const hints: Hints = {
    canExtendRun,
    examples,
    counterLimit,
    // A patience that the user has set is all the testing that is wanted, unless a counter limit asks for more.
    finishesRequired: patience === undefined || counterLimit !== undefined,
    tuning: tuning?.tester,
    testOfGuess: (minChance) => learner?.testOfGuess?.(minChance),
  };
  return {
    inputs,
    examples,
    learner: (context) =>
      (learner = new ALGORITHMS[algorithm]({ ...context, canExtendRun, tuning: tuning?.learner })),
    check: checkAgainst,
    patience: canExtendRun ? systemPatience : acceptorPatience,
    tester: (publish, oracle) =>
      resolveTester<I, Table, M, MethodChoice | TestSource<I, M>>(options.tester ?? DEFAULT_TESTER, {
        inputs,
        oracle,
        publish,
        builtIn: (choice) =>
          isTestSource<I, M>(choice) ? sourceTester(choice, inputs, publish) : builtInTester(choice, hints),
        comparer(model) {
          const known = asMealy(model);
          return (table) => findSeparatingWord(new Mealy(inputs, oracle.outputs.values, table), known);
        },
      }),
  };
}

/** With the outputs that the system gives: an acceptor's are booleans. */
function asMealy<I>(model: Machine<I, unknown>): Mealy<I, unknown> {
  checkKind(model, FINITE);
  return behaviourOf(model, isAcceptor(model) ? [false, true] : model.outputs);
}
