/**
 * The kinds of tests that go between the planned ones, and their shares. Most start small, and grow the longer the planned
 * tests find nothing. They also grow with what they have found in earlier hypotheses, and with the signs of an
 * application: inputs that have never done anything, and few transitions into dead states.
 */
import type { Word } from '../../automata/table.js';
import { DEFAULT_COUNTER_LIMIT, type TestContext } from '../generator.js';
import type { Analysis } from './analysis.js';
import { wordsByLength, skewedWord, unaskedShortWords } from './blind-words.js';
import { cycleTests } from './cycles.js';
import { exceptionTests } from './exceptions.js';
import { LimitTests } from './limits.js';
import { exampleEdits, nearMiss, singleEdits } from './near-misses.js';
import type { TestPlanner } from './planner.js';
import { Routes } from './routes.js';
import type { TesterTuning } from './tuning.js';
import { Walks } from './walks.js';

export interface Source {
  readonly name: string;
  /** The inputs that it may have for each planned input, by now. */
  readonly ratio: () => number;
  /** It starts as if it had had so many inputs. Most hypotheses fail one of the first planned tests. */
  readonly delay: number;
  /** Nothing if it has no test just now. */
  readonly next: () => Word | undefined;
  /** Whether the planner adds to each of its tests, for as long as that pays. */
  readonly isExtended?: true;
  /** Whether all its tests must be passed. */
  readonly isRequired?: true;
}

/** What the sources keep from one hypothesis to the next. */
export interface Memory {
  readonly testedCycles: Set<string>;
  readonly limitTests: Map<string, Word>;
  /** By the name of a source, its credit for the counterexamples that it has found. */
  readonly credits: Map<string, number>;
  exampleEdits?: Iterator<Word, undefined>;
  shortWords?: Iterator<Word, never>;
}

interface SourceContext extends TestContext {
  readonly tuning: TesterTuning;
  readonly analysis: Analysis;
  readonly planner: TestPlanner;
  readonly memory: Memory;
  /** The inputs of the planned tests for this hypothesis so far. It grows while the sources are in use. */
  readonly spent: { readonly planned: number };
}

/** What the sources of one hypothesis share. */
interface Shared extends SourceContext {
  readonly routes: () => Routes;
  readonly walks: () => Walks;
  /** The shares of the inputs that have never done anything, and of the transitions that lead to no dead state. */
  readonly inertShare: number;
  readonly liveShare: number;
  readonly inertBoost: number;
  readonly creditBoost: (name: string) => number;
  readonly effort: () => number;
  /** Grows from 0 towards 1 with the effort. */
  readonly lateness: () => number;
}

/** Of those whose turn it is, the first goes first. */
export function sourcesOf(context: SourceContext): Source[] {
  const { analysis, memory, spent, random, tuning } = context;
  const { table, isDead, isInert } = analysis;
  const routes = lazy(() => new Routes(analysis, random, tuning));
  const inertShare = isInert.filter(Boolean).length / table.inputCount;
  const effort = (): number => spent.planned + tuning.effortOffset;
  const shared: Shared = {
    ...context,
    routes,
    walks: lazy(() => new Walks(analysis, routes(), random, tuning)),
    inertShare,
    liveShare: table.next.filter((target) => !isDead[target]).length / table.next.length,
    inertBoost: 1 + tuning.inertBoost * inertShare,
    creditBoost: (name) => 1 + tuning.creditBoost * (memory.credits.get(name) ?? 0),
    effort,
    lateness: () => effort() / (effort() + tuning.lateHalfway * table.next.length),
  };
  return [
    ...generalSources(shared),
    ...applicationSources(shared),
    ...exampleSources(shared),
    ...(context.canExtendRun ? [shortWordSource(shared)] : acceptorSources(shared)),
  ];
}

function generalSources(shared: Shared): Source[] {
  const { analysis, planner, memory, tree, random, tuning, testOfGuess, effort, lateness } = shared;
  const { guessRatio, effortOffset, minWalkLength } = tuning;
  const cycles = cycleTests(analysis, random, memory.testedCycles, tuning);
  const exceptions = exceptionTests(analysis, tree, random, tuning);
  const guess = (): Word | undefined => testOfGuess?.(tuning.faultChance / effort());
  // Of every order of magnitude, up to a limit that grows with the effort.
  const walkLength = (): number =>
    minWalkLength * (1 + Math.sqrt(effort())) ** (random.float() ** tuning.shortWalkBias);
  return [
    { ...steady('guesses', guessRatio, guess), delay: -guessRatio * effortOffset, isExtended: true },
    {
      ...steady('cycles', tuning.cycleRatio, () => cycles.next().value),
      delay: effortOffset,
      isExtended: true,
    },
    {
      name: 'random walks',
      delay: minWalkLength,
      ratio: () => tuning.walkRatio + tuning.walkRatioGrowth * lateness() * shared.liveShare,
      next: () => planner.randomWalk(walkLength()),
    },
    steady(
      'exceptions',
      tuning.exceptionRatio * shared.creditBoost('exceptions'),
      () => exceptions.next().value,
    ),
  ];
}

function applicationSources(shared: Shared): Source[] {
  const { analysis, memory, tree, random, tuning, routes, walks, inertShare, inertBoost, lateness } = shared;
  const { counterLimit = DEFAULT_COUNTER_LIMIT } = shared;
  const limitContext = { tree, random, counterLimit, given: memory.limitTests, tuning };
  const limits = lazy(() => new LimitTests(analysis, routes(), limitContext));
  const growing = (name: string, base: number, next: Source['next']): Source => {
    const boost = Math.min(tuning.maxBoost, shared.creditBoost(name) * inertBoost * shared.liveShare);
    const ratio = (): number => base * boost * (tuning.earlyFactor + tuning.lateFactor * lateness());
    return { name, delay: tuning.walkDelay, ratio, next };
  };
  const optionalRatio = tuning.optionalLimitRatio * (1 - inertShare / 2);
  return [
    {
      name: 'limits',
      delay: tuning.limitDelay,
      ratio: () => (tuning.limitRatio + tuning.limitRatioGrowth * lateness()) * inertBoost,
      next: () => limits().required(),
      isRequired: true,
    },
    { ...growing('limits', optionalRatio, () => limits().optional()), delay: tuning.limitDelay },
    growing('swarm', tuning.swarmRatio * inertBoost, () => walks().swarm()),
    growing('preparations', tuning.preparationRatio, () => walks().preparations()),
    // These two follow the hypothesis, and so are of little use while most inputs do nothing in it.
    growing('reentry', tuning.reentryRatio * (1 - inertShare), () => walks().reentry()),
    growing('detours', tuning.detourRatio * (1 - inertShare), () => walks().detours()),
  ];
}

/** First each single edit of the user's examples, and then random ones. */
function exampleSources(shared: Shared): Source[] {
  const { examples = [], analysis, memory, random, tuning, routes } = shared;
  if (examples.length === 0) return [];
  const edits = (memory.exampleEdits ??= exampleEdits(examples, analysis.table.inputCount));
  const next = (): Word =>
    edits.next().value ?? nearMiss(() => random.pick(examples), analysis, random, tuning);
  if (!shared.canExtendRun) return [steady('examples', tuning.acceptorExampleRatio, next)];
  const toured = (word: Word): Word => word.concat(routes().tourAfter(word, tuning.exampleTourLength));
  return [steady('examples', tuning.exampleRatio * shared.inertBoost, () => toured(next()))];
}

function shortWordSource({ analysis, tree, tuning, lateness }: Shared): Source {
  const words = unaskedShortWords(tree, analysis.table.inputCount, tuning.fewShortWords);
  return {
    name: 'short words',
    delay: tuning.limitDelay,
    ratio: () => tuning.fewShortWordsRatio * lateness(),
    next: () => words.next().value,
    isRequired: true,
  };
}

function acceptorSources({ analysis, memory, random, tuning, routes, walks }: Shared): Source[] {
  const { size, inputCount } = analysis.table;
  const edits = lazy(() => singleEdits(analysis, routes(), random, tuning));
  const accepted = (): Word => walks().toUncommonOutput();
  const short = (memory.shortWords ??= wordsByLength(inputCount));
  const blindBoost = size === 1 ? tuning.blindBoost : 1;
  return [
    { ...steady('single edits', tuning.singleEditRatio, () => edits().next().value), isRequired: true },
    steady('near misses', tuning.nearMissRatio, () => nearMiss(accepted, analysis, random, tuning)),
    steady('short words', blindBoost * tuning.shortWordRatio, () => short.next().value),
    steady('skewed words', blindBoost * tuning.skewedWordRatio, () => skewedWord(inputCount, random, tuning)),
  ];
}

/** A source whose ratio stays the same. */
function steady(name: string, ratio: number, next: Source['next']): Source {
  return { name, delay: 0, ratio: () => ratio, next };
}

/** A hypothesis that fails at once should not pay for what only later tests need. */
function lazy<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
