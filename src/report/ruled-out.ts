/** What a learning run ruled out, in words, for the terminal and the page alike. */
import type { AnyModel } from '../automata/kinds.js';
import { count } from '../count.js';

/** The `tested.ruledOut` of a result of `learn`. */
export interface Bounds {
  wordLength: number;
  repeats?: number | undefined;
  extraStates?: number | undefined;
}

/** Headings with their items. A heading without any is left out. */
export function ruledOutLists(model: AnyModel, bounds: Bounds | undefined): [string, string[]][] {
  if (!bounds) return [];
  const { wordLength, repeats = 0, extraStates } = bounds;
  const isNested = model.kind === 'sevpa';
  const [ruledOut, open]: [string[], string[]] = [[], []];
  if (wordLength > 0) {
    ruledOut.push(
      `a difference on any ${isNested ? 'well-matched ' : ''}word of up to ${count(wordLength, 'input')}`,
    );
  }
  if (repeats > 1) {
    ruledOut.push(
      `a difference on ${repeats.toLocaleString('en-US')} repeats of each input from at least one state ` +
        '(except inputs that always end in a sink)',
    );
  }
  if (extraStates !== undefined) {
    const extra = extraStates === 0 ? 'as many as the model' : `${extraStates} more than the model`;
    ruledOut.push(
      `any difference, if the system has at most ${count(model.size + extraStates, 'state')} (${extra})`,
    );
  } else if (!isNested) {
    open.push('that the model is right, even if the system has no more states than the model');
  }
  const lists: [string, string[]][] = [
    ['Ruled out', ruledOut],
    ['Not proven', open],
  ];
  return lists.filter(([, items]) => items.length > 0);
}
