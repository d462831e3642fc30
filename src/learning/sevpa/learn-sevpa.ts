import { findSeparatingWord } from '../../automata/namespaces/sevpa.js';
import { NestedAlphabet, type VisiblyPushdownAlphabet } from '../../automata/sevpa/alphabet.js';
import { canonicalSevpa } from '../../automata/sevpa/minimize.js';
import { Sevpa, SevpaLike } from '../../automata/sevpa/sevpa.js';
import { checkSize, type SevpaTable } from '../../automata/sevpa/table.js';
import { textOf } from '../../automata/text.js';
import { runTests, type Tester } from '../../equivalence/tester.js';
import { refuseArgument, StateglassError } from '../../errors.js';
import { acceptorRunners, type Accepts } from '../../oracles/acceptor-runner.js';
import { oneOf } from '../../oracles/check-options.js';
import { encodeExamples, type ExampleOptions } from '../examples.js';
import { runLoop } from '../loop.js';
import type { RunOptions } from '../options.js';
import type { Learned } from '../result.js';
import { resolveTester, type TesterOption } from '../tester-option.js';
import { SevpaLearner } from './learner.js';
import { Membership } from './membership.js';
import { nearMisses } from './near-misses.js';

type BuiltIn = 'adaptive' | { name: 'adaptive' };

export interface LearnSevpaOptions<I> extends RunOptions<Sevpa<I>>, ExampleOptions<I> {
  alphabet: VisiblyPushdownAlphabet<I>;
  /** Whether a word is in the language. It is asked about well-matched words only, and each call counts as a reset. */
  accepts: Accepts<I>;
  /** There is one algorithm for nested languages. */
  algorithm?: 'adaptive' | undefined;
  /** What searches for counterexamples. Default: `'adaptive'`, which tries short words and near misses. */
  tester?: TesterOption<I, Sevpa<I>, BuiltIn> | undefined;
}

/** Learns the 1-SEVPA of a visibly pushdown language from a function that judges words. */
export async function learnSevpa<I>(options: LearnSevpaOptions<I>): Promise<Learned<Sevpa<I>, I>> {
  const alphabet = new NestedAlphabet(options.alphabet);
  oneOf('algorithm for nested languages called', options.algorithm ?? 'adaptive', ['adaptive']);
  if ((alphabet.call.length === 0) !== (alphabet.return.length === 0)) {
    throw new StateglassError('INVALID_ALPHABET', 'The alphabet needs both calls and returns, or neither.');
  }
  const examples = encodeExamples(options, alphabet);
  const unmatched = examples.findIndex((word) => !alphabet.isWellMatched(word));
  if (unmatched !== -1)
    refuseArgument(`Example ${unmatched + 1} is not well matched, so no 1-SEVPA accepts it.`);
  return runLoop<SevpaTable, Sevpa<I>>(
    {
      inputs: alphabet,
      examples: examples.map((word) => [...word, alphabet.size]), // the end mark asks for the verdict
      runners: acceptorRunners(options.accepts, { prefixes: false }),
      learner: ({ maxStates }, oracle) => new SevpaLearner(alphabet, new Membership(oracle), maxStates),
      tester: (publish, oracle) =>
        resolveTester<I, SevpaTable, Sevpa<I>, BuiltIn>(options.tester ?? 'adaptive', {
          inputs: alphabet,
          oracle,
          publish,
          builtIn: (choice) => builtInTester(choice, new Membership(oracle)),
          comparer(known) {
            if (known instanceof SevpaLike)
              return (hypothesis) => findSeparatingWord(publish(hypothesis), known);
            throw new StateglassError(
              'INVALID_ARGUMENT',
              'A model that tests a 1-SEVPA must be a 1-SEVPA too.',
            );
          },
        }),
      check: (hypothesis, _tree, oracle) => (word) => {
        if (alphabet.isWellMatched(word)) return new Membership(oracle).check(hypothesis, word);
        const shown = alphabet.decode(word).map(textOf).join(', ');
        throw new StateglassError(
          'INVALID_COUNTEREXAMPLE',
          `The tester gave [${shown}] as a counterexample, but it is not well matched, so no 1-SEVPA accepts it.`,
        );
      },
      patience: defaultPatience,
      publish: (table, _oracle, final) => new Sevpa(alphabet, final ? canonicalSevpa(table) : table),
    },
    options,
  );
}

function builtInTester(choice: BuiltIn, membership: Membership): Tester<SevpaTable> {
  oneOf('tester for nested languages called', typeof choice === 'object' ? choice?.name : choice, [
    'adaptive',
  ]);
  return {
    method: 'short words, and near misses of its own words',
    test(hypothesis, round) {
      const words = nearMisses(hypothesis, round.random, (word) => membership.isKnown(word));
      return runTests(words, (word) => membership.check(hypothesis, word), round);
    },
  };
}

/** A hypothesis that accepts nothing gives the tester nothing to start from, and is seldom right, so it gets longer. */
function defaultPatience({ size, symbols, label }: SevpaTable, efforts: readonly number[]): number {
  const transitions = size * symbols.firstCall + checkSize(size, symbols);
  const base = symbols.size * (12_000 + 1_500 * size) * (label.includes(1) ? 1 : 5);
  return Math.max(base, 30 * transitions, ...efforts.map((effort) => 5 * effort));
}
