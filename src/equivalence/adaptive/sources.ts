/**
 * The kinds of tests that go between the planned ones, and their shares. Most start small, and grow the longer the planned
 * tests find nothing. They also grow with what they have found in earlier hypotheses, and with the signs of an
 * application: inputs that have never done anything, and few transitions into dead states.
 */
import type { Word } from '../../automata/table.js';
import { DEFAULT_COUNTER_LIMIT, type TestContext } from '../generator.js';
import type { Analysis } from './analysis.js';
import { shortWords, skewedWord, unaskedShortWords } from './blind-words.js';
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

/** Of those whose turn it is, the first goes first. */
export function sourcesOf(context: SourceContext): Source[] {
  const { analysis, planner, memory, spent, tree, random, tuning, testOfGuess } = context;
  const { examples = [], counterLimit = DEFAULT_COUNTER_LIMIT, canExtendRun } = context;
  const { table, isDead, isInert } = analysis;
  const cycles = cycleTests(analysis, random, memory.testedCycles, tuning);
  const exceptions = exceptionTests(analysis, tree, random, tuning);
  const routes = lazy(() => new Routes(analysis, random, tuning));
  const walks = lazy(() => new Walks(analysis, routes(), random, tuning));
  const limits = lazy(
    () =>
      new LimitTests(analysis, routes(), { tree, random, counterLimit, given: memory.limitTests, tuning }),
  );

  const inertShare = isInert.filter(Boolean).length / table.inputCount;
  const liveShare = table.next.filter((target) => !isDead[target]).length / table.next.length;
  const inertBoost = 1 + tuning.inertBoost * inertShare;
  const creditBoost = (name: string): number => 1 + tuning.creditBoost * (memory.credits.get(name) ?? 0);
  const effort = (): number => spent.planned + tuning.effortOffset;
  /** From 0 towards 1. */
  const lateness = (): number => effort() / (effort() + tuning.lateHalfway * table.next.length);

  const forApplications = (
    name: string,
    ratio: number,
    next: Source['next'],
    delay = tuning.walkDelay,
  ): Source => {
    const boost = Math.min(tuning.maxBoost, creditBoost(name) * inertBoost * liveShare);
    return {
      name,
      delay,
      next,
      ratio: () => ratio * boost * (tuning.earlyFactor + tuning.lateFactor * lateness()),
    };
  };
  const fixed = (name: string, ratio: number, next: Source['next'], delay = 0): Source => ({
    name,
    delay,
    next,
    ratio: () => ratio,
  });

  const guess = (): Word | undefined => testOfGuess?.(tuning.faultChance / effort());
  const sources: Source[] = [
    {
      ...fixed('guesses', tuning.guessRatio, guess, -tuning.guessRatio * tuning.effortOffset),
      isExtended: true,
    },
    {
      ...fixed('cycles', tuning.cycleRatio, () => cycles.next().value, tuning.effortOffset),
      isExtended: true,
    },
    {
      name: 'random walks',
      delay: tuning.minWalkLength,
      ratio: () => tuning.walkRatio + tuning.walkRatioGrowth * lateness() * liveShare,
      // Of every order of magnitude, up to a limit that grows with the effort.
      next: () =>
        planner.randomWalk(
          tuning.minWalkLength * (1 + Math.sqrt(effort())) ** (random.float() ** tuning.shortWalkBias),
        ),
    },
    fixed('exceptions', tuning.exceptionRatio * creditBoost('exceptions'), () => exceptions.next().value),
    {
      name: 'limits',
      delay: tuning.limitDelay,
      ratio: () => (tuning.limitRatio + tuning.limitRatioGrowth * lateness()) * inertBoost,
      next: () => limits().required(),
      isRequired: true,
    },
    forApplications(
      'limits',
      tuning.optionalLimitRatio * (1 - inertShare / 2),
      () => limits().optional(),
      tuning.limitDelay,
    ),
    forApplications('swarm', tuning.swarmRatio * inertBoost, () => walks().swarm()),
    forApplications('preparations', tuning.preparationRatio, () => walks().preparations()),
    // These two follow the hypothesis, and so are of little use while most inputs do nothing in it.
    forApplications('reentry', tuning.reentryRatio * (1 - inertShare), () => walks().reentry()),
    forApplications('detours', tuning.detourRatio * (1 - inertShare), () => walks().detours()),
  ];

  const missOf = (original: () => Word) => (): Word => nearMiss(original, analysis, random, tuning);
  if (examples.length > 0) {
    const edits = (memory.exampleEdits ??= exampleEdits(examples, table.inputCount));
    const randomMiss = missOf(() => random.pick(examples));
    const missOfExample = (): Word => edits.next().value ?? randomMiss();
    const toured = (word: Word): Word => word.concat(routes().tourAfter(word, tuning.exampleTourLength));
    sources.push(
      canExtendRun
        ? fixed('examples', tuning.exampleRatio * inertBoost, () => toured(missOfExample()))
        : fixed('examples', tuning.acceptorExampleRatio, missOfExample),
    );
  }
  if (canExtendRun) {
    const short = unaskedShortWords(tree, table.inputCount, tuning.fewShortWords);
    const ratio = (): number => tuning.fewShortWordsRatio * lateness();
    sources.push({
      name: 'short words',
      delay: tuning.limitDelay,
      ratio,
      next: () => short.next().value,
      isRequired: true,
    });
  } else {
    const [blind, short] = [
      table.size === 1 ? tuning.blindBoost : 1,
      (memory.shortWords ??= shortWords(table.inputCount)),
    ];
    const edits = lazy(() => singleEdits(analysis, routes(), random, tuning));
    sources.push(
      { ...fixed('single edits', tuning.singleEditRatio, () => edits().next().value), isRequired: true },
      fixed(
        'near misses',
        tuning.nearMissRatio,
        missOf(() => walks().toUncommonOutput()),
      ),
      fixed('short words', blind * tuning.shortWordRatio, () => short.next().value),
      fixed('skewed words', blind * tuning.skewedWordRatio, () =>
        skewedWord(table.inputCount, random, tuning),
      ),
    );
  }
  return sources;
}

/** A hypothesis that fails at once should not pay for what only later tests need. */
function lazy<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
