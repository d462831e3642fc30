/** The caveats of a DFA or a 1-SEVPA whose language is trivial. */
import type { Caveat } from '../../caveat.js';
import { accessTree } from '../access.js';
import type { Dfa } from '../dfa.js';
import { Reach } from '../sevpa/reach.js';
import type { Sevpa } from '../sevpa/sevpa.js';
import { forEachBracket } from '../sevpa/table.js';
import { withSink } from '../sink.js';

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
