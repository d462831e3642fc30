/**
 * Random parts of test words, drawn from a complete hypothesis. A step makes a well-matched word longer: an internal
 * symbol after it, or brackets after or around it. A location is live if the hypothesis can still accept from it.
 */
import { shortestWordTo, stepsOf } from '../../automata/access.js';
import { stateIdentifier } from '../../automata/identifiers.js';
import { type Context, Contexts } from '../../automata/sevpa/contexts.js';
import { locationAfter, type SevpaTable } from '../../automata/sevpa/table.js';
import { SplittingTree } from '../../automata/splitting-tree.js';
import type { Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import { within } from './membership.js';

export class WordParts {
  readonly #hypothesis: SevpaTable;
  readonly #random: Random;
  readonly #contexts: Contexts;
  readonly #tree: SplittingTree;
  readonly #access: Word[];
  readonly #liveAccess: Word[];
  /** By live location, the fewest steps to acceptance, as inputs of the contexts' table. */
  readonly #completions: (Word | undefined)[] = [];
  /** By location and by kind of step, the inputs that lead to a live location. */
  readonly #liveSteps: number[][][] = [];
  readonly #identifiers: Word[][] = [];

  constructor(hypothesis: SevpaTable, random: Random) {
    this.#hypothesis = hypothesis;
    this.#random = random;
    const { table, reach } = (this.#contexts = new Contexts(hypothesis));
    this.#tree = new SplittingTree(table);
    for (const initial of reach.order) {
      this.#completions[initial] = shortestWordTo({ ...stepsOf(table), initial }, (at) =>
        hypothesis.accepting(at),
      );
    }
    this.#access = reach.order.map((location) => reach.wordTo(location)!);
    this.#liveAccess = this.#access.filter((word) => this.#isLive(word));
  }

  /** The shortest word of some location, mostly of a live one. */
  access(): Word {
    return this.#random.pick(
      this.#liveAccess.length > 0 && this.#random.chance(0.95) ? this.#liveAccess : this.#access,
    );
  }

  /** An internal symbol, if there are any. */
  flatStep(): Context {
    const { firstCall } = this.#hypothesis.symbols;
    return firstCall > 0 ? { prefix: [], suffix: [this.#random.below(firstCall)] } : this.anyStep();
  }

  anyStep(): Context {
    const random = this.#random;
    const { firstCall, firstReturn, size } = this.#hypothesis.symbols;
    if (firstCall > 0 && (firstCall === size || random.chance(0.4))) return this.flatStep();
    const call = firstCall + random.below(firstReturn - firstCall);
    const ret = firstReturn + random.below(size - firstReturn);
    let other = random.chance(0.3) ? [] : this.access();
    while (random.chance(0.15)) other = within(this.anyStep(), other);
    return random.chance(0.5)
      ? { prefix: [...other, call], suffix: [ret] }
      : { prefix: [], suffix: [call, ...other, ret] };
  }

  /** A step that takes `word` to a live location, if there is one. */
  liveStep(word: Word): Context {
    const input = this.#liveInput(locationAfter(this.#hypothesis, word));
    return input === undefined ? this.anyStep() : this.#contexts.spell([input]);
  }

  /** A context in which the hypothesis accepts `word`, or failing that some other word, after a few `detours`. */
  completion(word: Word, detours: number): Context {
    if (this.#liveAccess.length === 0) return this.#contexts.spell([]);
    let location = locationAfter(
      this.#hypothesis,
      this.#isLive(word) ? word : this.#random.pick(this.#liveAccess),
    );
    const detour: number[] = [];
    while (detour.length < detours) {
      const input = this.#liveInput(location);
      if (input === undefined) break;
      detour.push(input);
      location = this.#contexts.step(location, input);
    }
    return this.#contexts.spell([...detour, ...this.#completions[location]!]);
  }

  /** One of the contexts that tell the location of `word` from the others. */
  identifier(word: Word): Context {
    const location = locationAfter(this.#hypothesis, word);
    const words = (this.#identifiers[location] ??= stateIdentifier(
      this.#contexts.table,
      location,
      this.#tree,
    ));
    return this.#contexts.spell(words.length > 0 ? this.#random.pick(words) : []);
  }

  #isLive(word: Word): boolean {
    return this.#completions[locationAfter(this.#hypothesis, word)] !== undefined;
  }

  #liveInput(location: number): number | undefined {
    const kinds = (this.#liveSteps[location] ??= this.#contexts
      .inputsByKind()
      .map((inputs) => inputs.filter((input) => this.#completions[this.#contexts.step(location, input)]))
      .filter((inputs) => inputs.length > 0));
    return kinds.length > 0 ? this.#random.pick(this.#random.pick(kinds)) : undefined;
  }
}
