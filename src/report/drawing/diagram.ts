/** A model of any kind as plain data with text for names. The files in this folder run in Node and in the page. */
import { type AccessTree, breadthFirst } from '../../automata/access.js';
import type { KindTraits } from '../../automata/kinds.js';
import { NONE } from '../../automata/table.js';

export interface Diagram {
  readonly outputsOn: KindTraits['outputsOn'];
  readonly size: number;
  readonly initial: number;
  readonly inputs: readonly string[];
  /** None, in a machine without outputs. */
  readonly outputs: readonly string[];
  /** By cell, which is `state * inputs.length + input`: the target, or NONE. */
  readonly next: readonly number[];
  /** By cell, if outputs are on transitions. */
  readonly out: readonly number[];
  /** By state, if they are not. An acceptor's are 1 where it accepts. */
  readonly label: readonly number[];
}

export const sourceOf = ({ inputs }: Diagram, cell: number): number => Math.floor(cell / inputs.length);

export const inputOf = ({ inputs }: Diagram, cell: number): string => inputs[cell % inputs.length]!;

/** The number of the output that is seen after the transition. */
export function outputAt({ outputsOn, next, out, label }: Diagram, cell: number): number {
  return outputsOn === 'transitions' ? out[cell]! : (label[next[cell]!] ?? NONE);
}

/** The text of that output as a list of one, or an empty list in a machine without outputs. */
export function outputTexts(diagram: Diagram, cell: number): string[] {
  return diagram.outputs.length === 0 ? [] : [diagram.outputs[outputAt(diagram, cell)]!];
}

export function cellsFrom({ inputs }: Diagram, state: number): number[] {
  return inputs.map((_, input) => state * inputs.length + input);
}

export function isAccepting({ outputsOn, label }: Diagram, state: number): boolean {
  return outputsOn === 'none' && label[state] === 1;
}

/** A state that nothing leaves, such as "closed" or "error". */
export function isSink(diagram: Diagram, state: number): boolean {
  if (state === diagram.initial || isAccepting(diagram, state)) return false;
  return cellsFrom(diagram, state).every(
    (cell) => diagram.next[cell] === state || diagram.next[cell] === NONE,
  );
}

/** Shortest ways from a state over the transitions that are `open`. */
export function waysFrom(
  diagram: Diagram,
  initial: number,
  open: (cell: number) => boolean = () => true,
): AccessTree {
  const inputCount = diagram.inputs.length;
  const step = (state: number, input: number): number =>
    open(state * inputCount + input) ? diagram.next[state * inputCount + input]! : NONE;
  return breadthFirst({ inputCount, initial, step });
}

/** The cells that `word` takes from the start, as far as there are transitions. */
export function cellsAlong(diagram: Diagram, word: readonly string[]): number[] {
  const cells: number[] = [];
  let state = diagram.initial;
  for (const name of word) {
    const input = diagram.inputs.indexOf(name);
    const cell = state * diagram.inputs.length + input;
    if (input === -1 || diagram.next[cell] === NONE) break;
    cells.push(cell);
    state = diagram.next[cell]!;
  }
  return cells;
}
