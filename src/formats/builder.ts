/** Collects the named states and the transitions that a reader finds, within the limits, and makes a model of them. */
import { type ErrorCode, type Place, StateglassError } from '../errors.js';
import { assemble } from './assemble.js';
import { type Listing, MAX_TRANSITIONS, type Model, type Transition } from './model.js';
import { quote, warnAt } from './place.js';

const MAX_STATES = 500_000;

/** `At` is how the reader points into its file. It becomes a `Place` only for a message, because that is slow. */
export class ModelBuilder<At> {
  /** In the order in which they were first met. */
  readonly inputs = new Set<string>();
  readonly transitions: Transition<string, string>[] = [];
  readonly #places: At[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #names: string[] = [];
  readonly #warned = new Set<string>();
  readonly #placeOf: (at?: At) => Place;

  /** Without an argument, `placeOf` gives the place of the file as a whole. */
  constructor(placeOf: (at?: At) => Place) {
    this.#placeOf = placeOf;
  }

  get size(): number {
    return this.#names.length;
  }

  /** The number of the state `id`, if there is one. */
  find(id: string): number | undefined {
    return this.#numbers.get(id);
  }

  /** The number of the state `id`, which is added if it is new. Messages call it `name`. */
  state(id: string, at: At, name = id): number {
    const known = this.find(id);
    if (known !== undefined) return known;
    const state = this.newState(name, at);
    this.#numbers.set(id, state);
    return state;
  }

  /** Adds a state that the file has no id for. */
  newState(name: string, at: At): number {
    if (this.size === MAX_STATES)
      this.refuse(at, `The model has more than ${MAX_STATES} states.`, 'LIMIT_EXCEEDED');
    return this.#names.push(name) - 1;
  }

  add(transition: Transition<string, string>, at: At): void {
    this.checkTransitionCount(this.transitions.push(transition), at);
    this.#places.push(at);
    this.inputs.add(transition.input);
  }

  checkTransitionCount(count: number, at: At): void {
    if (count > MAX_TRANSITIONS)
      this.refuse(at, `The model has more than ${MAX_TRANSITIONS} transitions.`, 'LIMIT_EXCEEDED');
  }

  refuse(at: At | undefined, message: string, code: ErrorCode = 'INVALID_MODEL'): never {
    throw new StateglassError(code, message, { place: this.#placeOf(at) });
  }

  /** Refuses what a finite machine cannot express. `subject` names it with its verb, as in `Guards are`. */
  unsupported(at: At, subject: string): never {
    this.refuse(
      at,
      `${subject} not read. Stateglass reads flat machines, in which a state and an input alone decide the output and the next state.`,
    );
  }

  /** Warns at the first place that has this `cause`. */
  warn(cause: string, at: At | undefined, message: string): void {
    if (this.#warned.has(cause)) return;
    this.#warned.add(cause);
    warnAt(this.#placeOf(at), message);
  }

  /** The start of a file that names none: the first state that no transition enters, or else the first state. */
  guessInitial(remedy: string): number {
    if (this.size === 0) this.refuse(undefined, 'The model has no states.');
    const successors = this.#names.map((): number[] => []);
    const entered = new Set<number>();
    for (const { from, to } of this.transitions) {
      successors[from]!.push(to);
      if (from !== to) entered.add(to);
    }
    const source = successors.findIndex((targets, state) => targets.length > 0 && !entered.has(state));
    const initial = Math.max(0, source);
    const reached = new Set([initial]);
    for (const state of reached) for (const target of successors[state]!) reached.add(target);
    const lost = this.size - reached.size;
    const doubt = lost > 0 ? ` From there, ${lost} of the ${this.size} states cannot be reached.` : '';
    const guess = `No start is marked, so it is taken to be ${quote(this.#names[initial]!)}.`;
    this.warn('start', undefined, `${guess}${doubt} ${remedy}`);
    return initial;
  }

  /** A Mealy machine, which is one without outputs if all are empty, unless `parts` says otherwise. */
  build(initial: number, parts: Partial<Listing<string, string>> = {}): Model<string, string> {
    const { transitions } = this;
    const states = this.#names.map(() => ({}));
    const withoutOutputs = transitions.every(({ output }) => output === '');
    return assemble(
      { kind: 'mealy', withoutOutputs, inputs: [...this.inputs], initial, states, transitions, ...parts },
      {
        placeOf: (index) => this.#placeOf(this.#places[index ?? -1]),
        nameOf: (state) => this.#names[state]!,
      },
    );
  }
}
