/** Reads the flowcharts that `toMermaid` writes. The shapes and the labels of the nodes tell the kind of model. */
import type { Kind } from '../../automata/kinds.js';
import type { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { quote } from '../place.js';
import { type Line, STYLING } from './lines.js';
import { unescape } from './text.js';

const START_NODE = 'start[ ]:::hidden';
const START = /^start --> (s\d+)$/;
const NODE = /^(s\d+)(\({1,3})"\d+(?: \/ ([^"<]*))?(?:<br>([^"]*))?"\){1,3}$/;
const ARROW = /^(s\d+) -->\|"([^"]*)"\| (s\d+)$/;
const ALPHABET = /^%% stateglass (inputs|internal|call|return): "([^"]*)"$/;
const POP = / \/ pop \((\d+), /;

interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly labels: string;
  readonly offset: number;
}

interface Chart {
  readonly nodes: { readonly brackets: number; readonly output: string | undefined; offset: number }[];
  /** With the loops that are listed inside nodes. */
  readonly arrows: Arrow[];
  /** The symbols that comments list, by class. */
  readonly stated: Map<string, string[]>;
  start?: { readonly id: string; readonly offset: number };
}

export function readFlowchart(lines: Iterable<Line>, builder: ModelBuilder<number>): Model<string, string> {
  const chart = chartOf(lines, builder);
  const { nodes, arrows, stated, start } = chart;
  const kind = kindOf(chart, builder);
  const stateOf = (id: string, at: number): number =>
    builder.find(id) ?? builder.refuse(at, `No line declares the state ${quote(id)}.`);
  const classOf = (name: string): Set<string> => new Set(stated.get(name));
  const [internal, call, ret] = [classOf('internal'), classOf('call'), classOf('return')];
  for (const input of classOf('inputs')) builder.inputs.add(input);

  for (const { labels, offset, ...ends } of arrows) {
    const [from, to] = [stateOf(ends.from, offset), stateOf(ends.to, offset)];
    for (const label of labels.split('<br>')) {
      const pop = kind === 'sevpa' ? POP.exec(label) : null;
      if (kind === 'mealy') builder.add({ from, to, ...mealyLabel(label, offset, builder) }, offset);
      else if (pop) {
        const input = unescape(label.slice(0, pop.index));
        const opened = unescape(label.slice(pop.index + pop[0].length, -1));
        builder.add(
          { from, input, to, pops: { state: stateOf(`s${pop[1]}`, offset), call: opened } },
          offset,
        );
        call.add(opened);
        ret.add(input);
      } else {
        builder.add({ from, input: unescape(label), to }, offset);
        internal.add(unescape(label));
      }
    }
  }
  const initial = start ? stateOf(start.id, start.offset) : builder.guessInitial('Add "start --> s0".');
  const states = nodes.map(({ brackets, output = '' }) => ({
    accepting: brackets === 3,
    output: unescape(output),
  }));
  const withoutOutputs = arrows.length > 0 && !arrows.some(({ labels }) => labels.includes(' / '));
  if (kind !== 'sevpa') return builder.build(initial, { kind, states, withoutOutputs });
  const alphabet = { internal: [...internal], call: [...call], return: [...ret] };
  return builder.build(initial, { kind, states, alphabet, inputs: Object.values(alphabet).flat() });
}

function chartOf(lines: Iterable<Line>, builder: ModelBuilder<number>): Chart {
  const chart: Chart = { nodes: [], arrows: [], stated: new Map() };
  for (const { text, offset } of lines) {
    let match;
    if ((match = ARROW.exec(text))) {
      chart.arrows.push({ from: match[1]!, labels: match[2]!, to: match[3]!, offset });
    } else if ((match = NODE.exec(text))) {
      const [, id = '', brackets = '', output, loops] = match;
      if (builder.state(id, offset) < chart.nodes.length)
        builder.refuse(offset, `The state ${quote(id)} is declared twice.`);
      chart.nodes.push({ brackets: brackets.length, output, offset });
      if (loops !== undefined) chart.arrows.push({ from: id, labels: loops, to: id, offset });
    } else if ((match = START.exec(text))) {
      if (chart.start) builder.refuse(offset, 'This is a second start. A model has one.');
      chart.start = { id: match[1]!, offset };
    } else if ((match = ALPHABET.exec(text))) {
      chart.stated.set(match[1]!, match[2]!.split('<br>').map(unescape));
    } else if (text !== START_NODE && !text.startsWith('%%') && !STYLING.test(text)) {
      builder.refuse(
        offset,
        'A Mermaid flowchart is read only as Stateglass writes it, and this line is not. ' +
          'Draw a machine of your own as a "stateDiagram-v2", with lines such as "off --> on : press / light".',
      );
    }
  }
  return chart;
}

function kindOf({ nodes, arrows, stated }: Chart, builder: ModelBuilder<number>): Kind {
  const kinds = nodes.map(({ brackets, output }): Kind => {
    if (brackets > 1) return 'dfa';
    return output === undefined ? 'mealy' : 'moore';
  });
  const [kind = 'mealy'] = kinds;
  const odd = nodes[kinds.findIndex((other) => other !== kind)];
  if (odd)
    builder.refuse(odd.offset, 'This state and the first are drawn as those of different kinds of model.');
  const hasClasses = stated.size > 0 && !stated.has('inputs');
  return kind === 'dfa' && (hasClasses || arrows.some(({ labels }) => POP.test(labels))) ? 'sevpa' : kind;
}

function mealyLabel(
  label: string,
  at: number,
  builder: ModelBuilder<number>,
): { input: string; output: string } {
  // An earlier release wrote the slash of an input such as `GET /` as it is.
  const [input = '', ...rest] = label.split(/ \/ (?!\/ )/);
  if (rest.length > 1) {
    builder.warn(
      'slashes',
      at,
      `${quote(label)} has several " / ", and is split at the first. Write #47; for a slash that is part of a name.`,
    );
  }
  return { input: unescape(input), output: unescape(rest.join(' / ')) };
}
