/** A run's hold on its app. Each move is followed by a look, and goes into the coverage automaton and the trail. */
import type { App, FormValues, PlatformAction, View } from './app.js';
import type { Coverage } from './coverage.js';
import { End } from './ending.js';
import { bestMatch, samples } from './forms.js';
import { screenOf, type Screen, type ScreenAction } from './screen.js';
import type { Card } from './suggestion.js';
import type { Topics } from './topics.js';

/** One thing that was done to the app. It holds no form data, which may be secret. */
export interface Move {
  readonly from: number;
  /** The op of an action, a platform action, or `fillForm`. */
  readonly op: string;
  readonly action: ScreenAction | undefined;
  readonly to: number;
  /** False if the app did not let it happen, as with a covered button or no page to go back to. */
  readonly worked: boolean;
}

export interface WalkSettings {
  readonly coverage: Coverage;
  readonly topics: Topics;
  readonly cards: readonly Card[];
  readonly forbid: readonly string[];
  readonly autoFill: boolean;
  readonly maxSteps: number;
  readonly signal: AbortSignal | undefined;
  readonly onScreen: ((screen: Screen, move?: Move) => void | Promise<void>) | undefined;
}

export class Walk {
  readonly coverage: Coverage;
  readonly trail: Move[] = [];
  steps = 0;
  screen!: Screen;
  #view!: View;
  /** What `fill` has put into each form of this screen, which automatic filling must not undo. */
  readonly #filled = new Map<string, FormValues>();
  readonly #app: App;
  readonly #settings: WalkSettings;

  static async begin(app: App, settings: WalkSettings): Promise<Walk> {
    const walk = new Walk(app, settings);
    await walk.#look();
    await settings.onScreen?.(walk.screen);
    return walk;
  }

  private constructor(app: App, settings: WalkSettings) {
    this.#app = app;
    this.#settings = settings;
    this.coverage = settings.coverage;
  }

  /** Counts one step, or ends the run. */
  spend(): void {
    const { maxSteps, signal } = this.#settings;
    if (signal?.aborted) throw new End('aborted', 'The run was interrupted.');
    if (this.steps >= maxSteps) throw new End('budget', `The bot was not done after ${maxSteps} steps.`);
    this.steps++;
  }

  /** The best card's values for the form of `action`, and made-up ones for the other fields. */
  formFill({ fields = [] }: ScreenAction): FormValues {
    return { ...samples(fields), ...bestMatch(fields, this.#settings.cards).data };
  }

  async take(action: ScreenAction, data: FormValues = {}): Promise<Move> {
    const worked = await this.#app.perform(this.#controlOf(action), this.#complete(action, data));
    this.#filled.clear();
    const move = await this.#arrive(action.op, action, worked);
    this.coverage.record(move.from, action, worked ? move.to : undefined);
    return this.#report(move);
  }

  async fill(action: ScreenAction, data: FormValues): Promise<Move> {
    const all = this.#complete(action, data);
    const worked = (await this.#app.fill?.(this.#controlOf(action), all)) ?? false;
    this.#filled.set(action.key, { ...this.#filled.get(action.key), ...all });
    return this.#report(await this.#arrive('fillForm', action, worked));
  }

  async platform(action: PlatformAction): Promise<Move> {
    this.#filled.clear();
    const move = await this.#arrive(action, undefined, await this.#app.platform(action));
    if (action === 'restart' && move.worked) this.coverage.initial = move.to;
    return this.#report(move);
  }

  #complete(action: ScreenAction, data: FormValues): FormValues {
    if (!this.#settings.autoFill) return data;
    const filled = this.#filled.get(action.key) ?? {};
    const rest = Object.entries(this.formFill(action)).filter(([name]) => !Object.hasOwn(filled, name));
    return { ...Object.fromEntries(rest), ...data };
  }

  #controlOf(action: ScreenAction): number {
    return this.#view.controls.findIndex(({ key }) => key === action.key);
  }

  async #look(): Promise<void> {
    const { topics, forbid, coverage } = this.#settings;
    this.#view = await this.#app.look();
    this.screen = screenOf(this.#view, topics, forbid, coverage);
  }

  async #arrive(op: string, action: ScreenAction | undefined, worked: boolean): Promise<Move> {
    const from = this.screen.state;
    await this.#look();
    return { from, op, action, to: this.screen.state, worked };
  }

  async #report(move: Move): Promise<Move> {
    this.trail.push(move);
    await this.#settings.onScreen?.(this.screen, move);
    return move;
  }
}
