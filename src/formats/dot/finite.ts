/** The transitions and outputs of Mealy machines, Moore machines and DFAs. */
import { quote } from '../place.js';
import { cutsOf, warnOfCut } from './cuts.js';
import { unescape, unescapeList } from './escape.js';
import type { Edge, Node } from './graph.js';
import { type EdgeLabel, inputOf, mealyLabels, mooreOutput, oncePerLabel, plainLabels } from './labels.js';
import { splitLists } from './lists.js';
import { splitPairs } from './pairs.js';
import type { DotKind, Reading, Refuse } from './reading.js';
import { withoutNotes } from './statecharts.js';
import { addTransition, type Diagram, type Placed } from './states.js';
import type { Step } from './steps.js';
import { expandWildcard } from './wildcard.js';

export function readFinite(
  diagram: Diagram,
  kind: DotKind,
  reading: Reading,
): { inputs: string[]; transitions: Placed[] } {
  const drawn = splitPairs(stepsOf(diagram, kind, reading), reading);
  const steps = expandWildcard(splitLists(drawn, { ...diagram, kind }, reading), reading);
  const [nameOf, outputOf] = [cached(inputOf), cached(unescape)];
  const inputs = new Set(unescapeList(reading.stated.stateglass_inputs));
  const transitions = steps.map(({ from, input, to, output = '', offset }) => {
    inputs.add(nameOf(input));
    return { from, input: nameOf(input), to, output: outputOf(output), offset };
  });
  return { inputs: [...inputs], transitions };
}

function stepsOf(diagram: Diagram, kind: DotKind, reading: Reading): Step[] {
  const { stated, refuse } = reading;
  const numbers = new Map(diagram.states.map((node, state) => [node, state]));
  const labelsOf = oncePerLabel(labelReader(diagram, kind, reading));
  const steps: Step[] = [];
  for (const edge of diagram.edges) {
    const labels = labelsOf(edge);
    if (labels.length === 0 || (kind === 'mealy' && edge.label!.trim() === ''))
      refuse('This edge has no label, so its input is unknown.', edge);
    const [from, to] = [numbers.get(edge.from)!, numbers.get(edge.to)!];
    for (const { input, output } of labels) {
      if (kind === 'mealy' && output === undefined && stated.stateglass_kind === undefined) {
        refuse(
          `${quote(inputOf(input))} has no output, though other edges do. Write "input / output", or add the line ` +
            'stateglass_kind="mealy" to give it an empty one. If no edge has an output, add stateglass_kind="no_outputs".',
          edge,
        );
      }
      addTransition(steps, { from, input, to, output, offset: edge.offset }, refuse);
    }
  }
  return steps;
}

function labelReader(diagram: Diagram, kind: DotKind, reading: Reading): (edge: Edge) => EdgeLabel[] {
  if (kind === 'mealy') {
    const cuts = cutsOf(diagram.edges, reading);
    warnOfCut(diagram.edges, cuts, reading);
    return (edge) => mealyLabels(edge, cuts);
  }
  if (kind !== 'no_outputs' || reading.stated.stateglass_separator === '') return plainLabels;
  const clean = withoutNotes(diagram);
  return (edge) => plainLabels(edge).map(({ input }) => ({ input: clean(input) }));
}

/** Where no label has a separator, each is an output as a whole. */
export function mooreOutputs(states: readonly Node[], refuse: Refuse): string[] {
  const outputs = states.map(mooreOutput);
  const isWhole = outputs.every((output) => output === undefined);
  return states.map(
    (node, state) =>
      (isWhole && node.label !== undefined ? unescape(node.label) : outputs[state]) ??
      refuse(
        `State ${quote(node.id)} has no output, though other states do. Label it "name / output". If no state has ` +
          'one, add the line stateglass_kind="no_outputs".',
        node,
      ),
  );
}

function cached(resolve: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => known.get(text) ?? known.set(text, resolve(text)).get(text)!;
}
