/** AALpy's `input:0.9`, `input/output:0.9` and `0.9` could pass for names. The whole file tells them apart. */
import { quote } from '../place.js';
import type { Edge, Node } from './graph.js';
import type { Refuse } from './reading.js';
import { type Diagram, isAccepting } from './states.js';

const PROBABILITY = /(?:^|:\s?)([01]|\d?\.\d+|\d(?:\.\d+)?e-\d+)$/;
/** Probabilities are often rounded. */
const TOLERANCE = 0.05;

/** The edges of one state for one input. */
interface Choice {
  readonly input: string;
  readonly edges: Edge[];
  sum: number;
  /** Whether a probability is neither 0 nor 1. */
  hasFraction: boolean;
}

export function refuseStochastic(diagram: Diagram, refuse: Refuse): void {
  const choices = choicesOf(diagram.edges);
  if (!choices.some(({ hasFraction }) => hasFraction)) return;
  const branch = choices.find(({ edges, hasFraction }) => edges.length > 1 && hasFraction);
  const wrong = choices.filter(({ sum }) => Math.abs(sum - 1) >= TOLERANCE);
  const areNames = diagram.states.some(isAccepting) || haveSameLabels(diagram.edges);
  const areBare = choices.every(({ input }) => input === '');
  if (wrong.length === 0) {
    if (branch === undefined || (areBare && areNames)) return;
    refuse(
      'The model is stochastic: its edges carry probabilities. Only deterministic models can be read.',
      branch.edges[1],
    );
  }
  const mostSumToOne = wrong.length <= choices.length / 2;
  const hasOutputs = diagram.edges.some(({ label }) => label!.includes('/'));
  const isMeant = branch ? mostSumToOne || !areBare : mostSumToOne && !areBare && !hasOutputs;
  if (areNames || !isMeant) return;
  const { input, edges, sum } = wrong[0]!;
  refuse(
    `The probabilities do not sum to 1: in state ${quote(edges[0]!.from.id)}, those${input && ` of ${quote(input)}`} ` +
      `sum to ${Number(sum.toPrecision(6))}. A stochastic model cannot be read in any case. ` +
      'If the numbers are part of the names, add a line such as stateglass_kind="moore".',
    edges[0],
  );
}

/** None, unless every edge ends in a probability. */
function choicesOf(edges: readonly Edge[]): Choice[] {
  const choices = new Map<string, Choice>();
  for (const edge of edges) {
    const label = edge.label?.trim() ?? '';
    const match = PROBABILITY.exec(label);
    if (match === null) return [];
    const input = label.slice(0, match.index).split(/\s\/\s|\//, 1)[0]!;
    const key = JSON.stringify([edge.from.id, input]);
    const choice = choices.get(key) ?? { input, edges: [], sum: 0, hasFraction: false };
    const chance = Number(match[1]);
    choices.set(key, choice);
    choice.edges.push(edge);
    choice.sum += chance;
    choice.hasFraction ||= chance > 0 && chance < 1;
  }
  return [...choices.values()];
}

/** Whether several states have each label exactly once, as they would with inputs such as `dim:0.2` and `dim:0.5`. */
function haveSameLabels(edges: readonly Edge[]): boolean {
  const sources = new Set<Node>(edges.map(({ from }) => from));
  const labels = new Set(edges.map(({ label }) => label));
  const pairs = new Set(edges.map(({ from, label }) => JSON.stringify([from.id, label])));
  return sources.size > 1 && pairs.size === edges.length && pairs.size === sources.size * labels.size;
}
