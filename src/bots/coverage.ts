/**
 * The coverage automaton: the states that bots have seen, and where each action has led. A state leaves out data, so
 * one action may lead to several states, and a path is a plan that may go wrong.
 */
import { MultiDirectedGraph } from 'graphology';

export interface CoverageAction {
  readonly key: string;
  readonly op: string;
  readonly label: string;
  readonly topics: readonly string[];
}

/** As it was first seen. */
export interface CoverageState {
  readonly title: string;
  readonly topics: readonly string[];
  readonly actions: readonly CoverageAction[];
}

export interface Transition {
  readonly from: number;
  readonly action: CoverageAction;
  readonly to: number;
}

export class Coverage {
  /** The state after the latest restart. */
  initial = 0;
  readonly #graph = new MultiDirectedGraph<CoverageState, Transition>();
  readonly #numbers = new Map<string, number>();
  /** For the key of each action, the states in which it was tried. */
  readonly #tried = new Map<string, Set<number>>();

  /** By their numbers, which count from 0 in the order of discovery. */
  get states(): CoverageState[] {
    return Array.from(this.#numbers.values(), (state) => this.#graph.getNodeAttributes(state));
  }

  get transitions(): Transition[] {
    return this.#graph.mapEdges((_, transition) => transition);
  }

  /** Whether the action was tried in `state`, or without one, in any. */
  hasTried({ key }: Pick<CoverageAction, 'key'>, state?: number): boolean {
    const states = this.#tried.get(key);
    return states !== undefined && (state === undefined || states.has(state));
  }

  /** The fewest `usable` transitions from a state to one that is a goal. */
  shortestPath(
    from: number,
    isGoal: (state: CoverageState, number: number) => boolean,
    usable: (transition: Transition) => boolean = () => true,
  ): Transition[] | undefined {
    if (!this.#graph.hasNode(from)) return undefined;
    const reachedBy = new Map<number, Transition | undefined>([[from, undefined]]);
    for (const state of reachedBy.keys()) {
      if (isGoal(this.#graph.getNodeAttributes(state), state)) {
        const path: Transition[] = [];
        for (let last = reachedBy.get(state); last; last = reachedBy.get(last.from)) path.push(last);
        return path.reverse();
      }
      this.#graph.forEachOutEdge(state, (_, transition) => {
        if (!reachedBy.has(transition.to) && usable(transition)) reachedBy.set(transition.to, transition);
      });
    }
    return undefined;
  }

  /** @internal The number of the state with this key, which is added if it is new. */
  enter(key: string, state: CoverageState): number {
    if (!this.#numbers.has(key)) {
      this.#graph.addNode(this.#numbers.size, state);
      this.#numbers.set(key, this.#numbers.size);
    }
    return this.#numbers.get(key)!;
  }

  /** @internal There is no `to` if the action could not be carried out. */
  record(from: number, { key, op, label, topics }: CoverageAction, to: number | undefined): void {
    this.#tried.set(key, (this.#tried.get(key) ?? new Set<number>()).add(from));
    const edge = `${from} ${to} ${key}`;
    if (to === undefined || this.#graph.hasEdge(edge)) return;
    this.#graph.addEdgeWithKey(edge, from, to, { from, action: { key, op, label, topics }, to });
  }
}
