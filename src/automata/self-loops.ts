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

/** By state, whether every input leads back to it. A table's only state is no sink, for nothing falls into it. */
export function sinksOf({ size, inputCount, next }: Table): boolean[] {
  return Array.from({ length: size }, (_, state) => {
    const row = next.subarray(state * inputCount, (state + 1) * inputCount);
    return size > 1 && row.every((target) => target === state);
  });
}

/**
 * By state, whether it is a sink with one output for all inputs, like a closed connection. A sink with several outputs
 * still reads its inputs, and may well have a way out.
 */
export function deadStatesOf(table: Table): boolean[] {
  const { inputCount, out } = table;
  return sinksOf(table).map((isSink, state) => {
    const row = out.subarray(state * inputCount, (state + 1) * inputCount);
    return isSink && row.every((output) => output === row[0]);
  });
}

/** By input, whether it has never done anything: it changes no state, and has one output in all that are not dead. */
export function inertInputsOf(table: Table, isDead = deadStatesOf(table)): boolean[] {
  const { inputCount, initial, out } = table;
  return Array.from(
    { length: inputCount },
    (_, input) =>
      isIdle(table, input) &&
      isDead.every(
        (dead, state) => dead || out[state * inputCount + input] === out[initial * inputCount + input],
      ),
  );
}
