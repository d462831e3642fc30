/**
 * Tests of the places where a hypothesis breaks its own laws. Applications are made of variables, so their inputs obey
 * simple laws: two fields can be filled in either order, `login` undoes `logout`, a second `save` adds nothing. A state
 * that the hypothesis lacks leaves exceptions to such laws around it.
 *
 * A law says that two inputs `a b`, with given outputs, lead to the same state as the empty word, `a`, `b` or `b a` does.
 * Its strength is the share of the states in which it holds. An exception is tested by running `a b`, and `b a` if that is
 * the other side, and then a word that tells the two sides' targets apart. Exceptions to strong laws come first.
 */
import { NONE, stateAfter, type Word } from '../../automata/table.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

interface Exception {
  readonly state: number;
  readonly sides: readonly [Word, Word];
  readonly priority: number;
}

/** Leaves out the tests that `tree` has. */
export function* exceptionTests(
  analysis: Analysis,
  tree: ObservationTree,
  random: Random,
  tuning: TesterTuning,
): Generator<Word, undefined> {
  const { table, access, splits } = analysis;
  const exceptions = [...findExceptions(analysis, random, tuning)].sort((x, y) => y.priority - x.priority);
  for (const { state, sides } of exceptions) {
    const witness = splits.separate(stateAfter(table, sides[0], state), stateAfter(table, sides[1], state))!;
    for (const side of sides.filter(({ length }) => length === 2)) {
      const word = [...access[state]!, ...side, ...witness];
      if (tree.find(word) === NONE) yield word;
    }
  }
}

function* findExceptions(analysis: Analysis, random: Random, tuning: TesterTuning): Generator<Exception> {
  const { table, isDead } = analysis;
  for (const [a, b] of pairsOfInputs(table.inputCount, tuning.maxLawChecks / table.size, random)) {
    for (const states of statesByOutputs(analysis, a, b)) {
      for (const other of [[], [a], [b], [b, a]]) {
        const sides = [[a, b], other] as const;
        const broken = states.filter(
          (state) => stateAfter(table, sides[0], state) !== stateAfter(table, other, state),
        );
        // One state more than there are, so that a law with few cases is a weak one.
        const strength = (states.length - broken.length) / (states.length + 1);
        for (const state of strength < tuning.minLawStrength ? [] : broken) {
          if (!isDead[stateAfter(table, other, state)])
            yield { state, sides, priority: strength + tuning.lawOrderNoise * random.float() };
        }
      }
    }
  }
}

/** All pairs, or `most` random ones if there are more. */
function pairsOfInputs(inputCount: number, most: number, random: Random): [number, number][] {
  const count = inputCount ** 2;
  return Array.from({ length: Math.min(count, Math.ceil(most)) }, (_, i) => {
    const pair = count > most ? random.below(count) : i;
    return [Math.floor(pair / inputCount), pair % inputCount];
  });
}

/** The states from which `a b` leads to no dead state, in groups that give it the same outputs. */
function statesByOutputs({ table, isDead }: Analysis, a: number, b: number): Iterable<number[]> {
  const { size, inputCount, next, out } = table;
  const groups = new Map<number, number[]>();
  for (let state = 0; state < size; state++) {
    const first = state * inputCount + a;
    const second = next[first]! * inputCount + b;
    if (isDead[next[second]!]) continue;
    const key = out[first]! * 2 ** 26 + out[second]!;
    if (!groups.get(key)?.push(state)) groups.set(key, [state]);
  }
  return groups.values();
}
