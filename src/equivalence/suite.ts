/** A test method as a suite: a fixed list of words for a given model, which may be partial. */
import { NONE, sourceOf, type Table, type Word } from '../automata/table.js';
import { ObservationTree } from '../oracles/observation-tree.js';
import { Random } from '../random.js';
import { chooseMethod, isEndless, type MethodName } from './methods.js';

export interface SuiteSettings {
  readonly method: MethodName;
  readonly extraStates: number;
  readonly seed: number | undefined;
  /** How many inputs an endless method gives. */
  readonly inputs: number;
  readonly canExtendRun: boolean;
}

/** The same words for the same arguments. `table` is minimal, and has transitions for all of them. */
export function* suiteWords(table: Table, settings: SuiteSettings): Generator<Word, void> {
  const { method, extraStates, seed, inputs, canExtendRun } = settings;
  if (table.next.every((target) => target === NONE)) return;
  const { generate } = chooseMethod(method);
  const context = {
    tree: new ObservationTree(table.inputCount),
    random: new Random(seed),
    extraStates,
    canExtendRun,
  };
  yield* isEndless(method)
    ? firstTests(table, inputs, (complete) => generate(complete, context))
    : generate(table, context);
}

/**
 * The tests of an endless method, up to so many inputs. Missing transitions are treated as self-loops, and then
 * removed from each test.
 */
function* firstTests(
  table: Table,
  inputs: number,
  generate: (table: Table) => Iterable<Word>,
): Generator<Word, void> {
  const { inputCount, next } = table;
  const looped = {
    ...table,
    next: next.map((target, cell) => (target === NONE ? sourceOf(table, cell) : target)),
  };
  let left = inputs;
  for (const word of generate(looped)) {
    if (left < 1) return;
    let state = table.initial;
    const test = word.filter((input) => {
      const cell = state * inputCount + input;
      state = looped.next[cell]!;
      return next[cell] !== NONE;
    });
    if (test.length > 0) yield test.slice(0, left);
    left -= test.length;
  }
}
