/**
 * Finds the transition to blame for a conflict, after Rivest and Schapire, "Inference of finite automata using homing
 * sequences" (1993). Replacing more and more of the counterexample's start by access words must at some input change
 * the outputs of the rest; there the hypothesis takes a wrong turn.
 *
 * Invariant: from the state at `low` the rest gives the counterexample's outputs, and from the state at `high` it does
 * not. The search halves suspicion, not length. A wrong turn mostly shows soon, and a transition that has often been
 * right is seldom the one; this keeps the queries few and short even when the counterexample is a long walk.
 */
import type { Word } from '../automata/table.js';
import type { Task } from '../oracles/query.js';
import type { Hypothesis } from './hypothesis.js';

/** The tree shows that `witness` separates the frontier node of `transition` from the access node of `target`. */
export interface Breakpoint {
  readonly transition: number;
  readonly target: number;
  readonly witness: Word;
}

/** Gives nothing if the conflict was right, and the hypothesis has now taken its output from a frontier node. */
export function* findBreakpoint(hypothesis: Hypothesis, conflict: number): Task<Breakpoint | undefined> {
  const { tree, width } = hypothesis;
  const path = pathFromLastState(hypothesis, conflict);
  const transitions = path.map((node) => hypothesis.transitionTo(node));
  const word = path.map((node) => tree.input(node));
  const outputs = path.map((node) => tree.output(node));
  const suspicion = transitions.map((transition, i) =>
    hypothesis.definesState(transition)
      ? 0
      : 1 / ((path.length - i) * Math.sqrt(hypothesis.occurrences.count(transition))),
  );

  /** How much of the rest it takes to see that the state at `index` answers otherwise; 0 if it does not. */
  function* divergence(index: number): Task<number> {
    const from = hypothesis.origin(transitions[index]!);
    const node = yield { from, word: word.slice(index), expected: outputs.slice(index) };
    const length = tree.pathTo(node, from).length;
    return tree.output(node) === outputs[index + length - 1] ? 0 : length;
  }

  let low = 0;
  let high = path.length - 1;
  let length = yield* divergence(high);
  if (length === 0) return undefined;
  while (high - low > 1) {
    const middle = weightedMiddle(suspicion, low, high);
    const diverges = yield* divergence(middle);
    if (diverges === 0) low = middle;
    else [high, length] = [middle, diverges];
  }
  const target = Math.floor(transitions[high]! / width);
  return { transition: transitions[low]!, target, witness: word.slice(high, high + length) };
}

/** The nodes after the last access node above `conflict`, down to the first conflict on the way. */
function pathFromLastState(hypothesis: Hypothesis, conflict: number): number[] {
  let path: number[] = [];
  for (
    let node = conflict;
    hypothesis.access[hypothesis.stateOf(node)] !== node;
    node = hypothesis.tree.parent(node)
  ) {
    if (hypothesis.isConflict(node)) path = [];
    path.push(node);
  }
  return path.reverse();
}

/** The index strictly between `low` and `high` that parts the weights from `low` to `high - 1` most evenly. */
function weightedMiddle(weights: readonly number[], low: number, high: number): number {
  let rest = 0;
  for (let i = low; i < high; i++) rest += weights[i]!;
  let middle = low + 1;
  let passed = weights[low]!;
  while (middle < high - 1 && 2 * passed + weights[middle]! < rest) passed += weights[middle++]!;
  return middle;
}
