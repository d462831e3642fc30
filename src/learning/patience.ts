/**
 * How many inputs a hypothesis must survive when the user does not say. `efforts` are the inputs that each
 * counterexample so far took to find.
 */
import { inertInputsOf } from '../automata/self-loops.js';
import type { Table } from '../automata/table.js';

/** A system that has hidden its states well so far probably hides the next one better. */
const PER_EFFORT = 3;

const SYSTEM = {
  least: 2500,
  perTransition: 12,
  /** The more hypotheses were wrong, the likelier this one is. Each adds so much for each transition. */
  perRound: 2,
  mostRounds: 20,
  /** An input that has never done anything more often waits for something than is useless. With one state, all do. */
  perInertInput: 1000,
  mostInertInputs: 8,
  /** A system that tells its inputs apart, and yet seems to have one state, has nearly always hidden its way in. */
  forOneState: 10_000,
};

/** An acceptor is asked for each prefix of a test, and shows nothing until a word is just right. So it gets more. */
const ACCEPTOR = {
  least: 2500,
  perTransition: 300,
  /** With one state, enough for all words of three letters over some twenty inputs. */
  perInputOfOneState: 5000,
};

export function systemPatience(table: Table, efforts: readonly number[]): number {
  const inert = Math.min(SYSTEM.mostInertInputs, inertInputsOf(table).filter(Boolean).length);
  const perTransition = SYSTEM.perTransition + SYSTEM.perRound * Math.min(SYSTEM.mostRounds, efforts.length);
  const isHiding = table.size === 1 && new Set(table.out).size > 1;
  const base = SYSTEM.least + SYSTEM.perInertInput * inert + (isHiding ? SYSTEM.forOneState : 0);
  return base + perTransition * table.next.length + forEfforts(efforts);
}

export function acceptorPatience({ size, next }: Table, efforts: readonly number[]): number {
  const { least, perTransition, perInputOfOneState } = ACCEPTOR;
  return least + (size === 1 ? perInputOfOneState : perTransition) * next.length + forEfforts(efforts);
}

function forEfforts(efforts: readonly number[]): number {
  return PER_EFFORT * efforts.reduce((sum, effort) => sum + effort, 0);
}
