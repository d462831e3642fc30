/**
 * Random walks for what applications hide. A uniform walk seldom gets far in one, since it soon takes the input that
 * undoes its progress. Each of these keeps away from that input in its own way.
 */
import { NONE, stateAfter, type Word } from '../../automata/table.js';
import type { Random } from '../../random.js';
import type { Analysis } from './analysis.js';
import type { Routes } from './routes.js';
import type { TesterTuning } from './tuning.js';

export class Walks {
  readonly #analysis: Analysis;
  readonly #routes: Routes;
  readonly #random: Random;
  readonly #tuning: TesterTuning;
  readonly #inputs: number[];
  readonly #liveStates: number[];

  constructor(analysis: Analysis, routes: Routes, random: Random, tuning: TesterTuning) {
    this.#analysis = analysis;
    this.#routes = routes;
    this.#random = random;
    this.#tuning = tuning;
    this.#inputs = Array.from({ length: analysis.table.inputCount }, (_, input) => input);
    this.#liveStates = analysis.isDead.flatMap((isDead, state) => (isDead ? [] : [state]));
  }

  /** A walk over a random part of the inputs, after Groce, Zhang, Eide, Chen and Regehr, "Swarm testing" (2012). */
  swarm(): Word {
    const [random, tuning] = [this.#random, this.#tuning];
    const { table, isDead } = this.#analysis;
    const walk = this.#start();
    const count = Math.max(2, Math.round(table.inputCount * (tuning.swarmLeast + tuning.swarmSpread * random.float())));
    const kept = random.chance(tuning.keepLoneChance) ? this.#loneLoops(walk) : [];
    const inputs = [...new Set([...random.shuffle([...this.#inputs]).slice(0, count), ...(kept.length > 0 ? [random.pick(kept)] : [])])];
    const inTurns = random.chance(tuning.swarmTurnsChance);
    const length = tuning.swarmLength * (0.5 + random.float());
    for (let i = 0; i < length; i++) {
      if (inTurns && i % inputs.length === 0) random.shuffle(inputs);
      const input = inTurns ? inputs[i % inputs.length]! : random.pick(inputs);
      if (!isDead[walk.target(input)]) walk.take([input]);
    }
    return this.#finish(walk);
  }

  /**
   * In one state, each input that seems to do nothing once, in a random order: for a step that needs several silent
   * preparations. Inputs with an output of their own tend to come last, because that step is likely to be one of them.
   */
  preparations(): Word {
    const [random, tuning] = [this.#random, this.#tuning];
    const { isDead } = this.#analysis;
    const walk = this.#start();
    for (let round = 0; round < tuning.preparationRounds; round++) {
      const loops = random.shuffle(this.#inputs.filter((input) => walk.target(input) === walk.state));
      const late = random.chance(tuning.lateChance) ? random.shuffle(this.#loneLoops(walk)) : [];
      walk.take([...loops.filter((input) => !late.includes(input)), ...late]);
      const moves = this.#inputs.filter((input) => !loops.includes(input) && !isDead[walk.target(input)]);
      if (moves.length > 0) walk.take([random.pick(moves)]);
    }
    return this.#finish(walk);
  }

  /** A walk to a rare behaviour, with random steps on the way. Each tests whether the progress so far outlasts it. */
  detours(): Word {
    const [random, tuning] = [this.#random, this.#tuning];
    const walk = this.#start();
    for (let goals = 0; goals < tuning.goalsPerWalk; goals++) {
      do this.#stray(walk);
      while (random.chance(tuning.longerDetourChance));
      this.#goTo(walk, this.#routes.rareBehaviour(), tuning.detourChance);
    }
    return walk.word;
  }

  /** A random word whose last output is not the commonest. For an acceptor, that is as a rule a word that it accepts. */
  toRareOutput(): Word {
    const { table, faults } = this.#analysis;
    const walk = new Walk(this.#analysis, table.initial);
    const goal = this.#routes.rareBehaviour((transition) => !faults.hasCommonOutput[transition]);
    if (goal === NONE) return [];
    do this.#goTo(walk, goal, this.#random.float());
    while (this.#random.chance(0.3));
    return walk.word;
  }

  /** The self-loops where the walk stands whose output no other input has there. Such a one may be a step that waits. */
  #loneLoops(walk: Walk): number[] {
    const { inputCount, out } = this.#analysis.table;
    const row = out.subarray(walk.state * inputCount, (walk.state + 1) * inputCount);
    return this.#inputs.filter(
      (input) => walk.target(input) === walk.state && row.indexOf(row[input]!) === row.lastIndexOf(row[input]!),
    );
  }

  #start(): Walk {
    const isFresh = this.#random.chance(this.#tuning.initialStartChance);
    return new Walk(this.#analysis, isFresh ? this.#analysis.table.initial : this.#random.pick(this.#liveStates));
  }

  /** Ends a walk with a word that would show a difference which it has built up. */
  #finish(walk: Walk): Word {
    const witnesses = this.#analysis.witnesses.byState[walk.state]!;
    if (witnesses.length > 0 && this.#random.chance(this.#tuning.endWitnessChance))
      walk.take(this.#random.chance(0.6) ? witnesses[0]! : this.#random.pick(witnesses));
    else walk.take(this.#routes.tour(walk.state, this.#tuning.walkTourLength));
    return walk.word;
  }

  /** Takes a random input that leads to no sink, and after which `goal` can still be reached. */
  #stray(walk: Walk, goal = NONE): void {
    const inputs = this.#inputs.filter((input) => {
      const target = walk.target(input);
      return goal === NONE ? !this.#analysis.isDead[target] : this.#routes.towards(goal, target) !== NONE;
    });
    if (inputs.length > 0) walk.take([this.#random.pick(inputs)]);
  }

  #goTo(walk: Walk, goal: number, strayChance: number): void {
    const { inputCount } = this.#analysis.table;
    for (let strays = 0; ; ) {
      if (strays < this.#tuning.maxDetours && this.#random.chance(strayChance)) {
        this.#stray(walk, goal);
        strays++;
        continue;
      }
      const input = this.#routes.towards(goal, walk.state);
      if (input === NONE) return;
      const isThere = this.#routes.behaviour[walk.state * inputCount + input] === goal;
      walk.take([input]);
      if (isThere) return;
    }
  }
}

/** A word under construction, and the state that it leads to. */
class Walk {
  readonly word: number[];
  state: number;
  readonly #analysis: Analysis;

  constructor(analysis: Analysis, state: number) {
    this.#analysis = analysis;
    this.word = [...analysis.access[state]!];
    this.state = state;
  }

  target(input: number): number {
    const { next, inputCount } = this.#analysis.table;
    return next[this.state * inputCount + input]!;
  }

  take(word: Word): void {
    for (const input of word) this.word.push(input);
    this.state = stateAfter(this.#analysis.table, word, this.state);
  }
}
