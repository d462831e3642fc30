import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { list } from '../list.js';
import type { Listing, Model } from '../model.js';
import { quote } from '../place.js';
import { escape, escapeInput, reference } from './escape.js';

/**
 * `model` as DOT, laid out like LearnLib's, with one edge for each transition. Whatever text the inputs and outputs
 * hold, Graphviz draws it and `parseDot` reads it back. A value that is no string is written as text.
 */
export function toDot<I, O>(model: Model<I, O>): string {
  const listing = list(model);
  const { kind, inputs, initial, states, transitions } = listing;
  const names = new Map(namesOf(inputs).map((name, index) => [inputs[index], name]));
  const lines = ['digraph g {', ...header(listing, [...names.values()]), ''];
  states.forEach(({ output, accepting }, state) => {
    const label = kind === 'moore' ? `${state} / ${escape(textOf(output))}` : state;
    lines.push(`\ts${state} [shape="${accepting ? 'doublecircle' : 'circle'}" label="${label}"];`);
  });
  for (const { from, input, to, output } of transitions) {
    const name = names.get(input)!;
    const label = kind === 'mealy' ? `${name} / ${escape(textOf(output))}` : name;
    lines.push(`\ts${from} -> s${to} [label="${label}"];`);
  }
  lines.push(
    '',
    '__start0 [label="" shape="none" width="0" height="0"];',
    `__start0 -> s${initial};`,
    '',
    '}',
    '',
  );
  return lines.join('\n');
}

/** The inputs as they stand in labels. Throws if two could not be told apart. */
export function namesOf(inputs: readonly unknown[]): string[] {
  const texts = new Set<string>();
  for (const text of inputs.map(textOf)) {
    if (texts.has(text)) {
      const message = `Two inputs both read ${quote(text)} as text, so DOT cannot tell them apart. Save the model as JSON.`;
      throw new StateglassError('INVALID_ALPHABET', message);
    }
    texts.add(text);
  }
  return [...texts].map((text) => escapeInput(text));
}

/** What the edges leave open, as graph attributes that other tools ignore. */
function header<I, O>({ kind, inputs, transitions }: Listing<I, O>, names: string[]): string[] {
  const seen = [...new Set(transitions.map(({ input }) => input))];
  const edgesGiveInputs =
    seen.length === inputs.length && seen.every((input, index) => input === inputs[index]);
  const lines: string[] = [];
  if (kind !== 'mealy' || seen.length === 0 || names.some((name) => name.includes('/'))) {
    lines.push(`\tstateglass_kind="${kind}";`);
  }
  if (!edgesGiveInputs) {
    lines.push(`\tstateglass_inputs="${names.map((name) => name.replace(/,/g, reference)).join(', ')}";`);
  }
  return lines;
}
