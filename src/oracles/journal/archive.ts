/**
 * The answers that earlier runs have left in the journal. A run that repeats its requests gets each answer once more, in the old order, wrong
 * ones and votes included, and so takes the very same course. A request that was never made, because the seed or the
 * inputs have changed, is answered from all the answers together, with the commonest output for each input.
 */
import { NONE, type Word } from '../../automata/table.js';
import { ObservationTree, ROOT } from '../observation-tree.js';
import type { Answer, Request } from '../runner.js';

export interface Entry {
  readonly word: Word;
  readonly start: number;
  /** Indexes into the archive's `values`. */
  readonly outputs: readonly number[];
  readonly known: number;
  readonly again: boolean;
}

/** An entry, with the node of its last output in place of its word. */
type Stored = Pick<Entry, 'start' | 'outputs'> & { readonly end: number };

export class Archive {
  readonly values: unknown[] = [];
  /** Only the words: outputs are in `#leader`. */
  readonly #tree: ObservationTree;
  /** By node, the output that leads in Boyer and Moore's majority vote, and by how much. */
  readonly #leader: number[] = [];
  readonly #lead: number[] = [];
  /** By `keyOf`, the entries that have not been replayed. */
  readonly #waiting = new Map<number, Stored[]>();

  constructor(inputCount: number) {
    this.#tree = new ObservationTree(inputCount);
  }

  get isEmpty(): boolean {
    return this.#tree.size === 1;
  }

  /** Whether an earlier run asked for just `word`, with nothing of it known. */
  hasRequest(word: Word): boolean {
    const entries = this.#waiting.get(keyOf(this.#tree.child(ROOT, word[0]!), false)) ?? [];
    return entries.some(({ end }) => end === this.#tree.find(word));
  }

  /** NONE in the word stands for an input that is gone or has changed; the answers before it still count. */
  add({ word, start, outputs, known, again }: Entry): void {
    const tree = this.#tree;
    const nodes: number[] = [];
    for (let i = 0, node = ROOT; i < word.length && word[i] !== NONE; i++) {
      const child = tree.child(node, word[i]!);
      nodes.push((node = child === NONE ? tree.add(node, word[i]!, NONE) : child));
      this.#leader[node] ??= NONE;
      this.#lead[node] ??= 0;
      const output = outputs[i - start];
      if (output === undefined) continue;
      if (this.#lead[node] === 0) this.#leader[node] = output;
      this.#lead[node]! += this.#leader[node] === output ? 1 : -1;
    }
    if (nodes.length < word.length) return;
    const key = keyOf(nodes[known]!, again);
    const stored = { start, outputs, end: nodes[start + outputs.length - 1]! };
    if (!this.#waiting.get(key)?.push(stored)) this.#waiting.set(key, [stored]);
  }

  /** Forgets the answers to `word`, and the course of the run that they ended. */
  invalidate(word: Word): void {
    this.#waiting.clear();
    const node = word.includes(NONE) ? NONE : this.#tree.find(word);
    if (node !== NONE) this.#lead[node] = 0;
  }

  /** `idOf` gives the number that an output has in the request's `expected`, if any. */
  answer(request: Request, idOf: (value: unknown) => number | undefined): Answer | undefined {
    const { word, expected, known, again = false } = request;
    const nodes: number[] = [];
    for (let node = ROOT; nodes.length < word.length; nodes.push(node)) {
      if ((node = this.#tree.child(node, word[nodes.length]!)) === NONE) break;
    }
    if (nodes.length <= known) return undefined;

    /** Nothing if the outputs end before the request does. */
    const fit = (start: number, outputAt: (index: number) => number | undefined): Answer | undefined => {
      const outputs: unknown[] = [];
      for (let i = start; i < word.length; i++) {
        const output = outputAt(i);
        if (output === undefined) return undefined;
        outputs.push(this.values[output]);
        if (expected[i] !== NONE && expected[i] !== idOf(this.values[output])) break;
      }
      return { start, outputs };
    };

    const waiting = this.#waiting.get(keyOf(nodes[known]!, again)) ?? [];
    for (const [index, { start, outputs, end }] of waiting.entries()) {
      const answer = nodes[start + outputs.length - 1] === end && fit(start, (i) => outputs[i - start]);
      if (!answer) continue;
      waiting.splice(index, 1);
      return answer;
    }
    if (again) return undefined;
    return fit(known, (i) =>
      i < nodes.length && this.#lead[nodes[i]!] ? this.#leader[nodes[i]!] : undefined,
    );
  }
}

/** Requests are told apart by the first node that they ask for. */
function keyOf(node: number, again: boolean): number {
  return 2 * node + Number(again);
}
