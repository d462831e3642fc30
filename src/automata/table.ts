/**
 * The integer form of every finite machine. Each algorithm is written once, for tables: a Mealy machine is a table
 * whose states all have label 0, and a Moore machine or DFA is one whose transitions all have output 0.
 */

/** No state, no output: what a partial machine has in place of a transition. */
export const NONE = -1;

/** A word of input numbers, or of output numbers. */
export type Word = readonly number[];

export interface Table {
  /** States are 0 to `size - 1`. */
  readonly size: number;
  /** Inputs are 0 to `inputCount - 1`. */
  readonly inputCount: number;
  readonly initial: number;
  /** The target of each transition, at `state * inputCount + input`, or NONE. */
  readonly next: Int32Array;
  /** The output of each transition, indexed like `next`; NONE exactly where `next` is. */
  readonly out: Int32Array;
  /** What each state shows by itself: a Moore output, or 1 where a DFA accepts. */
  readonly label: Int32Array;
}

/** A table with no transitions yet. */
export function emptyTable(size: number, inputCount: number, initial = 0): Table {
  return {
    size,
    inputCount,
    initial,
    next: new Int32Array(size * inputCount).fill(NONE),
    out: new Int32Array(size * inputCount).fill(NONE),
    label: new Int32Array(size),
  };
}

/** The state that the transition at this index of `next` starts from. */
export function sourceOf({ inputCount }: Table, transition: number): number {
  return Math.floor(transition / inputCount);
}

/** The state that `word` leads to, or NONE if a transition on the way is missing. */
export function stateAfter(table: Table, word: Word, from: number = table.initial): number {
  let state = from;
  for (let i = 0; i < word.length && state !== NONE; i++)
    state = table.next[state * table.inputCount + word[i]!]!;
  return state;
}

/** The outputs along `word`, as far as the table has transitions for it. */
export function outputsAlong(table: Table, word: Word, from: number = table.initial): number[] {
  const outputs: number[] = [];
  let state = from;
  for (const input of word) {
    const transition = state * table.inputCount + input;
    state = table.next[transition]!;
    if (state === NONE) break;
    outputs.push(table.out[transition]!);
  }
  return outputs;
}
