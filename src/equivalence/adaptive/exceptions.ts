/**
 * Tests of the places where a hypothesis breaks its own rules. Applications are made of variables, so their inputs obey
 * simple laws: two fields can be filled in either order, `login` undoes `logout`, a second `save` adds nothing. A state
 * that the hypothesis lacks leaves exceptions to such laws around it.
 *
 * A law says that two inputs `a b`, with their outputs, lead to the same state as the empty word, `a`, `b` or `b a`. Its
 * strength is the share of the states in which it holds. Each exception gives two tests, one for either side of the law,
 * which end with a word that tells the two targets apart. Exceptions to the strongest laws come first.
 */
import { NONE, stateAfter, type Word } from '../../automata/table.js';
import type { ObservationTree } from '../../oracles/observation-tree.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { TesterTuning } from './tuning.js';

const OTHER_SIDES: readonly ((a: number, b: number) => Word)[] = [() => [], (a) => [a], (_, b) => [b], (a, b) => [b, a]];

interface Exception {
  readonly state: number;
  readonly sides: readonly [Word, Word];
  readonly priority: number;
}

export function* exceptionTests(analysis: Analysis, tree: ObservationTree, random: Random, tuning: TesterTuning): Generator<Word, undefined> {
  const { table, access, splits } = analysis;
  const exceptions = findExceptions(analysis, random, tuning).sort((x, y) => y.priority - x.priority);
  for (const { state, sides } of exceptions) {
    const witness = splits.separate(stateAfter(table, sides[0], state), stateAfter(table, sides[1], state));
    for (const side of sides) {
      const word = [...access[state]!, ...side, ...witness!];
      if (side.length > tuning.minSide && tree.find(word) === NONE) yield word;
    }
  }
  while (exceptions.length > 0 && tuning.laterExceptions) {
    const { state, sides } = exceptions[Math.floor(exceptions.length * random.float() ** tuning.laterExceptions)]!;
    const middle: number[] = [];
    let [p, q] = sides.map((side) => stateAfter(table, side, state)) as [number, number];
    do {
      const input = random.below(table.inputCount);
      const after = [p, q].map((each) => stateAfter(table, [input], each)) as [number, number];
      if (after[0] === after[1]) continue;
      middle.push(input);
      [p, q] = after;
    } while (random.chance(tuning.longerMiddleChance));
    const side = random.chance(0.5) || sides[1].length === 0 ? 0 : 1;
    const own = analysis.witnesses.byState[side === 0 ? p : q]!;
    yield [...access[state]!, ...sides[side], ...middle, ...(random.chance(tuning.ownChance) ? random.pick(own) : splits.separate(p, q)!)];
  }
}

function findExceptions({ table, isDead, access }: Analysis, random: Random, tuning: TesterTuning): Exception[] {
  const { size, inputCount, next, out } = table;
  const exceptions: Exception[] = [];
  const pairs = random.shuffle(Array.from({ length: inputCount ** 2 }, (_, pair) => pair));
  for (const pair of pairs.slice(0, Math.ceil(tuning.maxLawChecks / size))) {
    const [a, b] = [Math.floor(pair / inputCount), pair % inputCount];
    const byOutputs = new Map<string, number[]>();
    for (let state = 0; state < size; state++) {
      const middle = next[state * inputCount + a]!;
      if (isDead[next[middle * inputCount + b]!]) continue;
      const key = `${out[state * inputCount + a]} ${out[middle * inputCount + b]}`;
      if (!byOutputs.get(key)?.push(state)) byOutputs.set(key, [state]);
    }
    for (const states of byOutputs.values()) {
      for (const otherSide of OTHER_SIDES) {
        const sides = [[a, b], otherSide(a, b)] as const;
        const broken = states.filter((state) => stateAfter(table, sides[0], state) !== stateAfter(table, sides[1], state));
        const strength = (states.length - broken.length) / (states.length + tuning.lawPseudoCount);
        if (strength < tuning.minLawStrength) continue;
        for (const state of broken) {
          if (isDead[stateAfter(table, sides[1], state)]) continue;
          exceptions.push({ state, sides, priority: strength + tuning.lawNoise * random.float() });
        }
      }
    }
  }
  return exceptions;
}
