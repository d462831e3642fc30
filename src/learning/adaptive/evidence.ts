/**
 * Which states a transition may lead to. There are two grades of evidence. Proof compares the frontier node with an
 * access node in the tree alone, and holds whatever the system is. Testimony takes all occurrences of the transition
 * and lets the hypothesis speak for the state: there is far more of it, but it is only as right as the hypothesis.
 */
import { NONE } from '../../automata/table.js';
import type { Hypothesis } from '../hypothesis.js';

export type Grade = 'proof' | 'testimony';

/** Testimony is read up to this many nodes of the tree, newest occurrences first. */
const MOST_TESTIMONY = 400;

/** Those of `states` that the tree does not prove to differ from `node`. */
export function unrefuted(hypothesis: Hypothesis, node: number, states: readonly number[]): number[] {
  const { tree, access } = hypothesis;
  return states.filter((state) => {
    const stack = [node, access[state]!];
    while (stack.length > 0) {
      const cursor = stack.pop()!;
      for (let child = tree.firstChild(stack.pop()!); child !== NONE; child = tree.sibling(child)) {
        const twin = tree.child(cursor, tree.input(child));
        if (twin === NONE) continue;
        if (tree.output(twin) !== tree.output(child)) return false;
        stack.push(child, twin);
      }
    }
    return true;
  });
}

/** Those of `states` that nothing seen after the transition speaks against. */
export function plausible(hypothesis: Hypothesis, transition: number, states: readonly number[]): number[] {
  const { tree, access, occurrences, width } = hypothesis;
  const frontier = hypothesis.frontier(transition);
  const stack: number[] = [];

  return (frontier === NONE ? states : unrefuted(hypothesis, frontier, states)).filter((state) => {
    let left = MOST_TESTIMONY;
    for (let top = occurrences.first(transition); top !== NONE && left > 0; top = occurrences.after(top)) {
      stack.length = 0;
      stack.push(top, access[state]!);
      while (stack.length > 0 && left-- > 0) {
        const cursor = stack.pop()!;
        const node = stack.pop()!;
        const mapped = hypothesis.stateOf(node);
        if (mapped !== NONE && mapped === hypothesis.stateOf(cursor)) continue; // the fold checks the rest
        for (let child = tree.firstChild(node); child !== NONE; child = tree.sibling(child)) {
          const twin = tree.input(child) < width ? hypothesis.predict(cursor, tree.input(child)) : NONE;
          if (twin === NONE) continue;
          if (tree.output(twin) !== tree.output(child)) return false;
          stack.push(child, twin);
        }
      }
    }
    return true;
  });
}
