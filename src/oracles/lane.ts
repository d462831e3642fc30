/**
 * One worker's view of the observation tree: turns a task's queries into requests for what the tree does not know, and
 * puts the answers in the tree.
 */
import { NONE } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { StateglassError } from '../errors.js';
import { type ObservationTree, ROOT } from './observation-tree.js';
import type { Query, Task } from './query.js';
import type { Answer, Request, RunnerContext } from './runner.js';

export type Exchange<T> = Generator<Request, T, Answer>;

export class Lane {
  readonly #tree: ObservationTree;
  readonly #context: RunnerContext;
  /** The open run: its inputs, their outputs, and the node after each prefix. */
  #word: number[] = [];
  #outputs: number[] = [];
  #nodes: number[] = [ROOT];

  constructor(tree: ObservationTree, context: RunnerContext) {
    this.#tree = tree;
    this.#context = context;
  }

  /** The node at which the open run stands. */
  get at(): number {
    return this.#nodes.at(-1)!;
  }

  /** The next request starts a new run. */
  forget(): void {
    this.#word = [];
    this.#outputs = [];
    this.#nodes = [ROOT];
  }

  *perform(task: Task): Exchange<void> {
    for (let step = task.next(); !step.done;) step = task.next(yield* this.#answer(step.value));
  }

  *#answer({ from, word, expected }: Query): Exchange<number> {
    const tree = this.#tree;
    let node = from;
    for (let i = 0; i < word.length; i++) {
      const child = tree.child(node, word[i]!);
      if (child === NONE) return this.#record(yield this.#request(node, word.slice(i), expected?.slice(i)));
      node = child;
      if ((expected?.[i] ?? NONE) !== NONE && expected?.[i] !== tree.output(node)) break;
    }
    return node;
  }

  #request(node: number, word: number[], expected: number[] | undefined): Request {
    const tree = this.#tree;
    if (!tree.leadsTo(this.at, node)) this.forget();
    const from = this.#word.length;
    for (const at of tree.pathTo(node, this.at)) {
      this.#word.push(tree.input(at));
      this.#outputs.push(tree.output(at));
      this.#nodes.push(at);
    }
    const known = this.#word.length;
    word.forEach((input, i) => {
      this.#word.push(input);
      this.#outputs.push(expected?.[i] ?? NONE);
    });
    return { word: this.#word, expected: this.#outputs, from, known };
  }

  #record({ start, outputs }: Answer): number {
    const tree = this.#tree;
    let node = this.#nodes[start]!;
    let length = start;
    for (const value of outputs) {
      const input = this.#word[length]!;
      const output = this.#context.outputs.intern(value);
      const child = tree.child(node, input);
      if (child !== NONE && tree.output(child) !== output) throw this.#contradiction(child, value);
      node = child === NONE ? tree.add(node, input, output) : child;
      this.#outputs[length] = output;
      this.#nodes[++length] = node;
    }
    this.#word.length = this.#outputs.length = length;
    this.#nodes.length = length + 1;
    return node;
  }

  #contradiction(node: number, now: unknown): StateglassError {
    const { inputs, outputs } = this.#context;
    const word = inputs.decode(this.#tree.wordTo(node).filter((input) => input < inputs.size));
    const before = outputs.values[this.#tree.output(node)];
    return new StateglassError(
      'SYSTEM_INCONSISTENT',
      `The system contradicts itself: the word [${word.map(textOf).join(', ')}] ended in "${textOf(before)}" ` +
        `and later in "${textOf(now)}". Check that the reset restores everything, and that no output holds an id or a time.`,
    );
  }
}
