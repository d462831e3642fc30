/**
 * A witness is a word that tells two states apart; these are for the most similar states of the hypothesis.
 * Systems repeat themselves: a flag that took a long word to see in one state is likely to exist in others, and to be
 * seen by the same word.
 */
import type { AccessTree } from '../../automata/access.js';
import type { SplittingTree } from '../../automata/splitting-tree.js';
import { NONE, type Table, type Word } from '../../automata/table.js';
import { grown } from '../../oracles/grow.js';
import type { TesterTuning } from './tuning.js';

/** The witnesses form a prefix tree; this is its node for the empty word. */
export const START = 0;

export class Witnesses {
  /** By state, the longest first. */
  readonly byState: Word[][];
  /** Those too long to come up by chance, each once; also with the input that led to their state in front. */
  readonly long: Word[];
  readonly #table: Table;
  #children: Int32Array;
  readonly #anywhere: number[] = [0];
  /** By node and state, and by node and input. */
  readonly #sameTarget = new Map<number, number>();
  readonly #sameInput = new Map<number, number>();

  constructor(table: Table, access: AccessTree, splits: SplittingTree, tuning: TesterTuning) {
    const { size, inputCount, initial } = table;
    this.#table = table;
    this.#children = new Int32Array(inputCount).fill(NONE);
    this.byState = Array.from({ length: size }, (_, state) =>
      splits.wordsFor(state).slice(-tuning.witnessesPerState).reverse(),
    );
    const long = new Map<string, Word>();
    this.byState.forEach((words, state) => {
      const input = state === initial ? undefined : access.input[state];
      const withEntry = input !== undefined && words[0] ? [input, ...words[0]] : [];
      for (const word of [...words, withEntry]) if (word.length > 1) long.set(word.join(), word);
      words.forEach((word, rank) => {
        const node = word.reduce((at, each) => this.#grow(at, each), START);
        this.#anywhere[node] = Math.max(
          this.#anywhere[node]!,
          tuning.witnessAnywhere * tuning.witnessDecay ** rank,
        );
        raise(
          this.#sameTarget,
          node * size + state,
          tuning.witnessSameTarget * tuning.witnessDecaySameTarget ** rank,
        );
        if (input !== undefined)
          raise(
            this.#sameInput,
            node * inputCount + input,
            tuning.witnessSameInput * tuning.witnessDecay ** rank,
          );
      });
    });
    this.long = [...long.values()];
  }

  /** NONE once the word starts no witness. */
  child(node: number, input: number): number {
    return node === NONE ? NONE : this.#children[node * this.#table.inputCount + input]!;
  }

  /** What it is worth to try the word of `node` just after `transition`. */
  valueAfter(node: number, transition: number): number {
    const anywhere = node === NONE ? 0 : this.#anywhere[node]!;
    if (anywhere === 0) return 0;
    const { size, inputCount, next } = this.#table;
    const sameTarget = this.#sameTarget.get(node * size + next[transition]!) ?? 0;
    return anywhere + sameTarget + (this.#sameInput.get(node * inputCount + (transition % inputCount)) ?? 0);
  }

  #grow(node: number, input: number): number {
    const { inputCount } = this.#table;
    if (this.child(node, input) === NONE) {
      const count = this.#anywhere.push(0);
      this.#children = grown(this.#children, count * inputCount, NONE);
      this.#children[node * inputCount + input] = count - 1;
    }
    return this.child(node, input);
  }
}

function raise(values: Map<number, number>, key: number, value: number): void {
  values.set(key, Math.max(values.get(key) ?? 0, value));
}
