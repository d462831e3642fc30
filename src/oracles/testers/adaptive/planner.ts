/**
 * Builds each test piece by piece. Of a few dozen random pieces it takes the one that is worth most for each input
 * that it costs, cut where that ratio is best. Half of the pieces go on from where the test stands; the others start
 * anywhere and pay for a reset and a prefix. When one of those wins, the test is complete.
 */
import { accessTree, wordTo } from '../../../automata/access.js';
import { NONE, type Table, type Word } from '../../../automata/table.js';
import type { Random } from '../../../random.js';
import { type ObservationTree, ROOT } from '../../observation-tree.js';
import { Coverage, Trail } from './coverage.js';
import { Proposals } from './proposals.js';
import { suspicionOf } from './suspicion.js';
import { Witnesses } from './witnesses.js';

const PIECES = 24;
/** A longer test makes its counterexample dear to analyse, and keeps other workers waiting. */
const LONGEST = 100;
/** Where a run cannot go on, each input costs the whole word before it again. */
const LONGEST_AFRESH = 12;
/** New tests are favoured a little: what they show cannot be masked by an earlier fault. */
const FRESHNESS = 1.2;
/** For each planned input, this many go to long tests that nothing speaks for, in case the suspicion is wrong. */
const STRAYS = 0.1;
const SHORTEST_STRAY = 8;
/** At most this many nodes of the tree are read for each hypothesis, and only so deep. */
const MOST_NODES = 200_000;
const MOST_DEPTH = 400;

interface Choice {
  readonly ratio: number;
  readonly transitions: number[];
  readonly fresh: boolean;
}

export class TestPlanner {
  readonly #table: Table;
  readonly #random: Random;
  readonly #runsGoOn: boolean;
  readonly #access: Word[];
  readonly #coverage: Coverage;
  readonly #proposals: Proposals;
  readonly #none = new Trail();
  readonly #scratch = [new Trail(), new Trail()];

  /** What `tree` holds counts as tested. */
  constructor(table: Table, tree: ObservationTree, random: Random, runsGoOn: boolean) {
    const access = accessTree(table);
    const suspicion = suspicionOf(table);
    const witnesses = new Witnesses(table, access);
    this.#table = table;
    this.#random = random;
    this.#runsGoOn = runsGoOn;
    this.#access = Array.from({ length: table.size }, (_, state) => wordTo(access, state));
    this.#coverage = new Coverage(table, suspicion, witnesses, 2 * tree.size + 20 * table.next.length);
    this.#proposals = new Proposals(table, suspicion, witnesses, this.#access, random);
    this.#read(tree);
  }

  /** Never ends. */
  *tests(): Generator<Word> {
    const { width, next, initial } = this.#table;
    const trails = [new Trail(), new Trail()];
    let word: number[] = [];
    let trail = this.#none;
    let state = initial;
    let planned = 0;
    let strayed = 0;
    for (;;) {
      const mayGoOn = word.length > 0 && word.length < (this.#runsGoOn ? LONGEST : LONGEST_AFRESH);
      const { transitions, fresh } = this.#choose(mayGoOn ? state : NONE, trail);
      if (fresh && word.length > 0) yield word;
      if (fresh) planned += word.length;
      while (fresh && strayed + SHORTEST_STRAY < STRAYS * planned) {
        const stray = this.#stray(planned);
        strayed += stray.length;
        yield stray;
      }
      if (fresh) [word, trail, state] = [[], this.#none, initial];
      const prefix = fresh ? this.#access[Math.floor(transitions[0]! / width)]! : [];
      for (const input of [...prefix, ...transitions.map((transition) => transition % width)]) {
        const after = trails[word.push(input) % 2]!;
        this.#coverage.step(trail, state * width + input, after);
        trail = after;
        state = next[state * width + input]!;
      }
      this.#coverage.keep();
    }
  }

  /** Lengths of every order up to a limit that grows with the `effort` so far. */
  #stray(effort: number): Word {
    const { width } = this.#table;
    const length = SHORTEST_STRAY * (1 + Math.sqrt(effort) / 4) ** this.#random.float();
    const transitions = this.#proposals.stray(length);
    return [
      ...this.#access[Math.floor(transitions[0]! / width)]!,
      ...transitions.map((transition) => transition % width),
    ];
  }

  #choose(state: number, trail: Trail): Choice {
    let best = this.#weigh(this.#proposals.anywhere(), undefined);
    for (let i = 1; i < PIECES; i++) {
      const goesOn = state !== NONE && i % 2 === 1;
      const choice = goesOn
        ? this.#weigh(this.#proposals.from(state), trail)
        : this.#weigh(this.#proposals.anywhere(), undefined);
      if (choice.ratio > best.ratio) best = choice;
    }
    return best;
  }

  /** Cuts a piece that goes on after `start`, or that begins a new test. */
  #weigh(transitions: number[], start: Trail | undefined): Choice {
    const prefix = this.#runsGoOn
      ? this.#access[Math.floor(transitions[0]! / this.#table.width)]!.length + 1
      : 0;
    const overhead = start ? 0 : prefix;
    let trail = start ?? this.#none;
    let worth = 0;
    let ratio = -1;
    let length = 0;
    for (let i = 0; i < transitions.length; i++) {
      worth += this.#coverage.step(trail, transitions[i]!, (trail = this.#scratch[i % 2]!));
      if (i > 0 && worth / (overhead + i + 1) > ratio) {
        ratio = worth / (overhead + i + 1);
        length = i + 1;
      }
    }
    this.#coverage.undo();
    transitions.length = length;
    return { ratio: start ? ratio : ratio * FRESHNESS, transitions, fresh: !start };
  }

  #read(tree: ObservationTree): void {
    const { width, next, initial } = this.#table;
    const trails = [this.#none];
    const stack = [{ node: ROOT, transition: NONE, depth: 0 }];
    for (let left = MOST_NODES; stack.length > 0 && left > 0; left--) {
      const { node, transition, depth } = stack.pop()!;
      if (depth > 0) this.#coverage.step(trails[depth - 1]!, transition, (trails[depth] ??= new Trail()));
      this.#coverage.keep();
      const state = depth > 0 ? next[transition]! : initial;
      for (
        let child = tree.firstChild(node);
        child !== NONE && depth < MOST_DEPTH;
        child = tree.sibling(child)
      ) {
        const input = tree.input(child);
        if (input < width) stack.push({ node: child, transition: state * width + input, depth: depth + 1 });
      }
    }
  }
}
