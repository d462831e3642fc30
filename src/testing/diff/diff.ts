import { verdictOf } from '../../automata/behaviour.js';
import { checkKind, finite } from '../../automata/check-kind.js';
import type { AnyModel } from '../../automata/kinds.js';
import type { Machine } from '../../automata/machine.js';
import { findSeparatingWord } from '../../automata/namespaces/sevpa.js';
import { separatingWord } from '../../automata/separating-word.js';
import type { Sevpa } from '../../automata/sevpa/sevpa.js';
import { refuseArgument } from '../../errors.js';
import { hasNoOutputs } from '../../formats/no-outputs.js';
import { align } from './align.js';
import { explain, traceOf } from './explain.js';
import { matchStates } from './match.js';
import { possibleWords } from './possible.js';
import type { ModelDiff } from './result.js';

/**
 * Compares two models on the inputs that they share. Whether they are equal and the shortest trace are exact. The
 * differences always account for all that changed, but need not be the fewest that would.
 * If either has no outputs, they are compared by which words are possible.
 * @param options.isRefusal For that case: whether an output of the other model says that its input is not possible.
 * Default: `Failed (...)`, and HTTP statuses from 400 up.
 */
export function diffModels(
  a: AnyModel,
  b: AnyModel,
  { isRefusal }: { isRefusal?: ((output: unknown) => boolean) | undefined } = {},
): ModelDiff {
  for (const model of [a, b]) checkKind(model);
  if (isRefusal !== undefined && typeof isRefusal !== 'function')
    refuseArgument('isRefusal must be a function.');
  if (isRefusal !== undefined && hasNoOutputs(a) === hasNoOutputs(b))
    refuseArgument('Refusals are named only to compare a model that has outputs with one that has none.');
  if (a.kind === 'sevpa' && b.kind === 'sevpa') return diffSevpas(a, b);
  const doing = 'compared with a finite machine';
  const [first, second] = [finite(a, doing), finite(b, doing)];
  if (!hasNoOutputs(a) && !hasNoOutputs(b)) return diffMachines(first, second);
  const [left, right] = [possibleWords(first, isRefusal), possibleWords(second, isRefusal)];
  return { ...diffMachines(left.machine, right.machine), refusals: [...left.refusals, ...right.refusals] };
}

function diffMachines(a: Machine<unknown, unknown>, b: Machine<unknown, unknown>): ModelDiff {
  const aligned = align(a, b);
  const inputsOnlyIn = aligned.onlyIn;
  const word = separatingWord(aligned.a.table, aligned.b.table);
  if (!word)
    return { ...noDifference(), equal: inputsOnlyIn.a.length + inputsOnlyIn.b.length === 0, inputsOnlyIn };
  const explanation = explain(aligned, matchStates(aligned.a, aligned.b));
  return { equal: false, inputsOnlyIn, trace: traceOf(aligned, word), ...explanation };
}

function diffSevpas(a: Sevpa<unknown>, b: Sevpa<unknown>): ModelDiff {
  const word = findSeparatingWord(a, b);
  if (!word) return noDifference();
  const trace = (word.length === 0 ? [0] : word.map((_, i) => i + 1)).map((length) => {
    const [x, y] = [a, b].map((model) => verdictOf(model.accepts(word.slice(0, length))));
    return {
      ...(length > 0 && { input: word[length - 1] }),
      a: { output: x },
      b: { output: y },
      same: x === y,
    };
  });
  return { ...noDifference(), equal: false, trace };
}

function noDifference(): ModelDiff {
  return {
    equal: true,
    inputsOnlyIn: { a: [], b: [] },
    trace: undefined,
    differences: [],
    statesOnlyIn: { a: [], b: [] },
  };
}
