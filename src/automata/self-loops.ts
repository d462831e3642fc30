/** Inputs and states whose transitions are all self-loops. In a minimal table, those change nothing. */
import { NONE, type Table } from './table.js';

/** Whether `input` leads to no other state from any state. */
export function isIdle({ size, inputCount, next }: Table, input: number): boolean {
  for (let state = 0; state < size; state++) {
    const target = next[state * inputCount + input];
    if (target !== state && target !== NONE) return false;
  }
  return true;
}

/** Whether every input leads from `state` back to it. A table's only state is no sink, for nothing falls into it. */
export function isSink({ size, inputCount, next }: Table, state: number): boolean {
  const row = next.subarray(state * inputCount, (state + 1) * inputCount);
  return size > 1 && row.every((target) => target === state);
}
