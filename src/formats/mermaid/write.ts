import type { AnyModel } from '../../automata/kinds.js';
import { count } from '../../count.js';
import { warn } from '../../warn.js';
import { list } from '../list.js';
import type { Listing } from '../model.js';
import { escape } from './text.js';

/** The defaults of Mermaid 11's settings of these names. A diagram cannot raise them for itself. */
const MAX_TEXT_SIZE = 50_000;
const MAX_EDGES = 500;

/** An icon, a formula and `\n`. In a node, Mermaid 11 finds these even when they are escaped; on an arrow it does not. */
const MISREAD_IN_NODES = /#58;fa#45;|#36;#36;|#92;n/;

/**
 * `model` as a Mermaid flowchart, for Markdown. Transitions between the same two states share an arrow. The loops of a
 * Mealy machine are listed inside their state, as in UML, for Mermaid lays long labels of loops over those of others.
 */
export function toMermaid<I, O>(model: AnyModel<I, O>): string {
  const listing = list(model);
  const { initial, states, transitions } = listing;
  const inside = states.map((state, number) => [
    'output' in state ? `${number} / ${escape(state.output)}` : String(number),
  ]);
  // Empty outputs are left out, unless the machine would then look like one without outputs.
  const showsEmpty = !listing.withoutOutputs && transitions.every(({ output }) => output === '');
  const arrows = new Map<string, { from: number; to: number; labels: string[] }>();
  for (const transition of transitions) {
    const { from, input, to, output, pops } = transition;
    const answer = 'output' in transition && (output !== '' || showsEmpty) ? ` / ${escape(output)}` : '';
    const effect = pops ? ` / pop (${pops.state}, ${escape(pops.call)})` : '';
    const label = escape(input) + answer + effect;
    const key = `${from} ${to}`;
    if ('output' in transition && from === to && !MISREAD_IN_NODES.test(label)) inside[from]!.push(label);
    else if (arrows.has(key)) arrows.get(key)!.labels.push(label);
    else arrows.set(key, { from, to, labels: [label] });
  }
  const nodes = states.map(({ accepting }, state) => {
    const brackets = accepting === undefined ? 1 : accepting ? 3 : 2; // a box, a double circle, a circle
    return `s${state}${'('.repeat(brackets)}"${inside[state]!.join('<br>')}"${')'.repeat(brackets)}`;
  });
  const lines = [
    'start[ ]:::hidden',
    ...nodes,
    `start --> s${initial}`,
    ...Array.from(arrows.values(), ({ from, to, labels }) => `s${from} -->|"${labels.join('<br>')}"| s${to}`),
    'classDef hidden fill:none,stroke:none',
    ...alphabetComments(listing),
  ];
  const text = `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
  warnOfSize(text.length, arrows.size + 1);
  return text;
}

/** Where the picture does not show the whole alphabet, comments list it for the reader. */
function alphabetComments({ inputs, alphabet, transitions }: Listing<unknown, unknown>): string[] {
  const shown = new Set(transitions.flatMap(({ input, pops }) => (pops ? [input, pops.call] : [input])));
  const showsKind = alphabet === undefined || transitions.some(({ pops }) => pops);
  if (showsKind && inputs.every((input) => shown.has(input))) return [];
  return Object.entries<readonly unknown[]>({ ...(alphabet ?? { inputs }) })
    .filter(([, symbols]) => symbols.length > 0)
    .map(([name, symbols]) => `%% stateglass ${name}: "${symbols.map(escape).join('<br>')}"`);
}

function warnOfSize(characters: number, arrows: number): void {
  const past = (amount: number, noun: string, setting: string, limit: number): string[] =>
    amount > limit
      ? [`${count(amount, noun)}, and Mermaid's ${setting} is ${limit.toLocaleString('en')}`]
      : [];
  const excesses = [
    ...past(characters, 'character', 'maxTextSize', MAX_TEXT_SIZE),
    ...past(arrows, 'arrow', 'maxEdges', MAX_EDGES),
  ];
  if (excesses.length === 0) return;
  warn(
    `Mermaid 11 will not draw this diagram with its default settings. It has ${excesses.join('; it has ')}. ` +
      'For a large model, "stateglass show" writes HTML and SVG.',
  );
}
