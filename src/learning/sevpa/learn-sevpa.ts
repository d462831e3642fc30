import { findSeparatingWord } from '../../automata/namespaces/sevpa.js';
import { NestedAlphabet, type VisiblyPushdownAlphabet } from '../../automata/sevpa/alphabet.js';
import { canonicalSevpa } from '../../automata/sevpa/minimize.js';
import { Sevpa } from '../../automata/sevpa/sevpa.js';
import { checkSize, type SevpaTable } from '../../automata/sevpa/table.js';
import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { acceptorRunners, type Accepts } from '../../oracles/acceptor-runner.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import { type Check, runTests, type Tester } from '../../oracles/testers/tester.js';
import { runLoop } from '../loop.js';
import { oneOf, type RunOptions } from '../options.js';
import type { LearnResult } from '../result.js';
import { resolveTester, type TesterOption } from '../tester-option.js';
import { SevpaLearner } from './learner.js';
import { Membership } from './membership.js';
import { nearMisses } from './near-misses.js';

export interface LearnSevpaOptions<I> extends RunOptions<Sevpa<I>> {
  alphabet: VisiblyPushdownAlphabet<I>;
  /** Whether a word is in the language. It is asked about well-matched words only, and each call counts as a reset. */
  accepts: Accepts<I>;
  /** There is one algorithm for nested languages. */
  algorithm?: 'adaptive' | undefined;
  /** What hunts counterexamples. Default: `'adaptive'`, which tries the hypothesis's words and their near misses. */
  tester?: TesterOption<I, Sevpa<I>, 'adaptive'> | undefined;
}

/** Learns the 1-SEVPA of a visibly pushdown language from a function that judges words. */
export async function learnSevpa<I>(options: LearnSevpaOptions<I>): Promise<LearnResult<Sevpa<I>>> {
  const alphabet = new NestedAlphabet(options.alphabet);
  oneOf('algorithm for nested languages called', options.algorithm ?? 'adaptive', ['adaptive']);
  if ((alphabet.call.length === 0) !== (alphabet.return.length === 0)) {
    throw new StateglassError('INVALID_ALPHABET', 'The alphabet needs both calls and returns, or neither.');
  }
  let outputs: readonly unknown[] = [];
  const membership = (tree: ObservationTree): Membership => new Membership(tree, (output) => outputs[output]);

  const check = (hypothesis: SevpaTable, tree: ObservationTree): Check =>
    function* (word) {
      if (alphabet.isWellMatched(word))
        return (yield* membership(tree).refutes(hypothesis, word)) ? word : undefined;
      throw new StateglassError(
        'INVALID_COUNTEREXAMPLE',
        `The tester gave [${alphabet.decode(word).map(textOf).join(', ')}] as a counterexample, but it is not well matched, so no 1-SEVPA accepts it.`,
      );
    };

  const builtIn = (choice: unknown): Tester<SevpaTable> => {
    oneOf('tester for nested languages called', choice, ['adaptive']);
    return {
      method: 'words of the hypothesis and their near misses',
      test(hypothesis, trial) {
        const answers = membership(trial.tree);
        const words = nearMisses(hypothesis, trial.random, (word) => answers.isKnown(word));
        return runTests(words, check(hypothesis, trial.tree), trial);
      },
    };
  };

  return runLoop<SevpaTable, Sevpa<I>>(
    {
      inputs: alphabet,
      runners: acceptorRunners(options.accepts, { prefixes: false }),
      learner: ({ tree, maxStates }) => new SevpaLearner(alphabet, membership(tree), maxStates),
      tester(publish, oracle) {
        outputs = oracle.outputs.values;
        return resolveTester<I, SevpaTable, Sevpa<I>, 'adaptive'>(options.tester ?? 'adaptive', {
          inputs: alphabet,
          publish,
          builtIn,
          comparer: (known) => (hypothesis) => findSeparatingWord(publish(hypothesis), known),
        });
      },
      check,
      patience: defaultPatience,
      publish: (table, _oracle, final) => new Sevpa(alphabet, final ? canonicalSevpa(table) : table),
    },
    options,
  );
}

function defaultPatience({ size, symbols }: SevpaTable, efforts: readonly number[]): number {
  const transitions = size * symbols.firstCall + checkSize(size, symbols);
  return Math.max(10_000 * symbols.size, 50 * transitions, ...efforts.map((effort) => 5 * effort));
}
