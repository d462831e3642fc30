/** Tries words on the system, and holds its outputs against the model's. */
import { behaviourOf, verdictOf } from '../../automata/behaviour.js';
import { isAcceptor } from '../../automata/kinds.js';
import type { Machine } from '../../automata/machine.js';
import type { Mealy } from '../../automata/mealy.js';
import { NONE, outputsAlong, type Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { refuseArgument } from '../../errors.js';
import { hasNoOutputs } from '../../formats/no-outputs.js';
import { quote } from '../../formats/place.js';
import { NO_TRANSITION } from '../../formats/wording.js';
import { ROOT } from '../../oracles/observation-tree.js';
import type { Oracle } from '../../oracles/oracle.js';
import type { Task } from '../../oracles/query.js';
import { ValueIndex } from '../value-index.js';

/** A word whose last output alone is wrong. */
export interface Mismatch {
  readonly word: Word;
  readonly actual: unknown;
  /** Which of the model's outputs `actual` is, or NONE. */
  readonly output: number;
}

export class OutputComparer<I> {
  readonly behaviour: Mealy<I, unknown>;
  readonly #model: Machine<I, unknown>;
  readonly #oracle: Oracle;
  readonly #index: ValueIndex;
  readonly #mask: (text: string) => string;
  /** The oracle numbers the system's outputs as it meets them. These translate to the model's numbers and back. */
  readonly #inModel: number[] = [];
  readonly #inOracle: number[] = [];

  constructor(model: Machine<I, unknown>, oracle: Oracle, mask: (text: string) => string = (text) => text) {
    this.#model = model;
    this.behaviour = behaviourOf(model);
    this.#oracle = oracle;
    this.#index = new ValueIndex(this.behaviour.outputs);
    this.#mask = mask;
  }

  /** The model's outputs for `word`. For the empty word, that is an acceptor's verdict. */
  expected(word: Word): number[] {
    const { label, initial } = this.#model.table;
    return word.length === 0 ? [label[initial]!] : outputsAlong(this.behaviour.table, word);
  }

  /** What the system is sent: an acceptor is asked about the empty word with the end mark. */
  request(word: Word): Word {
    return word.length === 0 ? [this.behaviour.inputs.length] : word;
  }

  /** An output of the system as the model would hold it. */
  read(value: unknown): Omit<Mismatch, 'word'> {
    const given = isAcceptor(this.#model) ? verdictOf(value) : value;
    const masked = this.#mask(textOf(given));
    const actual = masked === textOf(given) ? given : masked;
    return { actual, output: this.#index.find(given) ?? this.#index.find(actual) ?? NONE };
  }

  /** The model must have transitions for all of `word`. */
  *try(word: Word): Task<Mismatch | undefined> {
    const { tree, outputs } = this.#oracle;
    const [request, expected] = [this.request(word), this.expected(word)];
    // A run ends early when the system gives another value for the same output, such as 1 for "1". It then goes on.
    for (let from = ROOT, at = 0; at < request.length;) {
      const known = expected.slice(at).map((output) => this.#inOracle[output] ?? NONE);
      const end = yield { from, word: request.slice(at), expected: known };
      for (const id of tree.outputsTo(end, from)) {
        const output = (this.#inModel[id] ??= this.read(outputs.values[id]).output);
        if (output === NONE) this.#checkComparable(outputs.values[id]);
        if (output !== expected[at++]) return { word: word.slice(0, at), ...this.read(outputs.values[id]) };
        this.#inOracle[output] = id;
      }
      from = end;
    }
    return undefined;
  }

  /** A machine without outputs can be held only against a system that answers a possible input with the empty text. */
  #checkComparable(value: unknown): void {
    if (!hasNoOutputs(this.#model) || this.#inOracle.length > 0 || value === NO_TRANSITION) return;
    refuseArgument(
      `The model has no outputs, so it cannot say whether the system's ${quote(textOf(this.read(value).actual))} is ` +
        'right. Learn the system with `stateglass learn`, and compare the two models with `stateglass diff`, which goes ' +
        'by which inputs are possible.',
    );
  }
}
