/** Transitions as the labels give them, before lists of inputs and wildcards are resolved. */
import { type EdgeLabel, inputOf } from './labels.js';

export interface Step extends EdgeLabel {
  readonly from: number;
  readonly to: number;
  readonly offset: number;
}

/** By state, the inputs that it has an edge for. A state without edges has no entry. */
export function inputsByState(steps: readonly Step[]): Map<number, Set<string>> {
  const byState = new Map<number, Set<string>>();
  for (const { from, input } of steps)
    byState.set(from, (byState.get(from) ?? new Set<string>()).add(inputOf(input)));
  return byState;
}

export function allInputs(byState: Map<number, Set<string>>): Set<string> {
  const all = new Set<string>();
  for (const inputs of byState.values()) for (const input of inputs) all.add(input);
  return all;
}

/** Whether all states that have edges have the same inputs, as in a learned machine. */
export function isComplete(byState: Map<number, Set<string>>): boolean {
  const { size } = allInputs(byState);
  return [...byState.values()].every((inputs) => inputs.size === size);
}
