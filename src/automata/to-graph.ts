import { MultiDirectedGraph } from 'graphology';
import { checkKind, FINITE } from './check-kind.js';
import type { Machine } from './machine.js';

/** `accepting` is there for a DFA, `output` for a Moore machine. */
export type StateAttributes<O> = { initial: boolean; accepting?: boolean; output?: O };

/** `output` is there for a Mealy machine. */
export type TransitionAttributes<I, O> = { input: I; output?: O };

/** A graphology graph with a node for each state, whose key is the state's number, and an edge for each transition. */
export function toGraph<I, O = never>(
  model: Machine<I, O>,
): MultiDirectedGraph<StateAttributes<O>, TransitionAttributes<I, O>> {
  checkKind(model, FINITE);
  const graph = new MultiDirectedGraph<StateAttributes<O>, TransitionAttributes<I, O>>();
  for (let state = 0; state < model.size; state++) {
    graph.addNode(state, {
      initial: state === model.initial,
      ...(model.kind === 'dfa' && { accepting: model.isAccepting(state) }),
      ...(model.kind === 'moore' && { output: model.output(state) }),
    });
  }
  for (let state = 0; state < model.size; state++) {
    model.inputs.forEach((input, index) => {
      const target = model.successor(state, input);
      if (target === undefined) return;
      const output = model.kind === 'mealy' && { output: model.output(state, input) };
      graph.addEdgeWithKey(`${state}:${index}`, state, target, { input, ...output });
    });
  }
  return graph;
}
