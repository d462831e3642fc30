/**
 * Runs one word again until each of its outputs has a clear majority, and then puts them in the tree. A run that has
 * lost at one input has no say at the later ones, for the system may have gone astray there.
 */
import { NONE, type Word } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../observation-tree.js';
import { type Answer, type Exchange, type RunnerContext, rerunRequest } from '../runner.js';
import { InconsistencyError } from './inconsistency.js';
import type { VotingPolicy } from './policy.js';

/** How often a disagreeing answer must follow from the run before it to count as a leak. */
const LEAK_TRIALS = 3;

interface Question {
  readonly word: Word;
  readonly expected: Word;
  /** The inputs of the worker's last run. */
  readonly previous: Word;
}

/** A run's outputs; NONE where it abstains. */
type Ballot = readonly number[];

interface Decision {
  readonly output: number;
  readonly votes: number;
  /** By output, the votes that it got. */
  readonly tally: ReadonlyMap<number, number>;
}

export class Vote {
  readonly #tree: ObservationTree;
  readonly #context: RunnerContext;
  readonly #voting: VotingPolicy;
  readonly #question: Question;
  readonly #ballots: Ballot[] = [];

  constructor(tree: ObservationTree, context: RunnerContext, voting: VotingPolicy, question: Question) {
    this.#tree = tree;
    this.#context = context;
    this.#voting = voting;
    this.#question = question;
  }

  /** Gives the node at which the word ends, and whether the worker's run stands there. */
  *hold(first: Answer): Exchange<{ node: number; isOpen: boolean }> {
    const { word, expected } = this.#question;
    this.#voting.undecided++;
    this.#cast(first);
    const didCheckForLeak = yield* this.#ruleOutLeak(first.start);
    for (;;) {
      const decisions = this.#count();
      if (typeof decisions === 'number') {
        this.#cast(yield rerunRequest(word, expected, decisions));
        continue;
      }
      const last = this.#ballots.at(-1)!;
      const isOpen =
        (this.#ballots.length > 1 || !didCheckForLeak) &&
        last.length === decisions.length &&
        decisions.every(({ output }, i) => last[i] === NONE || last[i] === output);
      this.#voting.undecided--;
      return { node: this.#enter(decisions), isOpen };
    }
  }

  #cast({ start, outputs }: Answer): void {
    const given = outputs.map((value) => this.#context.outputs.intern(value));
    this.#ballots.push([...new Array<number>(start).fill(NONE), ...given]);
  }

  /** A leaking reset would be outvoted like noise, but it shows whenever the same run goes before. Says whether it ran a query. */
  *#ruleOutLeak(index: number): Exchange<boolean> {
    const { previous } = this.#question;
    const word = this.#question.word.slice(0, index + 1);
    const node = this.#tree.find(word);
    const newAnswer = this.#ballots[0]![index]!;
    // An answer that is not established may itself be the noise, and then the other comes back in any case.
    if (node === NONE || !this.#voting.isEstablished(this.#tree.seen(node))) return false;
    if (previous.length === 0 || !this.#voting.shouldCheckForLeak(node, newAnswer)) return false;
    const last = ({ outputs }: Answer): number => this.#context.outputs.intern(outputs.at(-1));
    for (let trial = 0; trial < LEAK_TRIALS; trial++) {
      yield rerunRequest(previous);
      if (last(yield rerunRequest(word)) !== newAnswer) return true;
    }
    throw this.#inconsistency(index, this.#tree.output(node), newAnswer, { previous });
  }

  /** The winner for each input up to the end of the query, or else the index of the first that needs more votes. */
  #count(): Decision[] | number {
    const { word, expected } = this.#question;
    const decisions: Decision[] = [];
    let ballots = this.#ballots;
    for (let i = 0, node = ROOT; i < word.length; i++) {
      node = node === NONE ? NONE : this.#tree.child(node, word[i]!);
      const decision = this.#decide(i, node, ballots);
      if (!decision) return i;
      decisions.push(decision);
      if (expected[i] !== NONE && expected[i] !== decision.output) break;
      ballots = ballots.filter((ballot) => ballot[i] === NONE || ballot[i] === decision.output);
    }
    return decisions;
  }

  #decide(index: number, node: number, ballots: readonly Ballot[]): Decision | undefined {
    const [tree, voting] = [this.#tree, this.#voting];
    const held = node === NONE ? NONE : tree.output(node);
    // However often the tree's answer was seen, it cannot win without being seen again.
    const standing = node === NONE ? 0 : Math.min(tree.seen(node), voting.confirmations);
    const tally = new Map<number, number>(node === NONE ? [] : [[held, standing]]);
    let total = standing;
    for (const { [index]: output = NONE } of ballots) {
      if (output === NONE) continue;
      tally.set(output, (tally.get(output) ?? 0) + 1);
      total++;
    }
    if (total === 0) return undefined;
    const [winner, runnerUp] = [...tally].sort((a, b) => b[1] - a[1]);
    const [output, votes] = winner!;
    if (!voting.isClear(votes, runnerUp?.[1] ?? 0, total)) {
      if (!voting.isUndecidable(total)) return undefined;
      const [first, second] = tally.keys();
      throw this.#inconsistency(index, first!, second!);
    }
    if (node === NONE && votes < voting.quorum(this.#question.expected[index]!, output)) return undefined;
    if (node === NONE || output === held) return { output, votes: votes - standing, tally };
    if (voting.isEstablished(tree.seen(node))) throw this.#inconsistency(index, held, output);
    this.#recordLosses(index, output, tally);
    throw this.#inconsistency(index, held, output, { overturned: node });
  }

  #enter(decisions: readonly Decision[]): number {
    const tree = this.#tree;
    let node = ROOT;
    decisions.forEach(({ output, votes, tally }, i) => {
      const input = this.#question.word[i]!;
      const child = tree.child(node, input);
      node = child === NONE ? tree.add(node, input, output, output === this.#question.expected[i]) : child;
      tree.confirm(node, child === NONE ? votes - 1 : votes);
      this.#recordLosses(i, output, tally);
    });
    return node;
  }

  #recordLosses(index: number, winner: number, tally: Decision['tally']): void {
    for (const [loser, times] of tally) {
      if (loser !== winner)
        this.#voting.recordLoss({ word: this.#question.word.slice(0, index + 1), loser, winner, times });
    }
  }

  #inconsistency(
    index: number,
    before: number,
    now: number,
    findings?: InconsistencyError['findings'],
  ): InconsistencyError {
    const { inputs, outputs } = this.#context;
    const answers = [outputs.values[before], outputs.values[now]] as const;
    return new InconsistencyError(inputs, this.#question.word.slice(0, index + 1), answers, findings);
  }
}
