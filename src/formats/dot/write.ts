import type { AnyModel } from '../../automata/kinds.js';
import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { list } from '../list.js';
import type { Listing } from '../model.js';
import { quote } from '../place.js';
import { escape, escapeInput, reference } from './escape.js';
import type { Attributes } from './graph.js';

const START_MARKER = '__start0 [label="" shape="none" width="0" height="0"];';

/** What holds of every file from `toDot` without being said in it: each label names one input, as it stands. */
export const OWN_CONVENTIONS: Attributes = {
  stateglass_slash: 'first',
  stateglass_separator: '',
  stateglass_wildcard: '',
};

/** Whether `toDot` wrote `text`. LearnLib has the same name and marker, but no `rankdir`. */
export function isOwnLayout(text: string): boolean {
  return /^digraph g \{\s+rankdir="LR";$/m.test(text) && text.includes(START_MARKER);
}

/**
 * `model` as DOT, laid out like LearnLib's, with one edge for each transition. Whatever text the inputs and outputs
 * hold, Graphviz draws it and `parseDot` reads it back. A value that is no string is written as text.
 */
export function toDot<I, O>(model: AnyModel<I, O>): string {
  const listing = list(model);
  const { inputs, alphabet, initial, states, transitions, withoutOutputs } = listing;
  checkDistinctAsText(inputs);
  const names = new Map(inputs.map((input) => [input, escapeInput(textOf(input), alphabet !== undefined)]));
  const lines = ['digraph g {', '\trankdir="LR";', ...header(listing, names), ''];
  states.forEach((state, number) => {
    const name = alphabet ? `L${number}` : number;
    const label = 'output' in state ? `${name} / ${escape(textOf(state.output))}` : name;
    lines.push(`\ts${number} [shape="${state.accepting ? 'doublecircle' : 'circle'}" label="${label}"];`);
  });
  for (const transition of transitions) {
    const { from, input, to, pops } = transition;
    let label = names.get(input)!;
    if ('output' in transition && !withoutOutputs) label += ` / ${escape(textOf(transition.output))}`;
    if (pops) label += `/(L${pops.state},${names.get(pops.call)})`;
    lines.push(`\ts${from} -> s${to} [label="${label}"];`);
  }
  lines.push('', START_MARKER, `__start0 -> s${initial};`, '', '}', '');
  return lines.join('\n');
}

export function checkDistinctAsText(inputs: readonly unknown[]): void {
  const texts = new Set<string>();
  for (const text of inputs.map(textOf)) {
    if (texts.has(text)) {
      const message = `Two inputs both read ${quote(text)} as text, so DOT cannot tell them apart. Save the model as JSON.`;
      throw new StateglassError('INVALID_ALPHABET', message);
    }
    texts.add(text);
  }
}

/** What the edges leave open, as graph attributes that other tools ignore. */
function header<I, O>(
  { kind, inputs, alphabet, transitions, withoutOutputs }: Listing<I, O>,
  names: Map<I, string>,
): string[] {
  const seen = [...new Set(transitions.map(({ input }) => input))];
  const edgesGiveKind =
    kind === 'mealy' &&
    !withoutOutputs &&
    seen.length > 0 &&
    ![...names.values()].some((name) => name.includes('/'));
  const edgesGiveInputs =
    seen.length === inputs.length && seen.every((input, index) => input === inputs[index]);
  const lists: Record<string, readonly I[]> = { ...(alphabet ?? (edgesGiveInputs ? {} : { inputs })) };
  const lines = Object.entries(lists).map(([key, symbols]) => {
    const value = symbols.map((symbol) => names.get(symbol)!.replace(/,/g, reference)).join(', ');
    return `\tstateglass_${key}="${value}";`;
  });
  return edgesGiveKind ? lines : [`\tstateglass_kind="${withoutOutputs ? 'no_outputs' : kind}";`, ...lines];
}
