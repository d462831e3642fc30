/**
 * Random walks for what applications hide. A uniform walk seldom gets far in one, since it soon takes the input that
 * undoes its progress. Each of these keeps away from that input in its own way.
 */
import { NONE, sourceOf, stateAfter, type Table, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { Routes } from './routes.js';
import type { TesterTuning } from './tuning.js';

export class Walks {
  readonly #analysis: Analysis;
  readonly #routes: Routes;
  readonly #random: Random;
  readonly #tuning: TesterTuning;
  readonly #inputs: readonly number[];
  readonly #liveStates: readonly number[];

  constructor(analysis: Analysis, routes: Routes, random: Random, tuning: TesterTuning) {
    this.#analysis = analysis;
    this.#routes = routes;
    this.#random = random;
    this.#tuning = tuning;
    this.#inputs = Array.from({ length: analysis.table.inputCount }, (_, input) => input);
    this.#liveStates = analysis.isDead.flatMap((isDead, state) => (isDead ? [] : [state]));
  }

  /**
   * A walk over a random part of the inputs, after Groce, Zhang, Eide, Chen and Regehr, "Swarm testing" (2012). Some take
   * each input of that part once before any comes again.
   */
  swarm(): Word {
    const random = this.#random;
    const { minSwarmShare, swarmShareSpread, swarmRoundsChance, swarmLength } = this.#tuning;
    const walk = this.#start();
    const count = Math.round(this.#inputs.length * (minSwarmShare + swarmShareSpread * random.float()));
    const inputs = random.shuffle([...this.#inputs]).slice(0, Math.max(2, count));
    const isInRounds = random.chance(swarmRoundsChance);
    const length = swarmLength * (0.5 + random.float());
    for (let i = 0; i < length; i++) {
      if (isInRounds && i % inputs.length === 0) random.shuffle(inputs);
      const input = isInRounds ? inputs[i % inputs.length]! : random.pick(inputs);
      if (this.#staysLive(walk, input)) walk.take([input]);
    }
    return this.#finish(walk);
  }

  /**
   * For a step that needs several silent preparations: in a few states, each self-loop once, in a random order. Inputs
   * with an output of their own tend to come last, because that step is likely to be one of them.
   */
  preparations(): Word {
    const random = this.#random;
    const { inputCount, out } = this.#analysis.table;
    const walk = this.#start();
    for (let round = 0; round < this.#tuning.preparationRounds; round++) {
      const row = out.subarray(walk.state * inputCount, (walk.state + 1) * inputCount);
      const hasOwnOutput = (input: number): boolean =>
        row.indexOf(row[input]!) === row.lastIndexOf(row[input]!);
      const loops = random.shuffle(this.#inputs.filter((input) => walk.target(input) === walk.state));
      if (random.chance(this.#tuning.ownOutputLastChance))
        loops.sort((a, b) => Number(hasOwnOutput(a)) - Number(hasOwnOutput(b)));
      walk.take(loops);
      this.#takeAny(walk, (input) => walk.target(input) !== walk.state && this.#staysLive(walk, input));
    }
    return this.#finish(walk);
  }

  /** A walk to rare behaviours, with random steps on the way. Each tests whether the progress so far outlasts it. */
  detours(): Word {
    const { goalsPerWalk, longerDetourChance, detourChance } = this.#tuning;
    const walk = this.#start();
    for (let goals = 0; goals < goalsPerWalk; goals++) {
      do this.#takeAny(walk, (input) => this.#staysLive(walk, input));
      while (this.#random.chance(longerDetourChance));
      this.#goTo(walk, this.#routes.rareBehaviour(), detourChance);
    }
    return walk.word;
  }

  /**
   * Gets to a state near the start by any way, and goes on from there to a random state. A system that has come back to
   * its start often differs from a fresh one, in something that shows only much later.
   */
  reentry(): Word {
    const random = this.#random;
    const { deeperEntryChance, loopEntryChance, furtherLoopChance } = this.#tuning;
    const { table, access } = this.#analysis;
    const way = access[random.pick(this.#liveStates)]!;
    let depth = 0;
    while (depth < way.length && random.chance(deeperEntryChance)) depth++;
    const state = stateAfter(table, way.slice(0, depth));
    const entries = this.#routes.entriesOf(state);
    if (entries.length === 0) return this.detours();

    const loops = entries.filter((transition) => sourceOf(table, transition) === state);
    const entry = random.pick(loops.length > 0 && random.chance(loopEntryChance) ? loops : entries);
    const walk = new Walk(table, [...access[sourceOf(table, entry)]!, entry % table.inputCount]);
    while (random.chance(furtherLoopChance)) this.#takeAny(walk, (input) => walk.target(input) === state);
    walk.take(way.slice(depth));
    return this.#finish(walk, 1);
  }

  /** A random word that ends in another output than the commonest. For an acceptor, that is as a rule a word that it accepts. */
  toUncommonOutput(): Word {
    const { table, faults } = this.#analysis;
    const walk = new Walk(table, []);
    const goal = this.#routes.rareBehaviour((transition) => !faults.hasCommonOutput[transition]);
    if (goal === NONE) return [];
    do this.#goTo(walk, goal, this.#random.float());
    while (this.#random.chance(this.#tuning.longerWordChance));
    return walk.word;
  }

  #start(): Walk {
    const { table, access } = this.#analysis;
    const isFresh = this.#random.chance(this.#tuning.initialStartChance);
    return new Walk(table, isFresh ? [] : access[this.#random.pick(this.#liveStates)]!);
  }

  /** Ends a walk with a witness or a tour, to show a difference that it may have built up. */
  #finish(walk: Walk, witnessChance = this.#tuning.endWitnessChance): Word {
    const random = this.#random;
    const witnesses = this.#analysis.witnesses.byState[walk.state]!;
    if (witnesses.length > 0 && random.chance(witnessChance))
      walk.take(random.chance(this.#tuning.longestWitnessChance) ? witnesses[0]! : random.pick(witnesses));
    else walk.take(this.#routes.tourAfter(walk.word, this.#tuning.walkTourLength));
    return walk.word;
  }

  /** Walks on until `goal` has occurred, unless it is out of reach. */
  #goTo(walk: Walk, goal: number, detourChance: number): void {
    const routes = this.#routes;
    const { inputCount } = this.#analysis.table;
    for (let detours = 0; routes.towards(goal, walk.state) !== NONE;) {
      if (this.#random.chance(detourChance) && detours++ < this.#tuning.maxDetours) {
        this.#takeAny(walk, (input) => routes.towards(goal, walk.target(input)) !== NONE);
        continue;
      }
      const input = routes.towards(goal, walk.state);
      const isGoal = routes.behaviours[walk.state * inputCount + input] === goal;
      walk.take([input]);
      if (isGoal) return;
    }
  }

  #takeAny(walk: Walk, wanted: (input: number) => boolean): void {
    const inputs = this.#inputs.filter(wanted);
    if (inputs.length > 0) walk.take([this.#random.pick(inputs)]);
  }

  #staysLive(walk: Walk, input: number): boolean {
    return !this.#analysis.isDead[walk.target(input)];
  }
}

/** A word under construction, and the state that it leads to. */
class Walk {
  readonly word: number[] = [];
  state: number;
  readonly #table: Table;

  constructor(table: Table, start: Word) {
    this.#table = table;
    this.state = table.initial;
    this.take(start);
  }

  target(input: number): number {
    return this.#table.next[this.state * this.#table.inputCount + input]!;
  }

  take(word: Word): void {
    for (const input of word) {
      this.word.push(input);
      this.state = this.target(input);
    }
  }
}
