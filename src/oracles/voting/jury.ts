/**
 * When to believe a system that may lie, after Ferreira, Henry, Corrêa da Silva and Silva, "Conflict-aware active
 * automata learning" (2023): the tree is the one authority, and it can be revised. The jury grows stricter as it meets
 * noise, so a steady system pays for no vote at all.
 */
import { NONE } from '../../automata/table.js';

/** After this many wrong answers have had to be taken out of the tree, none goes in unconfirmed. */
const MOST_MENDS = 50;
/** So many of the first dissents are tried for a leaking reset; later ones only when they come again. */
const FIRST_SUSPECTS = 2;
/** A winner needs this many times the votes of the runner-up. */
const ODDS = 3;

export class Jury {
  /** How many answers have lost a vote. */
  outvoted = 0;
  /** How many of those were in the tree already. */
  mends = 0;
  /** How many times an answer must be seen before a model rests on it, once the jury is wary. */
  readonly sightings: number;
  /** Whether the system has runs that start with a reset. An acceptor has none, and never repeats an answer by the way. */
  readonly hasRuns: boolean;
  readonly #repeats: number;
  readonly #dissents = new Set<string>();

  constructor(repeats: number, hasRuns: boolean) {
    this.#repeats = repeats;
    this.sightings = Math.max(2, repeats);
    this.hasRuns = hasRuns;
  }

  get isWary(): boolean {
    return this.outvoted > 0 || this.#repeats > 1;
  }

  /**
   * How many times a new answer must be seen before it enters the tree. A surprise is checked at once. An answer for
   * which nothing was expected can wait, for one run then confirms all that the learner has asked step by step.
   */
  quorum(expected: number, output: number): number {
    if (!this.isWary) return 1;
    if (!this.hasRuns) return this.sightings;
    return (expected === NONE ? this.mends >= MOST_MENDS : expected !== output) ? this.sightings : 1;
  }

  /** Odd answers that differ from each other too are noise, so the winner is held against the runner-up alone. */
  isClear(winner: number, runnerUp: number, total: number): boolean {
    if (runnerUp === 0) return true;
    return winner - runnerUp >= this.sightings && winner >= ODDS * runnerUp && 2 * winner > total;
  }

  isHung(votes: number): boolean {
    return votes >= (ODDS + 1) * (this.sightings + 1);
  }

  /** Whether an answer that was seen so often is beyond noise: if it loses a vote, the system has changed. */
  isFirm(seen: number): boolean {
    return seen > this.sightings;
  }

  /** Whether it is worth two runs to see if this dissent follows from the run before it. */
  suspects(node: number, output: number): boolean {
    const before = this.#dissents.size;
    this.#dissents.add(`${node}:${output}`);
    return this.hasRuns && (before < FIRST_SUSPECTS || this.#dissents.size === before);
  }
}
