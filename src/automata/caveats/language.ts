/** The caveats of a DFA or a 1-SEVPA whose language is trivial, or nearly so. */
import type { Caveat } from '../../caveat.js';
import { accessTree } from '../access.js';
import type { Dfa } from '../dfa.js';
import { minimize } from '../minimize.js';
import { sinksOf } from '../self-loops.js';
import { Reach } from '../sevpa/reach.js';
import type { Sevpa } from '../sevpa/sevpa.js';
import { forEachBracket } from '../sevpa/table.js';
import { withSink } from '../sink.js';
import { some } from '../text.js';

const LEAST_UNUSED = 4;

export function languageCaveats<I>(model: Dfa<I> | Sevpa<I>): Caveat<I>[] {
  const { empty, longer } = model.kind === 'dfa' ? verdictsOfDfa(model) : verdictsOfSevpa(model);
  if (new Set(longer).size > 1) return [];
  const [verdict = empty] = longer;
  const exception = verdict === empty ? '' : ' but the empty word';
  if (verdict) {
    const message =
      `The model accepts every ${model.kind === 'dfa' ? '' : 'well-matched '}word${exception}. Probably no test hit ` +
      'on a word that is rejected, or the inputs lack a symbol that makes one so. Learn with such a word as ' +
      '--example (or examples).';
    return [{ code: 'ACCEPTS_EVERYTHING', message }];
  }
  const message =
    `The model accepts nothing${exception}. Probably accepted words are too rare for a test to hit on one, or the ` +
    'inputs lack a symbol that they need. Learn with an accepted word as --example (or examples).';
  return [{ code: 'ACCEPTS_NOTHING', message }];
}

/** A few inputs that are always refused are usual, for a user lists some to see just that. Most of them are not. */
export function unusedInputCaveats<I>(dfa: Dfa<I>): Caveat<I>[] {
  const table = minimize(withSink(dfa.table));
  const sinks = sinksOf(table);
  const used = new Set<number>();
  table.next.forEach((target, transition) => {
    if (table.label[target] === 1 || !sinks[target]) used.add(transition % table.inputCount);
  });
  const inputs = dfa.inputs.filter((_, input) => !used.has(input));
  if (inputs.length < LEAST_UNUSED || inputs.length <= used.size) return [];
  const message =
    `Most inputs are in no word that the model accepts: ${some(inputs, 12)}. Probably no test hit on the words ` +
    'that have them. Learn with such a word as --example (or examples), or leave out inputs that are never valid.';
  return [{ code: 'UNUSED_INPUTS', message, inputs }];
}

/** The verdict on the empty word, and those that longer words get. */
interface Verdicts {
  readonly empty: boolean;
  readonly longer: boolean[];
}

function verdictsOfDfa(dfa: Dfa<unknown>): Verdicts {
  const table = withSink(dfa.table);
  const { initial, inputCount, next, label } = table;
  const { order } = accessTree(table);
  const isEnteredAgain = order.some((state) =>
    next.subarray(state * inputCount, (state + 1) * inputCount).includes(initial),
  );
  const longer = order.slice(isEnteredAgain ? 0 : 1).map((state) => label[state] === 1);
  return { empty: label[initial] === 1, longer };
}

/** Only learning asks about a 1-SEVPA, so it has all its transitions. */
function verdictsOfSevpa({ steps }: Sevpa<unknown>): Verdicts {
  const { order } = new Reach(steps);
  const entered = new Set<number>();
  for (const from of order) {
    for (let symbol = 0; symbol < steps.symbols.firstCall; symbol++)
      entered.add(steps.internal(from, symbol));
    forEachBracket(steps.symbols, (call, ret) => {
      for (const inside of order) entered.add(steps.nested(from, call, inside, ret));
    });
  }
  return {
    empty: steps.accepting(steps.initial),
    longer: [...entered].map((location) => steps.accepting(location)),
  };
}
