/** What the answers in the observation tree rule out, whichever learner, tester or journal they came from. */
import { behaviourOf } from '../../automata/behaviour.js';
import { type AnyModel, isAcceptor, isMachine } from '../../automata/kinds.js';
import type { Machine } from '../../automata/machine.js';
import { minimize } from '../../automata/minimize.js';
import { NONE, type Table } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../../oracles/observation-tree.js';
import type { Oracle } from '../../oracles/oracle.js';
import type { RuledOut, Tested } from '../result.js';
import { provenExtraStates } from './extra-states.js';
import { leastRepeats } from './repeats.js';
import { completeLength, completeNestedLength } from './word-length.js';

type Answers = Pick<Oracle, 'tree' | 'outputs'>;

/** Nothing for a model that is partial or that an answer contradicts, as when a run was cut short. */
export function findRuledOut(model: AnyModel, answers: Answers): RuledOut | undefined {
  const { tree } = answers;
  if (!isMachine(model)) {
    const wordLength = completeNestedLength(model, answers);
    return wordLength < 0 ? undefined : { wordLength };
  }
  const table = tableOf(model, answers);
  const states = table.next.includes(NONE) ? undefined : statesOfNodes(table, tree);
  if (!states) return undefined;
  const repeats = leastRepeats(table, tree, states);
  // A DFA or a Moore machine may have more states than its Mealy table, and the bound is on the states of the table.
  const extraStates = provenExtraStates(table, tree, states) - (model.size - table.size);
  return {
    wordLength: completeLength(tree, table.inputCount),
    ...(repeats !== undefined && { repeats }),
    ...(extraStates >= 0 && { extraStates }),
  };
}

/** `tested` for an equivalent model with `more` states, which use up as many of the extra ones. */
export function withMoreStates(tested: Tested, more: number): Tested {
  if (tested.ruledOut?.extraStates === undefined) return tested;
  const { extraStates, ...others } = tested.ruledOut;
  return {
    ...tested,
    ruledOut: extraStates < more ? others : { ...others, extraStates: extraStates - more },
  };
}

/** The smallest Mealy table of the model, with outputs numbered as in the tree. */
function tableOf(model: Machine<unknown, unknown>, { outputs }: Answers): Table {
  const behaviour = behaviourOf(model, isAcceptor(model) ? [false, true] : model.outputs);
  const numbers = behaviour.outputs.map((output) => outputs.find(output));
  const table = minimize(behaviour.table);
  return { ...table, out: table.out.map((output) => numbers[output] ?? NONE) };
}

/** By node, the state that its word leads to, or NONE for an acceptor's end mark. Nothing if an output differs. */
function statesOfNodes(table: Table, tree: ObservationTree): Int32Array | undefined {
  const { initial, inputCount, next, out } = table;
  const states = new Int32Array(tree.size).fill(NONE);
  states[ROOT] = initial;
  for (let node = ROOT + 1; node < tree.size; node++) {
    if (tree.input(node) === inputCount) continue;
    const transition = states[tree.parent(node)]! * inputCount + tree.input(node);
    if (out[transition] !== tree.output(node)) return undefined;
    states[node] = next[transition]!;
  }
  return states;
}
