/**
 * Runs one word again until each of its outputs has a clear majority, and then puts them in the tree. A run that has
 * lost at one input has no say at the later ones, for the system may have gone astray there.
 */
import { NONE, type Word } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../observation-tree.js';
import type { Answer, Exchange, Request, RunnerContext } from '../runner.js';
import { Dispute } from './dispute.js';
import type { Jury } from './jury.js';

/** How often a dissent must follow from the run before it to count as a leak. */
const LEAK_TRIALS = 3;

interface Question {
  readonly word: Word;
  readonly expected: Word;
  /** The inputs of the worker's last run. */
  readonly previous: Word;
}

/** A run's outputs; NONE where it abstains. */
type Ballot = readonly number[];

interface Verdict {
  readonly output: number;
  readonly votes: number;
  readonly outvoted: number;
}

/** The request for a new run of `word` that no record may answer. */
export function rerun(word: Word, expected: Word = word.map(() => NONE), known = 0): Request {
  return { word, expected, from: 0, known, again: true };
}

export class Poll {
  readonly #tree: ObservationTree;
  readonly #context: RunnerContext;
  readonly #jury: Jury;
  readonly #question: Question;
  readonly #ballots: Ballot[] = [];

  constructor(tree: ObservationTree, context: RunnerContext, jury: Jury, question: Question) {
    this.#tree = tree;
    this.#context = context;
    this.#jury = jury;
    this.#question = question;
  }

  /** Gives the node at which the word ends, and whether the worker's run stands there. */
  *hold(first: Answer): Exchange<{ node: number; isOpen: boolean }> {
    const { word, expected } = this.#question;
    this.#cast(first);
    const wasCleared = yield* this.#ruleOutLeak(first.start);
    for (;;) {
      const verdicts = this.#count();
      if (typeof verdicts === 'number') {
        this.#cast(yield rerun(word, expected, verdicts));
        continue;
      }
      const last = this.#ballots.at(-1)!;
      const isOpen =
        (this.#ballots.length > 1 || !wasCleared) &&
        last.length === verdicts.length &&
        verdicts.every(({ output }, i) => last[i] === NONE || last[i] === output);
      return { node: this.#enter(verdicts), isOpen };
    }
  }

  #cast({ start, outputs }: Answer): void {
    const given = outputs.map((value) => this.#context.outputs.intern(value));
    this.#ballots.push([...new Array<number>(start).fill(NONE), ...given]);
  }

  /** A leak would be outvoted like noise, but it comes back whenever the same run goes before. Tells if it ran. */
  *#ruleOutLeak(index: number): Exchange<boolean> {
    const { previous } = this.#question;
    const word = this.#question.word.slice(0, index + 1);
    const node = this.#tree.find(word);
    const dissent = this.#ballots[0]![index]!;
    // An answer that is not firm may itself be the noise, and then the dissent comes back in any case.
    if (node === NONE || !this.#jury.isFirm(this.#tree.seen(node))) return false;
    if (previous.length === 0 || !this.#jury.suspects(node, dissent)) return false;
    const last = ({ outputs }: Answer): number => this.#context.outputs.intern(outputs.at(-1));
    for (let trial = 0; trial < LEAK_TRIALS; trial++) {
      yield rerun(previous);
      if (last(yield rerun(word)) !== dissent) return true;
    }
    throw this.#dispute(index, this.#tree.output(node), dissent, { previous });
  }

  /** A verdict for each input up to the end of the query, or else the index of the first that needs more votes. */
  #count(): Verdict[] | number {
    const { word, expected } = this.#question;
    const verdicts: Verdict[] = [];
    let ballots = this.#ballots;
    for (let i = 0, node = ROOT; i < word.length; i++) {
      node = node === NONE ? NONE : this.#tree.child(node, word[i]!);
      const verdict = this.#judge(i, node, ballots);
      if (!verdict) return i;
      verdicts.push(verdict);
      if (expected[i] !== NONE && expected[i] !== verdict.output) break;
      ballots = ballots.filter((ballot) => ballot[i] === NONE || ballot[i] === verdict.output);
    }
    return verdicts;
  }

  #judge(index: number, node: number, ballots: readonly Ballot[]): Verdict | undefined {
    const [tree, jury] = [this.#tree, this.#jury];
    const held = node === NONE ? NONE : tree.output(node);
    // However often the tree's answer was seen, it cannot win without being seen again.
    const standing = node === NONE ? 0 : Math.min(tree.seen(node), jury.sightings);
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
    if (!jury.isClear(votes, runnerUp?.[1] ?? 0, total)) {
      if (!jury.isHung(total)) return undefined;
      const [first, second] = tally.keys();
      throw this.#dispute(index, first!, second!);
    }
    if (node === NONE && votes < jury.quorum(this.#question.expected[index]!, output)) return undefined;
    if (node === NONE || output === held) return { output, votes: votes - standing, outvoted: total - votes };
    if (jury.isFirm(tree.seen(node))) throw this.#dispute(index, held, output);
    jury.outvoted += total - votes;
    throw this.#dispute(index, held, output, { overturned: node });
  }

  #enter(verdicts: readonly Verdict[]): number {
    const tree = this.#tree;
    let node = ROOT;
    verdicts.forEach(({ output, votes, outvoted }, i) => {
      const input = this.#question.word[i]!;
      const child = tree.child(node, input);
      node = child === NONE ? tree.add(node, input, output, output === this.#question.expected[i]) : child;
      tree.confirm(node, child === NONE ? votes - 1 : votes);
      this.#jury.outvoted += outvoted;
    });
    return node;
  }

  #dispute(index: number, before: number, now: number, findings?: Dispute['findings']): Dispute {
    const { inputs, outputs } = this.#context;
    const answers = [outputs.values[before], outputs.values[now]] as const;
    return new Dispute(inputs, this.#question.word.slice(0, index + 1), answers, findings);
  }
}
