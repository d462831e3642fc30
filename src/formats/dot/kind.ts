/** DOT does not say which kind of automaton it shows, so that is told from the labels and outlines. */
import { KIND_NAMES } from '../../automata/kinds.js';
import { didYouMean } from '../../suggest.js';
import { quote } from '../place.js';
import { cutsOf, distinctLabels, isDeterministic } from './cuts.js';
import type { Edge, Node } from './graph.js';
import { isStacked, linesOf, mealyLabels, mooreOutput, oncePerLabel } from './labels.js';
import { isPushdown } from './pushdown.js';
import type { DotKind, Reading } from './reading.js';
import { endsInStatus, type SlashForm, slashForm } from './slashes.js';
import { hasActions, isCurrentState, refuseStatechart } from './statecharts.js';
import { type Diagram, isAccepting } from './states.js';
import { refuseStochastic } from './stochastic.js';

const DOT_KINDS: readonly DotKind[] = [...KIND_NAMES, 'no_outputs'];

const READ_AS = {
  mealy: 'a Mealy machine',
  moore: 'a Moore machine',
  dfa: 'a DFA',
  no_outputs: 'a machine without outputs',
};

type FiniteKind = keyof typeof READ_AS;

/** A kind, and if the file could as well be another: that one, and why it is in doubt. */
type Guess = readonly [kind: FiniteKind, rival?: FiniteKind, doubt?: string];

export function kindOf(diagram: Diagram, reading: Reading): DotKind {
  const { refuse, warn } = reading;
  const stated = reading.stated.stateglass_kind;
  if (stated !== undefined) {
    return (
      DOT_KINDS.find((kind) => kind === stated) ??
      refuse(
        `stateglass_kind is ${quote(stated)}, not one of ${DOT_KINDS.join(', ')}.${didYouMean(stated, DOT_KINDS)}`,
      )
    );
  }
  const { edges } = diagram;
  if (edges.length === 0) refuse('The graph has no edges between its nodes, so it is no automaton.');
  if (!edges.some(({ label }) => label?.trim()) && !diagram.states.some(isAccepting))
    refuse('No edge has a label that names an input, so the graph is no automaton.');
  refuseStochastic(diagram, refuse);
  if (isPushdown(diagram)) return 'sevpa';
  const byStates = guessByStates(diagram);
  const [kind, rival, doubt] = guessBySlashes(diagram, byStates[0], reading) ?? byStates;
  if (kind !== 'mealy') refuseStatechart(diagram, kind, reading);
  if (rival !== undefined) {
    warn(
      `It was read as ${READ_AS[kind]}, though ${doubt}. To settle it, add the line stateglass_kind="${kind}", or ` +
        `"${rival}" for ${READ_AS[rival]}.`,
    );
  }
  return kind;
}

/** The kind, if the edges have no outputs. */
function guessByStates({ states, start }: Diagram): Guess {
  const hasOutput = (node: Node): boolean =>
    mooreOutput(node) !== undefined && slashForm(linesOf(node)[0] ?? '') !== 'path';
  if (states.every(hasOutput)) return ['moore'];
  const [double, ...others] = states.filter(isAccepting);
  if (double !== undefined) {
    if (others.length > 0 || start !== undefined || double.color !== 'red') return ['dfa'];
    if (isCurrentState(double)) return ['no_outputs'];
    if (double.peripheries !== '2') return ['dfa'];
    return ['dfa', 'no_outputs', `the double outline of ${quote(double.id)} may only mark the start`];
  }
  const labels = new Set(states.map(({ label }) => label));
  const showsOutputs = labels.size > 1 && labels.size < states.length && !labels.has(undefined); // names do not repeat
  return [
    showsOutputs || states.some((node) => hasOutput(node) && !hasActions(node)) ? 'moore' : 'no_outputs',
  ];
}

/** Whether the slashes on the edges stand before outputs or inside inputs. Nothing, if the states decide alone. */
function guessBySlashes(diagram: Diagram, byStates: FiniteKind, reading: Reading): Guess | undefined {
  const { states, edges } = diagram;
  const forms = { spaced: 0, tight: 0, path: 0, loose: 0, none: 0 };
  const formOf = oncePerLabel(formOfEdge);
  for (const edge of edges) forms[formOf(edge)]++;
  if (forms.none === edges.length) return undefined;
  if (forms.spaced === edges.length) return ['mealy'];

  const cuts = cutsOf(edges, reading);
  const labelled = distinctLabels(edges);
  const example = labelled.find((edge) => formOf(edge) !== 'none')!;
  const slash = `the slash in ${quote(linesOf(example).join(' ').trim())}`;
  const asInputs: Guess = [byStates, 'mealy', `${slash} may stand before an output`];
  const isMarked = byStates === 'dfa' || (byStates === 'moore' && states.every((node) => node.label));

  if (forms.none > 0 || labelled.some((edge) => mealyLabels(edge, cuts)[0]?.output === undefined)) {
    if (forms.spaced > edges.length / 2 && byStates !== 'moore') return ['mealy'];
    if (isMarked || forms.spaced + forms.tight === 0) return undefined;
    return forms.spaced > 0 || forms.tight >= edges.length / 2 ? ['mealy'] : asInputs;
  }
  if (forms.spaced > 0) return ['mealy'];

  // Every label could be cut in two, and none has the spaces that would prove it.
  const accepting = states.filter(isAccepting);
  const acceptsSome =
    byStates === 'dfa' &&
    accepting.length < states.length &&
    accepting.some((node) => node !== (diagram.start ?? states[0]) && node.color !== 'red');
  const arePaths = labelled.every((edge) => formOf(edge) !== 'tight');
  const areCutAtFirst = labelled.every((edge) => !mealyLabels(edge, cuts)[0]!.input.includes('/'));
  if (isMarked && arePaths && (forms.path > 0 || acceptsSome)) return asInputs;
  if (!isDeterministic(edges, cuts))
    return acceptsSome || (arePaths && !areCutAtFirst) ? asInputs : ['mealy'];
  if (acceptsSome)
    return ['mealy', 'dfa', `some states have a double outline, and ${slash} may be part of an input`];
  if (!arePaths || reading.stated.stateglass_slash !== undefined) return ['mealy'];
  // Learners draw a start arrow of this name, and their machines have outputs.
  if (areCutAtFirst && (forms.path === 0 || (forms.loose > 0 && diagram.hasLearnerStart))) return ['mealy'];
  if (areCutAtFirst) return forms.loose > 0 || diagram.hasLearnerStart ? asInputs : undefined;
  const showsOutputs = diagram.hasLearnerStart || labelled.every((edge) => endsInStatus(linesOf(edge)[0]!));
  return showsOutputs ? ['mealy'] : asInputs;
}

function formOfEdge(edge: Edge): SlashForm {
  const lines = linesOf(edge);
  if (isStacked(edge, lines)) return 'spaced';
  return slashForm(lines.find((line) => line.includes('/')) ?? '');
}
