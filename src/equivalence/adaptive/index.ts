import { minimize } from '../../automata/minimize.js';
import { toMealyTable } from '../../automata/moore-mealy.js';
import type { Table, Word } from '../../automata/table.js';
import type { TestContext, TestGenerator } from '../generator.js';
import { analyse } from './analysis.js';
import { shortWords, skewedWord } from './blind-words.js';
import { cycleTests } from './cycles.js';
import { exceptionTests } from './exceptions.js';
import { DEFAULT_COUNTER_LIMIT, LimitTests } from './limits.js';
import { nearMiss } from './near-misses.js';
import { TestPlanner } from './planner.js';
import { Routes } from './routes.js';
import { TESTER_TUNING } from './tuning.js';
import { Walks } from './walks.js';

interface Source {
  readonly name: string;
  /** How many inputs it gets for each planned one. */
  readonly ratio: () => number;
  readonly next: () => Word | undefined;
  readonly start?: number;
}

export function adaptiveTests(): TestGenerator {
  const testedCycles = new Set<string>();
  const given = new Map<string, Word>();
  const credit = new Map<string, number>();
  let last: { name: string; effort: number } | undefined;
  let short: Iterator<Word, never> | undefined;
  let limits: (() => LimitTests) | undefined;

  function* generate(table: Table, context: TestContext): Generator<Word> {
    const { tree, random, testOfGuess, canExtendRun, examples = [], tuning = TESTER_TUNING } = context;
    const { counterLimit = DEFAULT_COUNTER_LIMIT } = context;
    const { faultChance, effortOffset, guessRatio, cycleRatio } = tuning;
    const { walkRatio, walkRatioGrowth, walkHalfway, minWalkLength, shortWalkBias } = tuning;
    const analysis = analyse(withOutputsOnTransitions(table), tuning);
    const planner = new TestPlanner(analysis, context, tuning);
    const cycles = cycleTests(analysis, random, testedCycles, tuning);
    const exceptions = exceptionTests(analysis, tree, random, tuning);
    const routes = new Routes(analysis, random, tuning);
    const walks = new Walks(analysis, routes, random, tuning);
    let limitTests: LimitTests | undefined;
    limits = () => (limitTests ??= new LimitTests(analysis, routes, { tree, random, counterLimit, given, tuning }));
    if (last) {
      const gain = last.effort / (last.effort + tuning.creditHalfway);
      credit.set(last.name, (credit.get(last.name) ?? 0) + gain);
    }
    let plannedInputs = 0;
    const effort = (): number => plannedInputs + effortOffset;
    /** The planner adds to each test for as long as that pays. */
    const planned = (start?: Word): Word => {
      const word = planner.test(start);
      plannedInputs += word.length - (start?.length ?? 0);
      return word;
    };
    const growth = (): number => effort() / (effort() + walkHalfway * table.next.length);
    const idle = analysis.isIdle.filter(Boolean).length / table.inputCount;
    const boost = (name: string): number =>
      (1 + tuning.creditGain * (credit.get(name) ?? 0)) / (1 + tuning.plannedGain * ((credit.get('planned') ?? 0) + (credit.get('guesses') ?? 0)));
    const loops = table.next.filter((to, t) => !analysis.isDead[to] ).length / table.next.length;
    const app = (name: string, ratio: number) => (): number =>
      ratio * Math.min(tuning.maxBoost, boost(name) * (1 + tuning.idleBoost * idle) * loops ** tuning.liveBias) * (tuning.earlyShare + tuning.lateGrowth * growth());
    const seed = (): Word =>
      examples.length > 0 && (canExtendRun || random.chance(0.3)) ? random.pick(examples) : walks.toRareOutput();

    const sources: Source[] = [
      { name: 'guesses', ratio: () => guessRatio, start: -guessRatio * effortOffset, next: () => testOfGuess?.(faultChance / effort()) },
      { name: 'cycles', ratio: () => cycleRatio, start: effortOffset, next: () => cycles.next().value },
      {
        name: 'walks',
        ratio: () => walkRatio + walkRatioGrowth * growth(),
        start: minWalkLength,
        // Mostly short, but of every order of magnitude up to a limit that grows with the effort.
        next: () => planner.randomWalk(minWalkLength * (1 + Math.sqrt(effort())) ** (random.float() ** shortWalkBias)),
      },
      { name: 'exceptions', ratio: () => tuning.exceptionRatio * boost('exceptions'), start: tuning.exceptionStart, next: () => exceptions.next().value },
      { name: 'required', ratio: () => (tuning.requiredRatio + tuning.requiredGrowth * growth()) * (1 + tuning.idleBoost * idle), start: tuning.limitStart, next: () => limits!().required() },
      { name: 'further', ratio: app('required', tuning.furtherRatio * (1 - idle / 2)), start: tuning.limitStart, next: () => limits!().further() },
      { name: 'swarm', ratio: app('swarm', tuning.swarmRatio * (1 + tuning.swarmIdleBoost * idle)), start: tuning.walkStart, next: () => walks.swarm() },
      { name: 'preparations', ratio: app('preparations', tuning.preparationRatio), start: tuning.walkStart, next: () => walks.preparations() },
      { name: 'detours', ratio: app('detours', tuning.detourRatio * (1 - idle)), start: tuning.walkStart, next: () => walks.detours() },
    ];
    if (!canExtendRun || examples.length > 0)
      sources.push({ name: 'near', ratio: () => (canExtendRun ? tuning.exampleRatio : tuning.nearMissRatio), next: () => nearMiss(seed, analysis, random, tuning) });
    if (!canExtendRun) {
      const blind = table.size === 1 ? tuning.blindBoost : 1;
      sources.push(
        { name: 'short', ratio: () => blind * tuning.shortWordRatio, next: () => (short ??= shortWords(table.inputCount)).next().value },
        { name: 'skewed', ratio: () => blind * tuning.skewedWordRatio, next: () => skewedWord(table.inputCount, 4 + random.below(tuning.maxAcceptorTestLength), random) },
      );
    }
    const spent = sources.map(({ start = 0 }) => start);
    let total = 0;

    for (;;) {
      let word: Word | undefined;
      const index = sources.findIndex(({ ratio, next }, i) => spent[i]! < ratio() * plannedInputs && (word = next()));
      const name = sources[index]?.name ?? 'planned';
      if (word) spent[index]! += Math.max(1, word.length);
      if (index < 2) word = planned(word);
      total += word!.length;
      last = { name, effort: total };
      (globalThis as any).lastSource = name;
      yield word!;
    }
  }

  function* required(): Generator<Word> {
    for (let word; (word = limits?.().required()); ) {
      last = { name: 'required', effort: 1000 };
      yield word;
    }
  }
  return Object.assign(generate, { required });
}

/**
 * The fault model reads the outputs of transitions. A hypothesis has them there, but a Moore machine or DFA does not.
 */
function withOutputsOnTransitions(table: Table): Table {
  return table.label.some((label) => label !== 0) ? minimize(toMealyTable(table)) : table;
}
