/**
 * The tuned numbers of the default tester. They decide which tests come first, so they change how soon a fault is found,
 * and whether that is within the patience.
 *
 * None follows from theory. They were set by trial against the benchmark, with one set for all models, whose systems are
 * protocols, applications and validators. docs/query-cost.md names the models, and says how to try other values.
 */
export const TESTER_TUNING = {
  // The mix of tests (sources.ts). A ratio is the inputs that a kind of test gets for each planned input.

  /** After n planned inputs in vain, the next one is taken to find a fault with a chance of this / (n + effortOffset). */
  faultChance: 0.05,
  effortOffset: 20,
  /**
   * The longer planned tests find nothing, the likelier it is that the fault model is wrong, and the more the other ratios
   * grow. Half of the growth is reached after so many planned inputs for each transition.
   */
  lateHalfway: 15,
  guessRatio: 4,
  cycleRatio: 0.2,
  exceptionRatio: 0.5,
  /** For random walks, and for the required tests of limits: the ratio at first, and the most that is added. */
  walkRatio: 0.05,
  walkRatioGrowth: 2,
  limitRatio: 0.1,
  limitRatioGrowth: 1,
  /** These are multiplied by `earlyFactor` at first, and by up to `lateFactor` more. */
  optionalLimitRatio: 0.1,
  swarmRatio: 0.1,
  preparationRatio: 0.08,
  reentryRatio: 0.3,
  detourRatio: 0.5,
  earlyFactor: 0.3,
  lateFactor: 1.5,
  /** The tests of limits, and the walks of walks.ts, start as if they had had so many inputs. */
  limitDelay: 40,
  walkDelay: 10,
  /** A ratio is multiplied by 1 + this × the share of the inputs that have never done anything. */
  inertBoost: 4,
  /** Likewise, × the credit for counterexamples. One that took `creditHalfway` inputs to find earns a half. */
  creditBoost: 1,
  creditHalfway: 50,
  /** The most that both together multiply a ratio by. */
  maxBoost: 8,
  /** A system is asked all words up to the greatest length that has no more than so many, at up to this ratio. */
  fewShortWords: 150,
  fewShortWordsRatio: 0.2,
  /** For near misses of the user's examples: for a system, where a tour of this length follows each, and for an acceptor. */
  exampleRatio: 1,
  exampleTourLength: 3,
  acceptorExampleRatio: 4,
  /** For an acceptor only. While the hypothesis has one state, the last two are multiplied by `blindBoost`. */
  singleEditRatio: 8,
  nearMissRatio: 8,
  shortWordRatio: 2,
  skewedWordRatio: 1.5,
  blindBoost: 8,
  /** A random walk has at least this length. The greatest grows with the square root of the effort. */
  minWalkLength: 4,
  /** An exponent: how much short walks are preferred. */
  shortWalkBias: 1.2,

  // The fault model (fault-model.ts). Weights are relative to a move to another state that is no sink.

  /** The weight of being faulty: for a transition into a sink, and for all transitions inside a sink together. */
  faultIntoSink: 1.2,
  faultInsideSink: 0.01,
  /** The same for the only transition into its target, which is how that state was found. */
  faultOnlyEntry: 0.15,
  /** The weight is multiplied by up to 1 + this if the same input and output are a move elsewhere, but not here. */
  faultMovesElsewhere: 2,
  /** Exponents: n transitions with one output and target each get n to the power of -x; in one state, and in all. */
  faultSharedInState: 0.15,
  faultSharedInMachine: 0.3,
  /** Beyond about this many transitions into a sink with one output, more of them add nothing. */
  sinkEntryLimit: 30,
  /** The chance that a persistent difference outlasts a self-loop, a move, a transition into a sink, and one inside. */
  persistLoop: 0.92,
  persistMove: 0.78,
  persistIntoSink: 0.15,
  persistInsideSink: 0.75,
  /** The weight of propagating a transient difference: for a self-loop, and for a transition into a sink. */
  propagateLoop: 1,
  propagateIntoSink: 0.1,
  /** An exponent, like `faultSharedInState`. */
  propagateShared: 0.7,
  /** The weight of exposing a difference: for a transition into a sink, and for an input with no effect so far. */
  exposeIntoSink: 0.6,
  exposeIdleInput: 1.5,
  /** An exponent, like `faultSharedInState`. */
  exposeShared: 0.5,
  /** An exponent of the number of outputs that an input has. Inputs with many are the ones that look at the state. */
  exposeVaried: 0.6,
  /** An output is common, and says little of the state, if more than this share of the transitions have it. */
  commonOutputShare: 0.5,

  // Witnesses (witnesses.ts)

  /** What a witness is worth after a transition: any one; one into its state; one with the input that led there. */
  witnessAnywhere: 0.06,
  witnessSameTarget: 0.08,
  witnessSameInput: 0.3,
  /** Each state gives this many, from its most similar state on. */
  witnessesPerState: 4,
  /** Each is worth this part of the one before: in general, and after a transition into its state. */
  witnessDecay: 0.3,
  witnessDecaySameTarget: 0.7,

  // What has been covered (fault-coverage.ts)

  /** How many of a word's last transitions are followed as possible faults. */
  trackedFaults: 9,
  /** How fast a pair of a fault and a later transition loses its value as it is tried again. */
  repetitionPenalty: 6,
  /** Each further input makes the word of a transient difference this much less likely, beside its weight. */
  transientDecay: 0.7,
  /** Likewise for each input between a fault and a witness. */
  detourDecay: 0.5,
  /** A fault is no longer followed when both its chances are below these, and no witness has begun after it. */
  minPersistent: 0.03,
  minTransient: 0.001,
  /** The chance, at each common output, that the system has gone to a state in which it shows nothing any more. */
  maskingChance: 0.07,

  // Planning a test (planner.ts)

  /** How many random segments are compared for each that is taken. */
  segmentsPerChoice: 24,
  /** A test ends at this length. A longer one keeps other workers waiting, and loses more to a crash or to noise. */
  maxTestLength: 40,
  /** The same where a run cannot be extended, so that each input costs the whole word before it again. */
  maxAcceptorTestLength: 12,
  /** New tests are favoured by this factor, because no earlier fault can mask what they show. */
  newTestBonus: 1.2,

  // Random segments (segments.ts)

  segmentLength: 9,
  /** The length of the segment that ends a random walk. */
  walkEndLength: 4.5,
  /** The chance that a witness follows a segment's first transition at once, and that one comes at any other step. */
  firstWitnessChance: 0.5,
  laterWitnessChance: 0.2,
  /** The chance that such a witness is one of the state where it starts. */
  ownWitnessChance: 0.25,
  /** The chance that a step is drawn by its weight of exposing, and not of propagating. */
  exposingStepChance: 0.2,
  /** The chance that a segment prefers self-loops, which try many faults in one state, and its further draws for one. */
  loopingChance: 0.33,
  loopingDraws: 3,
  /** A segment's start is drawn by its fault weight / (its depth + depthOffset) to the power of depthBias. */
  depthOffset: 3,
  depthBias: 0.7,

  // Cycles (cycles.ts)

  maxCycleLength: 3,
  /** About how many inputs a test of the first pass has, and how much longer those of each later pass are. */
  firstCycleTestLength: 8,
  cycleTestGrowth: 3,
  /** A test has so many inputs more for each input of its cycle after the first. */
  longCycleAllowance: 2,
  /** Cycles are ordered by their weight times a random number from this to this + 1. */
  cycleOrderOffset: 0.2,

  // Exceptions to laws (exceptions.ts)

  /** A law that holds in a smaller share of its states is none. */
  minLawStrength: 0.3,
  /** Exceptions are ordered by their law's strength plus a random number up to this. */
  lawOrderNoise: 0.2,

  // Limits (limits.ts)

  /** For each input, the most required tests that repeat it, and that repeat a longer cycle which starts with it. */
  requiredRepeats: 8,
  requiredCycles: 2,
  /** In at most so many dead states, each input is repeated too. */
  requiredDeadStates: 2,
  /** If fewer tests than this are required, each input is repeated in further kinds of states up to this number. */
  fewLimitTests: 36,
  /** An input counts if it leads through so many states in a row. It is then repeated this many times as often. */
  minCounterLength: 3,
  counterRunFactor: 4,
  /** A cycle has at most so many inputs, and is repeated at least so many times however long it is. */
  maxLimitCycleLength: 8,
  minLimitRounds: 11,
  limitTourLength: 14,

  // Routes and walks (routes.ts, walks.ts)

  /** An exponent: how much a behaviour with few transitions is preferred as a goal. */
  rarityBias: 1.2,
  /** The chance that each of a tour's preferences counts for its next step. */
  tourPreferenceChance: 0.9,
  /** The chance that a walk starts in the initial state, and not in a random one. */
  initialStartChance: 0.35,
  /** The chance that a walk ends with a witness, and that this is the longest of its state. Else it ends with a tour. */
  endWitnessChance: 0.6,
  longestWitnessChance: 0.6,
  walkTourLength: 6,
  /** A swarm has this share of the inputs, and up to the spread more. Its walk has this mean length. */
  minSwarmShare: 0.2,
  swarmShareSpread: 0.55,
  swarmLength: 30,
  swarmRoundsChance: 0.4,
  /** In how many states one walk tries the preparations. */
  preparationRounds: 3,
  ownOutputLastChance: 0.7,
  goalsPerWalk: 2,
  /** The chance of one more random step: before the way to a goal, and on it, where there are at most `maxDetours`. */
  longerDetourChance: 0.5,
  detourChance: 0.2,
  maxDetours: 10,
  /** For a re-entry, the chance that it is one step further from the start, is a self-loop, and is followed by one more. */
  deeperEntryChance: 0.45,
  loopEntryChance: 0.5,
  furtherLoopChance: 0.3,
  /** The chance that a word which an acceptor's hypothesis accepts is extended to another. */
  longerWordChance: 0.3,

  // Near misses and blind words (near-misses.ts, blind-words.ts)

  /** The chance that a near miss has one input renamed throughout; and else, that it has a few in a row overwritten. */
  renameChance: 0.05,
  overwriteChance: 0.3,
  /** The chance that a near miss starts in another state, that an edit is at an end of it, and that another edit follows. */
  otherStartChance: 0.2,
  editAtEndChance: 0.3,
  furtherEditChance: 0.35,
  /** The chance that a short piece has one more input. */
  longerPieceChance: 0.4,
  /** A single edit is followed by the endings of at most so many states. A hypothesis gets at most so many in all. */
  endingsPerEdit: 5,
  maxSingleEdits: 5000,
  maxFavourites: 4,
  maxSkewedWordLength: 14,

  // Limits on CPU time and memory

  /** At most this many nodes of the tree are read for each hypothesis, and only so deep. */
  maxTreeNodes: 200_000,
  maxTreeDepth: 400,
  /** The hash table of coverage is sized for so many steps for each node of the tree, and for each transition. */
  stepsPerNode: 2,
  stepsPerTransition: 20,
  /** It has so many slots for each step and tracked fault, but from 2 ** minTableBits to 2 ** maxTableBits in all. */
  slotsPerFault: 4,
  minTableBits: 16,
  maxTableBits: 22,
  /** About the most pairs of a state and two inputs on which laws are checked. */
  maxLawChecks: 100_000,
  /** The tests of limits take longer cycles from at most so many states, the nearest first. */
  maxCycleStates: 300,
  /** About the most states that a tour searches for its next behaviour, and the most steps of routes that are kept. */
  maxTourSearch: 100,
  maxRouteEntries: 1_000_000,
};

export type TesterTuning = Readonly<typeof TESTER_TUNING>;
