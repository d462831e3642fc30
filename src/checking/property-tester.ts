/**
 * The tester of black-box checking (Peled, Vardi and Yannakakis 1999). Each hypothesis is searched for a trace that
 * matches a pattern, and that trace is run on the system. Either the system's own outputs match, which decides the
 * property, or the hypothesis was wrong and has its counterexample for the price of one run.
 */
import type { Alphabet } from '../automata/alphabet.js';
import { behaviourOf, stepsAlong, type TraceStep } from '../automata/behaviour.js';
import { Interner } from '../automata/interner.js';
import type { Machine } from '../automata/machine.js';
import { Mealy } from '../automata/mealy.js';
import { emptyTable, NONE, type Table, type Word } from '../automata/table.js';
import { checkAgainst, type Tester, type TestRound } from '../equivalence/tester.js';
import { type ObservationTree, ROOT } from '../oracles/observation-tree.js';
import type { Oracle } from '../oracles/oracle.js';
import { forEach, type Plan, type Task } from '../oracles/query.js';
import { confirm } from '../oracles/rerun.js';
import { findWitness } from './patterns/search.js';
import type { Property } from './properties.js';

/** A trace of the system that matches a pattern. */
export interface Witness<I> {
  readonly steps: TraceStep<I>[];
  /** The same trace in the oracle's numbers. */
  readonly word: Word;
  readonly outputs: Word;
  /** Whether the journal confirmed it in the system's place. The spot check then asks the system. */
  readonly isReplayed: boolean;
}

interface Search<I> {
  readonly properties: readonly Property[];
  /** Gains each witness once it is confirmed. It outlives the tester, which is replaced when a vote changes the tree. */
  readonly witnesses: Map<Property, Witness<I>>;
  /** An output of the system as patterns name it. */
  readonly read: (output: unknown) => unknown;
}

/** Stops the run when every property has a witness. */
export function propertyTester<I>(
  { properties, witnesses, read }: Search<I>,
  publish: (hypothesis: Table) => Machine<I, unknown>,
  { tree, outputs, cost }: Oracle,
): Tester {
  for (const [property, witness] of witnesses) if (!isInTree(witness, tree)) witnesses.delete(property);

  /** Records a witness if the system's outputs on the way to `end` match. They are confirmed first: one may be noise. */
  function* recordMatch(property: Property, end: number, inputs: Alphabet<I>, confirmations: number): Task {
    const answers = tree.outputsTo(end).map((output) => read(outputs.values[output]));
    const trace = machineOfTrace(inputs, tree.wordTo(end), answers);
    const match = findWitness(property.pattern, trace);
    if (!match) return;
    const path = tree.pathTo(end).slice(0, match.length);
    const last = path.at(-1)!;
    // It gets a run of its own in any case. Only the journal of an earlier check can answer that in the system's place.
    const resets = cost.resets;
    yield* confirm(tree, last, tree.seen(last) + 1);
    const isReplayed = cost.resets === resets;
    // The last goes first, because its run confirms all the others, unless the system is an acceptor.
    for (const node of path.toReversed()) yield* confirm(tree, node, confirmations);
    witnesses.set(property, {
      steps: stepsAlong(trace, match),
      word: tree.wordTo(last),
      outputs: tree.outputsTo(last),
      isReplayed,
    });
  }

  function* search(hypothesis: Table, { confirmations }: TestRound): Plan<Word | 'stop' | undefined> {
    const model = behaviourOf(publish(hypothesis));
    let counterexample: Word | undefined;
    const undecided = properties.filter((property) => !witnesses.has(property));
    yield forEach(undecided, function* (property) {
      const match = findWitness(property.pattern, model);
      if (!match) return;
      const word = model.alphabet.encode(match);
      const failed = yield* checkAgainst(hypothesis, tree)(word);
      counterexample ??= failed;
      // The run goes on past a wrong output, because the pattern may match the system's outputs too.
      yield* recordMatch(property, yield { from: ROOT, word }, model.alphabet, confirmations);
    });
    return witnesses.size === properties.length ? 'stop' : counterexample;
  }

  return {
    method: 'a search for the patterns',
    test: (hypothesis, round) => round.run(search(hypothesis, round)),
  };
}

function isInTree({ word, outputs }: Witness<unknown>, tree: ObservationTree): boolean {
  const node = tree.find(word);
  return node !== NONE && tree.outputsTo(node).every((output, i) => output === outputs[i]);
}

/** The machine that has one trace. */
function machineOfTrace<I>(
  alphabet: Alphabet<I>,
  word: Word,
  outputs: readonly unknown[],
): Mealy<I, unknown> {
  const values = new Interner<unknown>();
  const table = emptyTable(word.length + 1, alphabet.size);
  word.forEach((input, state) => {
    table.next[state * table.inputCount + input] = state + 1;
    table.out[state * table.inputCount + input] = values.intern(outputs[state]);
  });
  return new Mealy(alphabet, values.values, table);
}
