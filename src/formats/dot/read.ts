/** From a drawing to an automaton. DOT does not say which kind it shows, so that is told from the labels. */
import { StateglassError } from '../../errors.js';
import { didYouMean } from '../../suggest.js';
import { assemble } from '../assemble.js';
import { cleanText } from '../decode.js';
import { KINDS, MAX_TRANSITIONS, type Model, type Transition } from '../model.js';
import { placeAt, quote } from '../place.js';
import { unescape } from './escape.js';
import { type Edge, type Node, parseGraph } from './graph.js';
import { mealySteps, mooreOutput, plainSteps, prefersSpacedSlash, type Step } from './labels.js';
import { type Diagram, diagramOf, initialOf, isAccepting, type Refuse } from './states.js';
import { refuseStochastic } from './stochastic.js';

/**
 * Reads a model from DOT as Stateglass, LearnLib, AALpy and the Automata Wiki write it. Inputs and outputs are strings.
 * @param options.file The name that error messages give the text.
 */
export function parseDot(text: string, { file }: { file?: string | undefined } = {}): Model<string, string> {
  const source = cleanText(text);
  const refuse: Refuse = (message, at) => {
    const place = at ? placeAt(source, at.offset, file) : { file };
    throw new StateglassError('INVALID_MODEL', message, { place });
  };
  const graph = parseGraph(source, file);
  const diagram = diagramOf(graph, refuse);
  const { stateglass_kind: statedKind, stateglass_inputs: statedInputs } = graph.attributes;
  if (statedKind === undefined) refuseStochastic(diagram.edges, refuse);
  const kind = statedKind === undefined ? guessKind(diagram, refuse) : checkKind(statedKind, refuse);

  const numbers = new Map(diagram.states.map((node, state) => [node, state]));
  const stepsOf = stepReader(kind, diagram);
  const transitions: (Transition<string, string> & { offset: number })[] = [];
  for (const edge of diagram.edges) {
    const steps = stepsOf(edge);
    if (steps.length === 0) refuse('This edge has no label, so its input is unknown.', edge);
    if (transitions.length + steps.length > MAX_TRANSITIONS) {
      const message = `The model has more than ${MAX_TRANSITIONS} transitions.`;
      throw new StateglassError('LIMIT_EXCEEDED', message, { place: { file } });
    }
    const [from, to] = [numbers.get(edge.from)!, numbers.get(edge.to)!];
    for (const { input, output } of steps) {
      if (kind === 'mealy' && output === undefined) {
        refuse(`${quote(input)} has no output, though other edges do. Write "input / output".`, edge);
      }
      transitions.push({ from, input, to, output, offset: edge.offset });
    }
  }
  const inputs = new Set(statedInputs?.split(',').map(unescape));
  for (const { input } of transitions) inputs.add(input);

  const states = diagram.states.map((node) =>
    kind === 'moore' ? { output: outputOf(node, diagram, refuse) } : { accepting: isAccepting(node) },
  );
  const initial = numbers.get(initialOf(diagram, kind !== 'mealy' && kind !== 'moore'))!;
  return assemble(
    { kind, inputs: [...inputs], initial, states, transitions },
    {
      placeOf: (index) =>
        index === undefined ? { file } : placeAt(source, transitions[index]!.offset, file),
      nameOf: (state) => diagram.states[state]!.id,
    },
  );
}

function checkKind(stated: string, refuse: Refuse): Model['kind'] {
  return (
    KINDS.find((kind) => kind === stated) ??
    refuse(`stateglass_kind is ${quote(stated)}, not one of ${KINDS.join(', ')}.${didYouMean(stated, KINDS)}`)
  );
}

function guessKind({ states, edges }: Diagram, refuse: Refuse): Model['kind'] {
  if (edges.length === 0) refuse('The graph has no edges between its nodes, so it is no automaton.');
  const withOutput = edges.filter((edge) => hasOutput(edge)).length;
  if (withOutput === edges.length) return 'mealy';
  if (states.every((node) => mooreOutput(node) !== undefined)) return 'moore';
  if (withOutput > edges.length / 2) return 'mealy';
  if (states.some(isAccepting)) return 'dfa';
  if (withOutput > 0) return 'mealy';
  const labels = new Set(states.map(({ label }) => label));
  const showsOutputs = labels.size > 1 && labels.size < states.length && !labels.has(undefined); // names do not repeat
  if (showsOutputs || states.some((node) => mooreOutput(node) !== undefined)) return 'moore';
  refuse(
    'The graph is no automaton: no edge has an output ("input / output"), no node has one ("name / output"), and ' +
      'none accepts (shape=doublecircle). For a DFA that accepts nothing, add the line stateglass_kind="dfa".',
  );
}

/** In HTML, a closing tag has a slash too. */
function hasOutput(edge: Edge): boolean {
  return edge.html ? mealySteps(edge, true)[0]?.output !== undefined : (edge.label ?? '').includes('/');
}

/** Large files repeat few labels, so each is read once. */
function stepReader(kind: Model['kind'], { edges }: Diagram): (edge: Edge) => Step[] {
  const spaced = prefersSpacedSlash(edges);
  const [plain, html] = [new Map<string | undefined, Step[]>(), new Map<string | undefined, Step[]>()];
  return (edge) => {
    const known = edge.html ? html : plain;
    let steps = known.get(edge.label);
    if (steps === undefined) {
      steps = kind === 'mealy' ? mealySteps(edge, spaced) : plainSteps(edge);
      known.set(edge.label, steps);
    }
    return steps;
  };
}

/** Where the first state's label has no separator, each label is an output as a whole. */
function outputOf(node: Node, { states }: Diagram, refuse: Refuse): string {
  const output = mooreOutput(node);
  if ((output === undefined) !== (mooreOutput(states[0]!) === undefined) || node.label === undefined) {
    const bare = output === undefined ? node : states[0]!;
    refuse(`State ${quote(bare.id)} has no output, though other states do. Label it "name / output".`, bare);
  }
  return output ?? unescape(node.label);
}
