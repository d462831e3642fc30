/**
 * When to believe an answer of a noisy system, after Ferreira, Henry, Corrêa da Silva and Silva, "Conflict-aware active
 * automata learning" (2023): the tree is the one authority, and it can be revised. The policy grows stricter as it
 * meets noise, so a steady system pays for no vote at all.
 */
import { NONE, type Word } from '../../automata/table.js';

/** After this many wrong answers have had to be taken out of the tree, none goes in unconfirmed. */
const MAX_CORRECTIONS = 50;
/** So many of the first disagreeing answers are checked for a leaking reset; later ones only when they come again. */
const EARLY_LEAK_CHECKS = 2;
/** A winner needs this many times the votes of the runner-up. */
const ODDS = 3;

/** So many losses are kept in full; later ones are only counted. */
const MAX_LOSSES = 5000;

/** An output of the last input of `word` that was seen so many `times`, and lost the vote. */
export interface Loss {
  readonly word: Word;
  readonly loser: number;
  readonly winner: number;
  readonly times: number;
}

export class VotingPolicy {
  /** How many answers have lost a vote. */
  outvoted = 0;
  readonly losses: Loss[] = [];
  /** How many votes were begun and have not upheld the tree, because they are under way or were broken off. */
  undecided = 0;
  /** How many outvoted answers were in the tree already. */
  corrections = 0;
  /** How many times an answer must be seen before a model rests on it, once noise is suspected. */
  readonly confirmations: number;
  /** Whether the system has runs that start with a reset. An acceptor has none, so nothing is asked twice by chance. */
  readonly hasResets: boolean;
  readonly #repeats: number;
  readonly #disagreements = new Set<string>();

  constructor(repeats: number, hasResets: boolean) {
    this.#repeats = repeats;
    this.confirmations = Math.max(2, repeats);
    this.hasResets = hasResets;
  }

  recordLoss(loss: Loss): void {
    this.outvoted += loss.times;
    if (this.losses.length < MAX_LOSSES) this.losses.push(loss);
  }

  get suspectsNoise(): boolean {
    return this.outvoted > 0 || this.#repeats > 1;
  }

  /**
   * How many times a new answer must be seen before it enters the tree. An answer that differs from the
   * expected one is checked at once. One for which nothing was expected can wait, because a single later run confirms
   * all that the learner has asked step by step.
   */
  quorum(expected: number, output: number): number {
    if (!this.suspectsNoise) return 1;
    if (!this.hasResets) return this.confirmations;
    return (expected === NONE ? this.corrections >= MAX_CORRECTIONS : expected !== output)
      ? this.confirmations
      : 1;
  }

  /** Odd answers that differ from each other too are noise, so the winner is held against the runner-up alone. */
  isClear(winner: number, runnerUp: number, total: number): boolean {
    if (runnerUp === 0) return true;
    return winner - runnerUp >= this.confirmations && winner >= ODDS * runnerUp && 2 * winner > total;
  }

  isUndecidable(votes: number): boolean {
    return votes >= (ODDS + 1) * (this.confirmations + 1);
  }

  /** Whether an answer was seen too often to be noise: if it loses a vote, the system has changed. */
  isEstablished(seen: number): boolean {
    return seen > this.confirmations;
  }

  /** Whether it is worth two runs to see if this disagreeing answer follows from the run before it. */
  shouldCheckForLeak(node: number, output: number): boolean {
    const before = this.#disagreements.size;
    this.#disagreements.add(`${node}:${output}`);
    return this.hasResets && (before < EARLY_LEAK_CHECKS || this.#disagreements.size === before);
  }
}
