import { textOf } from '../automata/text.js';
import { list } from './list.js';
import type { Model } from './model.js';

/**
 * `model` as a Mermaid flowchart, for Markdown. Transitions between the same two states share an arrow, for Mermaid
 * draws only one loop on a node.
 */
export function toMermaid<I, O>(model: Model<I, O>): string {
  const { kind, initial, states, transitions } = list(model);
  const lines = ['start[ ]:::hidden'];
  states.forEach(({ output, accepting }, state) => {
    if (kind === 'moore') lines.push(`s${state}(["${state} / ${escape(output)}"])`);
    else lines.push(accepting ? `s${state}((("${state}")))` : `s${state}(("${state}"))`);
  });
  lines.push(`start --> s${initial}`);
  const arrows = new Map<string, { from: number; to: number; labels: string[] }>();
  for (const { from, input, to, output, pops } of transitions) {
    const arrow = arrows.get(`${from} ${to}`) ?? { from, to, labels: [] };
    const effect = pops ? ` / pop (${pops.state}, ${escape(pops.call)})` : '';
    arrow.labels.push(escape(input) + (kind === 'mealy' ? ` / ${escape(output)}` : effect));
    arrows.set(`${from} ${to}`, arrow);
  }
  for (const { from, to, labels } of arrows.values())
    lines.push(`s${from} -->|"${labels.join('<br>')}"| s${to}`);
  lines.push('classDef hidden fill:none,stroke:none');
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Mermaid reads HTML, Markdown, formulas and icons in labels, so all but plain characters become its `#code;`. */
function escape(value: unknown): string {
  const special = /[^\p{L}\p{M}\p{N} (),./=?]|(?<=^\d+)[.)]/gu;
  return textOf(value).replace(special, (character) => `#${character.codePointAt(0)};`) || '#32;';
}
