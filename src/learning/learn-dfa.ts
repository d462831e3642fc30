import { Dfa } from '../automata/dfa.js';
import { toMooreTable } from '../automata/moore-mealy.js';
import { NONE, type Table } from '../automata/table.js';
import { acceptorRunners, type Accepts } from '../oracles/acceptor-runner.js';
import { ROOT } from '../oracles/observation-tree.js';
import { type FiniteOptions, finiteKind } from './finite.js';
import { runLoop, type ModelKind } from './loop.js';
import type { Learned } from './result.js';

export interface LearnDfaOptions<I> extends FiniteOptions<I, Dfa<I>> {
  /** Whether a word is in the language. In `stats`, each call counts as one reset and the word's inputs. */
  accepts: Accepts<I>;
}

/** Learns the DFA of a regular language from a function that judges words. */
export async function learnDfa<I>(options: LearnDfaOptions<I>): Promise<Learned<Dfa<I>, I>> {
  return runLoop(dfaKind(options), options);
}

/** @internal How the loop learns an acceptor. */
export function dfaKind<I>(options: LearnDfaOptions<I>): ModelKind<Table, Dfa<I>> {
  const finite = finiteKind(options, false);
  const end = finite.inputs.size;
  return {
    ...finite,
    of: 'dfa',
    asVerdicts: (table) => table,
    runners: acceptorRunners(options.accepts, { prefixes: true }),
    learner(context, oracle) {
      const learner = finite.learner(context, oracle);
      return {
        // The table has the verdict on every word but the empty one.
        *refine(counterexample) {
          yield { from: ROOT, word: [end] };
          return yield* learner.refine(counterexample);
        },
        draft: () => learner.draft(),
        get size() {
          return learner.size;
        },
      };
    },
    publish(table, { tree, outputs }) {
      const verdict = (output: number): number => (outputs.values[output] === true ? 1 : 0);
      const empty = tree.child(ROOT, end);
      const out = table.out.map((output) => (output === NONE ? NONE : verdict(output)));
      return new Dfa(
        finite.inputs,
        toMooreTable({ ...table, out }, empty === NONE ? 0 : verdict(tree.output(empty))),
      );
    },
  };
}
